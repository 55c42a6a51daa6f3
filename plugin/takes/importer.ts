import type { TakeState } from '../../gui/ports';
import { stemOf } from '../../music/text';
import { readAudio } from '../../processor/audio-files/read-audio';
import { NO_EDITS } from '../../score/edits';
import { arrange, type ArrangeOptions } from '../../score/piece';
import type { Link } from '../link';
import type { Store } from '../store';
import type { TakeDocument } from './take-document';
import type { Tasks } from './tasks';
import type { Transcription } from './transcription';
import { kindOf, openProfile, openScore } from './user-files';

/** Makes a file or a recording the open take, and asks first if that would lose the user's work. */
export class Importer {
  constructor(
    private readonly link: Link,
    private readonly state: Store<TakeState>,
    private readonly document: TakeDocument,
    private readonly tasks: Tasks,
    private readonly transcription: Transcription,
  ) {}

  async open(file: File): Promise<void> {
    const { tasks, state } = this;
    if (this.isRecording()) return;
    const kind = await tasks.explain(file.name, () => kindOf(file));
    if (kind === 'profile') {
      const instrument = await tasks.explain(file.name, () => openProfile(file));
      return instrument && state.update({ options: { ...state.value.options, instrument, estimator: 'best' } });
    }
    if (kind === 'audio' && (await this.mayReplace())) return this.openAudio(file, {}, false);
    const piece = kind === 'score' ? await tasks.explain(file.name, () => openScore(file, tasks.ask)) : undefined;
    if (!piece || !(await this.mayReplace())) return;
    tasks.cancel();
    this.document.replace({ piece, edits: NO_EDITS, isTempoSet: true, isKeySet: true, isEdited: false }, undefined);
  }

  async openReference(file?: File): Promise<void> {
    const reference = file && (await this.tasks.explain(file.name, () => openScore(file, this.tasks.ask)));
    if (reference ?? !file) this.state.update({ reference });
  }

  /** A file that is cancelled leaves the old take. A recording cannot be opened again, so it is kept even with no notes. */
  async openAudio(file: File, known: ArrangeOptions, isRecorded: boolean): Promise<void> {
    const { link, tasks, document } = this;
    const forfeited = document.draft;
    const take = await tasks.run(file.name, 'reading', (signal) =>
      readAudio(file, { signal: isRecorded ? link.lifetime : signal, onProgress: tasks.onProgress }),
    );
    if (!take) return;
    const audio = { file, take, isRecorded };
    const options = { title: stemOf(file.name), ...known };
    const heard = await this.transcription.transcribe(file.name, audio, options);
    const piece = heard ?? (isRecorded && !link.lifetime.aborted ? arrange([], options) : undefined);
    if (!piece || (document.draft !== forfeited && !(await this.mayReplace()))) return;
    document.replace(
      { piece, edits: NO_EDITS, isTempoSet: known.bpm !== undefined, isKeySet: false, isEdited: false },
      audio,
    );
    if (heard?.notes.length === 0) link.notice.set('No notes were found. Check the input and the instrument.');
  }

  async mayReplace(): Promise<boolean> {
    if (this.isRecording()) return false;
    const warning = 'A new take will replace this one, and your edits will be lost.';
    return !this.document.draft?.isEdited || (await this.tasks.ask(warning, ['Replace the take'])) === 0;
  }

  private isRecording(): boolean {
    const isRecording = ['waiting', 'recording'].includes(this.state.value.activity);
    if (isRecording) this.link.notice.set('Stop the recording first.');
    return isRecording;
  }
}
