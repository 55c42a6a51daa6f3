import type { BassPort, TakeState } from '../../gui/ports';
import type { Draft } from '../../score/draft';
import { NO_EDITS } from '../../score/edits';
import { arrange, type Piece, withSwing } from '../../score/piece';
import { placedByBeats, UNPLACED } from '../../score/placement';
import { meterName } from '../../score/time/meter';
import { USUAL_BPM } from '../../score/time/tempo-map';
import { stemOf } from '../../util/text';
import type { Link } from '../link';
import type { AudioReference } from '../state';
import type { Store } from '../store';
import type { AudioKeeper } from './audio-keeper';
import type { Recorded } from './recording';
import type { Audio, TakeDocument } from './take-document';
import type { Tasks } from './tasks';
import type { Transcription } from './transcription';
import { kindOf, openProfile, openScore } from './user-files';

/** Makes a file, a recording or a restored take the open one, and asks first if that would lose the user's work. */
export class Importer {
  constructor(
    private readonly link: Link,
    private readonly state: Store<TakeState>,
    private readonly document: TakeDocument,
    private readonly tasks: Tasks,
    private readonly transcription: Transcription,
    private readonly audioKeeper: AudioKeeper,
  ) {}

  async open(file: File, bass: Pick<BassPort, 'open'>): Promise<void> {
    const { tasks, state } = this;
    if (this.isRecording()) return;
    const kind = await tasks.explain(file.name, () => kindOf(file));
    if (kind === 'learnedBass') return bass.open(file);
    if (kind === 'profile') {
      const instrument = await tasks.explain(file.name, () => openProfile(file));
      return instrument && state.update({ options: { ...state.value.options, instrument, estimator: 'best' } });
    }
    if (kind === 'audio' && (await this.mayReplace())) return this.openAudio(file);
    const piece = kind === 'score' ? await this.readScore(file) : undefined;
    if (!piece || !(await this.mayReplace())) return;
    tasks.cancel();
    this.adopt({
      piece,
      edits: NO_EDITS,
      placement: placedByBeats(piece),
      isTempoSet: true,
      isKeySet: true,
      isSwingSet: true,
      isEdited: false,
    });
  }

  async openReference(file?: File): Promise<void> {
    const reference = file && (await this.readScore(file));
    if (reference ?? !file) this.state.update({ reference });
  }

  /** A file that is cancelled leaves the old take. A recording cannot be opened again, so it is kept even with no notes. */
  async openAudio(file: File, recorded?: Recorded): Promise<void> {
    const { link, tasks, document, transcription } = this;
    const forfeited = document.draft;
    const audio = await tasks.run(file.name, 'reading', (signal) =>
      transcription.read(file, recorded !== undefined, {
        signal: recorded ? link.lifetime : signal,
        onProgress: tasks.onProgress,
      }),
    );
    if (!audio) return;
    const { notation, placement = UNPLACED } = recorded ?? {};
    const isTempoSet = notation?.tempo !== undefined;
    const options = {
      title: stemOf(file.name),
      time: notation && meterName(notation.meter),
      // A placeholder that skips the tempo search. The recording's own tempo replaces it afterward.
      ...(isTempoSet && { bpm: USUAL_BPM, downbeat: 0 }),
    };
    const transcribed = await transcription.transcribe(file.name, audio, options);
    const piece = transcribed ?? (recorded && !link.lifetime.aborted ? arrange([], options) : undefined);
    if (!piece || (document.draft !== forfeited && !(await this.mayReplace()))) return;
    this.adopt(
      {
        piece: withSwing({ ...piece, ...notation }),
        edits: NO_EDITS,
        placement,
        isTempoSet,
        isKeySet: false,
        isEdited: false,
      },
      audio,
    );
  }

  /** The notes are there at once, and the audio follows. Audio that is open stays if it is the restored take's. */
  restore(draft: Draft | undefined, reference: AudioReference | undefined): void {
    const { document, transcription, audioKeeper } = this;
    const attacksOf = (take?: Draft): string | undefined =>
      take?.piece.notes.map(({ onset, pitch }) => `${onset.toFixed(4)} ${pitch}`).join();
    const isOpen = reference
      ? reference.key === audioKeeper.reference?.key
      : attacksOf(draft) === attacksOf(document.draft);
    const open = draft && isOpen ? document.audio : undefined;
    if (open) transcription.markCurrent(open);
    document.replace(draft, open);
    if (open) return;
    if (!draft || !reference) return audioKeeper.keep(undefined);
    void audioKeeper.find(reference, async (file, isWanted) => {
      const audio = await transcription.read(file, reference.isRecorded, { signal: this.link.lifetime });
      transcription.markCurrent(audio);
      if (isWanted()) document.setAudio(audio);
    });
  }

  async locateAudio(file: File): Promise<void> {
    const { tasks, transcription } = this;
    const { serial } = this.state.value;
    if (this.isRecording()) return;
    const audio = await tasks.run(file.name, 'reading', (signal) =>
      transcription.read(file, false, { signal, onProgress: tasks.onProgress }),
    );
    if (!audio || serial !== this.state.value.serial) return;
    transcription.markCurrent(audio);
    if (audio.take.warnings) this.link.notice.set(`${file.name}: ${audio.take.warnings.join('; ')}.`);
    this.document.setAudio(audio);
    this.audioKeeper.keep(audio);
  }

  async mayReplace(): Promise<boolean> {
    if (this.isRecording()) return false;
    const warning = 'A new take will replace this one, and your edits will be lost.';
    return !this.document.draft?.isEdited || (await this.tasks.ask(warning, ['Replace the take'])) === 0;
  }

  private adopt(draft: Draft, audio?: Audio): void {
    this.document.replace(draft, audio);
    this.audioKeeper.keep(audio);
  }

  private readScore(file: File): Promise<Piece | undefined> {
    return this.tasks.explain(file.name, () =>
      openScore(file, this.tasks.ask, (warning) => this.link.notice.set(warning)),
    );
  }

  private isRecording(): boolean {
    const isRecording = ['waiting', 'recording'].includes(this.state.value.activity);
    if (isRecording) this.link.notice.set('Stop the recording first.');
    return isRecording;
  }
}
