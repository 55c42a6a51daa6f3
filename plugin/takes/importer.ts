import { batch } from '@preact/signals-core';
import { type Draft, draftOf } from '../../score/draft';
import { arrange, withSwing } from '../../score/piece';
import { placedByBeats, UNPLACED } from '../../score/placement';
import { COMMON_TIME, meterName } from '../../score/time/meter';
import { USUAL_BPM } from '../../score/time/tempo-map';
import { stemOf } from '../../util/text';
import { type Asset, loadFromHost } from '../host-extensions';
import type { PluginNode } from '../plugin-node';
import { onChange } from '../signals';
import { type AudioReference, readState } from '../state';
import { loadTake } from '../storage/take-store';
import type { AudioKeeper } from './audio-keeper';
import type { Options } from './options';
import { type Recorded, RECORDING_NAME } from './recording';
import type { Source, TakeDocument } from './take-document';
import { READING, type Tasks } from './tasks';
import type { Transcription } from './transcription';
import { kindOf, openProfile, openScore } from './user-files';

/** The owners of the files that are no take. */
export type Openers = Readonly<Record<'learnedBass' | 'presets', { open(file: File): Promise<void> }>>;

/** Makes a file, a recording or a restored take the open one. */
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
    let latest = 0;
    onChange([document.serial], () => {
      const [serial, source] = [document.serial.value, document.source.value];
      if (serial <= latest && source) this.returnTo(source);
      latest = Math.max(latest, serial);
    });
  }

  async open(file: File, openers: Openers): Promise<void> {
    const { notices } = this.node;
    if (this.refuseWhileRecording()) return;
    const kind = await notices.attempt('file', file.name, () => kindOf(file));
    if (kind === 'learnedBass' || kind === 'presets') return openers[kind].open(file);
    if (kind === 'profile') {
      const instrument = await notices.attempt('file', file.name, () => openProfile(file));
      return instrument && this.options.change({ instrument, estimator: 'best' });
    }
    if (kind === 'audio') return this.openAudio(file);
    const opened = kind === 'score' ? await openScore(file, this.node) : undefined;
    if (!opened || this.refuseWhileRecording()) return;
    this.tasks.stop();
    const { piece, fingerprint } = opened;
    const known = { isTempoSet: true, isKeySet: true, isSwingSet: true };
    this.adopt(draftOf(piece, { placement: placedByBeats(piece), fingerprint, ...known }));
  }

  /** A file that is cancelled leaves the old take. A recording cannot be opened again, so it is kept even with no notes. */
  async openAudio(file: File, recorded?: Recorded): Promise<void> {
    const { node, tasks, transcription } = this;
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
    this.adopt(draftOf(withSwing({ ...piece, ...notation }), { placement, isTempoSet, isKeySet: false }), source);
  }

  /** The notes are there at once, and the audio follows. Audio that is open stays if it is the restored take's. */
  restore(draft: Draft | undefined, reference: AudioReference | undefined): void {
    const { node, document, transcription, audioKeeper } = this;
    const attacksOf = (take?: Draft): string | undefined =>
      take?.piece.notes.map(({ onset, pitch }) => `${onset.toFixed(4)} ${pitch}`).join();
    const isOpen = reference
      ? reference.key === audioKeeper.reference.value?.key
      : attacksOf(draft) === attacksOf(document.draft.value);
    const open = draft && isOpen ? document.source.value : undefined;
    const former = document.serial.value;
    batch(() => {
      document.reset(draft, open && transcription.upToDate(open));
      if (open) return audioKeeper.inherit(former);
      node.notices.withdraw('transcription');
      if (draft && reference) this.findAudio(reference);
    });
  }

  /** One of the host's own files, which the host need not be given again. */
  async openAsset({ uri, name, content }: Asset): Promise<void> {
    const { notices, instanceId } = this.node;
    if (this.refuseWhileRecording()) return;
    await notices.attempt('file', name, async () => {
      const blob = content ?? (await loadFromHost(instanceId, uri));
      if (!blob) throw new Error('the host did not hand it over');
      await this.openAudio(this.audioKeeper.storedAs({ place: 'host', key: uri }, new File([blob], name)));
    });
  }

  /** One of the browser's recent takes. Audio that has no notes there is transcribed. */
  async openRecent(key: string): Promise<void> {
    const { notices } = this.node;
    if (this.refuseWhileRecording()) return;
    await notices.attempt('file', 'That take cannot be opened', async () => {
      const stored = await loadTake(key);
      if ('file' in stored) return this.openStoredAudio(key, stored.file);
      const { state, problems } = readState(stored.state);
      const { take, takeOptions, audio } = state;
      if (!take) throw new Error(problems.at(0) ?? 'it holds no notes');
      if (problems.length > 0) notices.post('file', `Not all of that take could be read: ${problems[0]}.`);
      this.tasks.stop();
      batch(() => {
        this.options.change(takeOptions);
        this.document.replace(take);
        if (audio) this.findAudio(audio);
      });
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

  refuseWhileRecording(): boolean {
    const isRecording = this.tasks.isRecording.value;
    if (isRecording) this.node.notices.post('busy', 'Stop the recording first.');
    return isRecording;
  }

  /** A recording stays one, so that its WAV can be saved. */
  private openStoredAudio(key: string, file: File): Promise<void> {
    const recorded: Recorded = { wav: file, notation: { meter: COMMON_TIME }, placement: UNPLACED };
    this.audioKeeper.storedAs({ place: 'browser', key }, file);
    return this.openAudio(file, file.name === RECORDING_NAME ? recorded : undefined);
  }

  private adopt(draft: Draft, source?: Source): void {
    batch(() => {
      this.document.replace(draft, source);
      if (source) this.audioKeeper.keep(source.audio);
    });
  }

  /** Undo or redo has brought a take back. Its audio may have been dropped from the store since. */
  private returnTo(source: Source): void {
    this.transcription.settleFor(source);
    this.audioKeeper.keep(source.audio);
  }

  private findAudio(reference: AudioReference): void {
    const { node, document, transcription } = this;
    const serial = document.serial.value;
    void this.audioKeeper.find(reference, async (file) => {
      const audio = await transcription.read(file, reference.isRecorded, { signal: node.lifetime });
      document.setSource(transcription.upToDate({ audio }), serial);
    });
  }
}
