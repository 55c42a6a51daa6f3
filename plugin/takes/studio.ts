import type { Playback, Revision, TakeOptions, TakePort, TakeState } from '../../gui/ports';
import type { Note } from '../../music/note';
import { fileNameOf, stemOf } from '../../music/text';
import type { Milliseconds, Seconds } from '../../music/units';
import { readAudio } from '../../processor/audio-files/read-audio';
import { samplesIn } from '../../processor/dsp/analysis-rate';
import { peaksOf } from '../../processor/take/take';
import { type Draft, DraftHistory, pieceOf, reheard } from '../../score/draft';
import { type Change, NO_EDITS, recordChange } from '../../score/edits';
import { writeScore } from '../../score/files/formats';
import { arrange, type ArrangeOptions, type Piece } from '../../score/piece';
import { meterName } from '../../score/time/meter';
import { quantisedNotes } from '../../score/time/quantise';
import type { Link } from '../link';
import { DEFAULT_TAKE_OPTIONS } from '../state';
import { Store } from '../store';
import { type Audio, Deck } from './deck';
import { Errands } from './errands';
import { kindOf, openProfile, openScore } from './opening';
import { record } from './recorder';
import { revised } from './revise';
import { hearingOf, transcribeInWorker } from './transcriber';

const WAVEFORM_STEP: Seconds = 0.005;
/** A control must rest this long before the take is transcribed again. */
const SETTLING: Milliseconds = 400;
const FILE_TYPES = {
  midi: ['mid', 'audio/midi'],
  musicxml: ['musicxml', 'application/vnd.recordare.musicxml+xml'],
  wav: ['wav', 'audio/wav'],
};

/** The take and all that is done to it. It belongs to the node, so it goes on when the GUI is closed. */
export class Studio implements TakePort {
  readonly state = new Store<TakeState>({
    options: DEFAULT_TAKE_OPTIONS,
    activity: 'idle',
    progress: 0,
    recordsFrom: 0,
    serial: 0,
    isRecorded: false,
    canUndo: false,
    canRedo: false,
  });
  private readonly deck: Deck;
  private readonly errands: Errands;
  private history: DraftHistory | undefined;
  private audio: Audio | undefined;
  /** The options that the take was last transcribed with. */
  private heardWith = '';
  private settling: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly link: Link,
    private readonly workerUrl: URL,
  ) {
    this.deck = new Deck(link);
    this.errands = new Errands(this.state, link.notice);
    link.settings.subscribe(() => this.hearAgainSoon());
    link.transport.subscribe(() => this.state.update({ hostBpm: link.transport.value?.tempo }));
    link.lifetime.addEventListener('abort', () => this.restore({}, null));
  }

  get draft(): Draft | undefined {
    return this.history?.current;
  }

  /** Audio is not in the state. It is kept if the take that is restored is the one that is open. */
  restore(options: Partial<TakeOptions>, draft: Draft | null | undefined): void {
    this.configure(options);
    const isOpen = (notes: readonly Note[]): boolean =>
      JSON.stringify(notes) === JSON.stringify(this.draft?.piece.notes);
    const isBusy = this.errands.isBusy && !this.link.lifetime.aborted;
    if (draft === undefined) return;
    if (!isBusy) this.stop();
    this.adopt(draft ?? undefined, draft && isOpen(draft.piece.notes) ? this.audio : undefined);
  }

  configure(options: Partial<TakeOptions>): void {
    this.state.update({ options: { ...this.state.value.options, ...options } });
    this.hearAgainSoon();
    if (options.quantize !== undefined) this.deck.follow(this.playedNotes());
  }

  async record(): Promise<void> {
    if (!(await this.mayReplace())) return;
    await this.play();
    const onStart = (recordsFrom: Seconds): void => this.state.update({ activity: 'recording', recordsFrom });
    const recording = await this.errands.run('The recording', 'waiting', (signal) =>
      record(this.link, this.state.value.options, signal, onStart),
    );
    if (recording) await this.openAudio(new File([recording.wav], 'Take.wav'), recording.timing, true);
  }

  stop(): void {
    this.errands.cancel();
  }

  async open(file: File): Promise<void> {
    if (this.isRecording()) return;
    const kind = await this.errands.explain(file.name, () => kindOf(file));
    if (kind === 'profile')
      return this.errands.explain(file.name, async () =>
        this.configure({ instrument: await openProfile(file), estimator: 'best' }),
      );
    if (kind === 'audio' && (await this.mayReplace())) return this.openAudio(file, {}, false);
    const piece =
      kind === 'score' ? await this.errands.explain(file.name, () => openScore(file, this.errands.ask)) : undefined;
    if (!piece || !(await this.mayReplace())) return;
    this.stop();
    this.adopt({ piece, edits: NO_EDITS, isTempoSet: true, isKeySet: true, isEdited: false }, undefined);
  }

  async openReference(file?: File): Promise<void> {
    const reference = file && (await this.errands.explain(file.name, () => openScore(file, this.errands.ask)));
    if (reference ?? !file) this.state.update({ reference });
  }

  edit(change: Change): void {
    if (this.draft && change.added.length + change.removed.length > 0)
      this.history?.push({ edits: recordChange(this.draft.edits, change) });
    this.publish();
  }

  revise(revision: Revision): void {
    if (this.draft) this.history?.push(revised(this.draft, revision));
    this.publish();
  }

  undo(): void {
    this.history?.undo();
    this.publish();
  }

  redo(): void {
    this.history?.redo();
    this.publish();
  }

  async play(playback?: Playback): Promise<void> {
    this.state.update({ playback });
    if (!playback) return this.deck.stop();
    await this.deck.play(
      playback,
      () => this.playedNotes(),
      this.audio,
      () => void this.play(),
    );
  }

  playhead(): Seconds | undefined {
    return this.deck.playhead;
  }

  fileOf(format: keyof typeof FILE_TYPES): File | undefined {
    const { piece, options } = this.state.value;
    const { bend, bendRange } = this.link.settings.value;
    if (!piece) return undefined;
    const content =
      format === 'wav'
        ? this.audio?.file
        : writeScore(piece, format, { quantize: options.quantize, bendRange: bend ? bendRange : undefined });
    const [extension, type] = FILE_TYPES[format];
    return content && new File([content], fileNameOf(piece.title, extension), { type });
  }

  private isRecording(): boolean {
    const isRecording = ['waiting', 'recording'].includes(this.state.value.activity);
    if (isRecording) this.link.notice.set('Stop the recording first.');
    return isRecording;
  }

  private async mayReplace(): Promise<boolean> {
    if (this.isRecording()) return false;
    return (
      !this.draft?.isEdited ||
      (await this.errands.ask('A new take will replace this one, and your edits will be lost.', [
        'Replace the take',
      ])) === 0
    );
  }

  private transcribe(subject: string, { take }: Audio, known: ArrangeOptions): Promise<Piece | undefined> {
    const hearing = this.hearing();
    const request = { take, options: { ...hearing, ...known } };
    this.heardWith = JSON.stringify(hearing);
    return this.errands.run(subject, 'transcribing', (signal) =>
      transcribeInWorker(this.workerUrl, request, { signal, onProgress: this.errands.onProgress }),
    );
  }

  /** A file that is cancelled leaves the old take. A recording cannot be opened again, so it is kept even with no notes. */
  private async openAudio(file: File, known: ArrangeOptions, isRecorded: boolean): Promise<void> {
    const forfeited = this.draft;
    const take = await this.errands.run(file.name, 'reading', (signal) =>
      readAudio(file, { signal: isRecorded ? this.link.lifetime : signal, onProgress: this.errands.onProgress }),
    );
    if (!take) return;
    const audio = { file, take, isRecorded };
    const options = { title: stemOf(file.name), ...known };
    const heard = await this.transcribe(file.name, audio, options);
    const piece = heard ?? (isRecorded && !this.link.lifetime.aborted ? arrange([], options) : undefined);
    if (!piece || (this.draft !== forfeited && !(await this.mayReplace()))) return;
    const { heardWith } = this;
    this.adopt(
      { piece, edits: NO_EDITS, isTempoSet: known.bpm !== undefined, isKeySet: false, isEdited: false },
      audio,
    );
    this.heardWith = heardWith;
    this.hearAgainSoon();
    if (heard?.notes.length === 0) this.link.notice.set('No notes were found. Check the input and the instrument.');
  }

  private hearing(): ReturnType<typeof hearingOf> {
    return hearingOf(this.state.value.options, this.link.settings.value);
  }

  private hearAgainSoon(): void {
    clearTimeout(this.settling);
    if (this.audio && JSON.stringify(this.hearing()) !== this.heardWith)
      this.settling = setTimeout(() => void this.hearAgain(), SETTLING);
  }

  private async hearAgain(): Promise<void> {
    const { audio, history } = this;
    if (this.errands.isBusy || !audio || !history) return this.hearAgainSoon();
    const fresh = await this.transcribe('The take', audio, { time: meterName(history.current.piece.meter) });
    if (fresh) history.rewrite((draft) => reheard(draft, fresh));
    this.publish();
  }

  private adopt(draft: Draft | undefined, audio: Audio | undefined): void {
    void this.play();
    clearTimeout(this.settling);
    this.history = draft && new DraftHistory(draft);
    this.audio = audio;
    this.heardWith = JSON.stringify(this.hearing());
    const waveform = audio && { peaks: peaksOf(audio.take.samples, samplesIn(WAVEFORM_STEP)), step: WAVEFORM_STEP };
    this.state.update({ serial: this.state.value.serial + 1, waveform, isRecorded: audio?.isRecorded ?? false });
    this.publish();
  }

  private publish(): void {
    const { canUndo = false, canRedo = false } = this.history ?? {};
    this.state.update({ piece: this.draft && pieceOf(this.draft), canUndo, canRedo });
    if (this.state.value.playback) this.deck.follow(this.playedNotes());
  }

  private playedNotes(): readonly Note[] {
    const { piece, options } = this.state.value;
    return piece && options.quantize ? quantisedNotes(piece) : (piece?.notes ?? []);
  }
}
