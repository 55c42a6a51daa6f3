import type { BassPort } from '../../gui/ports';
import { type Draft, draftOf } from '../../score/draft';
import { arrange, withSwing } from '../../score/piece';
import { placedByBeats, UNPLACED } from '../../score/placement';
import { meterName } from '../../score/time/meter';
import { USUAL_BPM } from '../../score/time/tempo-map';
import { stemOf } from '../../util/text';
import type { PluginNode } from '../plugin-node';
import { onChange } from '../signals';
import type { AudioReference } from '../state';
import type { AudioKeeper } from './audio-keeper';
import type { Options } from './options';
import type { Recorded } from './recording';
import type { Source, TakeDocument } from './take-document';
import { READING, type Tasks } from './tasks';
import type { Transcription } from './transcription';
import { kindOf, openProfile, openScore } from './user-files';

/** Makes a file, a recording or a restored take the open one, and asks first if that would lose the user's work. */
export class Importer {
  constructor(
    private readonly node: PluginNode,
    private readonly options: Options,
    private readonly document: TakeDocument,
    private readonly tasks: Tasks,
    private readonly transcription: Transcription,
    private readonly audioKeeper: AudioKeeper,
  ) {
    onChange([tasks.isRecording], () => node.notices.withdraw('busy'));
  }

  async open(file: File, bass: Pick<BassPort, 'open'>): Promise<void> {
    const { notices } = this.node;
    if (this.refuseWhileRecording()) return;
    const kind = await notices.attempt('file', file.name, () => kindOf(file));
    if (kind === 'learnedBass') return bass.open(file);
    if (kind === 'profile') {
      const instrument = await notices.attempt('file', file.name, () => openProfile(file));
      return instrument && this.options.change({ instrument, estimator: 'best' });
    }
    if (kind === 'audio' && (await this.mayReplace())) return this.openAudio(file);
    const piece = kind === 'score' ? await openScore(file, this.node) : undefined;
    if (!piece || !(await this.mayReplace())) return;
    this.tasks.stop();
    this.adopt(draftOf(piece, { placement: placedByBeats(piece), isTempoSet: true, isKeySet: true, isSwingSet: true }));
  }

  /** A file that is cancelled leaves the old take. A recording cannot be opened again, so it is kept even with no notes. */
  async openAudio(file: File, recorded?: Recorded): Promise<void> {
    const { node, tasks, document, transcription } = this;
    const forfeited = document.draft.value;
    const audio = await tasks.run(READING, file.name, ({ signal, onProgress }) =>
      transcription.read(file, recorded !== undefined, { signal: recorded ? node.lifetime : signal, onProgress }),
    );
    if (!audio) return;
    const { notation, placement = UNPLACED } = recorded ?? {};
    const isTempoSet = notation?.tempo !== undefined;
    const known = {
      title: stemOf(file.name),
      time: notation && meterName(notation.meter),
      // A placeholder that skips the tempo search. The recording's own tempo replaces it afterward.
      ...(isTempoSet && { bpm: USUAL_BPM, downbeat: 0 }),
    };
    const transcribed = await transcription.transcribe(file.name, audio, known);
    if (!transcribed && (!recorded || node.lifetime.aborted)) return;
    const { piece, source } = transcribed ?? { piece: arrange([], known), source: transcription.upToDate({ audio }) };
    if (document.draft.value !== forfeited && !(await this.mayReplace())) return;
    this.adopt(draftOf(withSwing({ ...piece, ...notation }), { placement, isTempoSet, isKeySet: false }), source);
  }

  /** The notes are there at once, and the audio follows. Audio that is open stays if it is the restored take's. */
  restore(draft: Draft | undefined, reference: AudioReference | undefined): void {
    const { node, document, transcription, audioKeeper } = this;
    const attacksOf = (take?: Draft): string | undefined =>
      take?.piece.notes.map(({ onset, pitch }) => `${onset.toFixed(4)} ${pitch}`).join();
    const isOpen = reference
      ? reference.key === audioKeeper.reference?.key
      : attacksOf(draft) === attacksOf(document.draft.value);
    const open = draft && isOpen ? document.source.value : undefined;
    if (open) return document.replace(draft, transcription.upToDate(open));
    document.replace(draft);
    node.notices.withdraw('transcription');
    if (!draft || !reference) return audioKeeper.keep(undefined);
    void audioKeeper.find(reference, async (file, isWanted) => {
      const audio = await transcription.read(file, reference.isRecorded, { signal: node.lifetime });
      if (isWanted()) document.setSource(transcription.upToDate({ audio }));
    });
  }

  async locateAudio(file: File): Promise<void> {
    const { tasks, document, transcription } = this;
    const serial = document.serial.value;
    if (this.refuseWhileRecording()) return;
    const audio = await tasks.run(READING, file.name, (task) => transcription.read(file, false, task));
    if (!audio || serial !== document.serial.value) return;
    if (audio.take.warnings) this.node.notices.post('file', `${file.name}: ${audio.take.warnings.join('; ')}.`);
    document.setSource(transcription.upToDate({ audio }));
    this.audioKeeper.keep(audio);
  }

  async mayReplace(): Promise<boolean> {
    if (this.refuseWhileRecording()) return false;
    const warning = 'A new take will replace this one, and your edits will be lost.';
    return !this.document.draft.value?.isEdited || this.node.questions.confirm(warning, 'Replace the take');
  }

  private adopt(draft: Draft, source?: Source): void {
    this.document.replace(draft, source);
    this.audioKeeper.keep(source?.audio);
  }

  private refuseWhileRecording(): boolean {
    const isRecording = this.tasks.isRecording.value;
    if (isRecording) this.node.notices.post('busy', 'Stop the recording first.');
    return isRecording;
  }
}
