import type {
  BassPort,
  ExportFormat,
  Playback,
  RecordingMode,
  TakeOptions,
  TakePort,
  TakeState,
} from '../../gui/ports';
import type { Note } from '../../music/note';
import type { Seconds } from '../../music/units';
import type { Draft } from '../../score/draft';
import type { Change } from '../../score/edits';
import { UNPLACED } from '../../score/placement';
import type { Revision } from '../../score/revision';
import type { Link } from '../link';
import { type AudioReference, DEFAULT_TAKE_OPTIONS } from '../state';
import { Store } from '../store';
import { AudioKeeper } from './audio-keeper';
import { exportGuitarPro, exportTake } from './exporting';
import { syncWithHost } from './host-sync';
import { Importer } from './importer';
import { TakePlayback } from './playback';
import { Recording } from './recording';
import { TakeDocument } from './take-document';
import { Tasks } from './tasks';
import { Transcription } from './transcription';

/** Wires the take's parts together, and offers them to the GUI. It belongs to the node, so it outlives the GUI. */
export class Takes implements TakePort {
  readonly state = new Store<TakeState>({
    options: DEFAULT_TAKE_OPTIONS,
    activity: 'idle',
    progress: 0,
    recordsFrom: 0,
    waitsFor: 'sound',
    silentFor: 0,
    serial: 0,
    placement: UNPLACED,
    audioStatus: 'none',
    isRecorded: false,
    canUndo: false,
    canRedo: false,
  });
  readonly document = new TakeDocument(this.state);
  readonly audioKeeper: AudioKeeper;
  readonly tasks: Tasks;
  private readonly playback: TakePlayback;
  private readonly transcription: Transcription;
  private readonly importer: Importer;

  constructor(
    private readonly link: Link,
    files: { readonly worker: URL; readonly stretcher: URL },
    private readonly bass: Pick<BassPort, 'open'>,
  ) {
    const { state, document } = this;
    this.tasks = new Tasks(state, link.notice);
    this.playback = new TakePlayback(link, state, document, files.stretcher);
    this.transcription = new Transcription(link, state, document, this.tasks, files.worker);
    this.audioKeeper = new AudioKeeper(link, state);
    this.importer = new Importer(link, state, document, this.tasks, this.transcription, this.audioKeeper);
    syncWithHost(link, state, document);
    link.lifetime.addEventListener('abort', () => this.restore({}, null));
  }

  restore(options: Partial<TakeOptions>, draft: Draft | null | undefined, audio?: AudioReference): void {
    this.configure(options);
    if (draft === undefined) return;
    if (!this.tasks.isBusy || this.link.lifetime.aborted) this.stop();
    this.importer.restore(draft ?? undefined, audio);
  }

  configure(options: Partial<TakeOptions>): void {
    this.state.update({ options: { ...this.state.value.options, ...options } });
  }

  async record(mode: RecordingMode): Promise<void> {
    if (!(await this.importer.mayReplace())) return;
    this.link.notice.set('');
    await this.play();
    const recording = new Recording(this.link, this.state, this.state.value.options);
    const recorded = await this.tasks.run('The recording', 'waiting', (signal) => recording.run(mode, signal));
    if (recorded) await this.importer.openAudio(new File([recorded.wav], 'Take.wav', { type: 'audio/wav' }), recorded);
  }

  stop(): void {
    this.tasks.cancel();
  }

  open(file: File): Promise<void> {
    this.link.notice.set('');
    return this.importer.open(file, this.bass);
  }

  openReference(file?: File): Promise<void> {
    return this.importer.openReference(file);
  }

  edit(change: Change): void {
    this.document.edit(change);
  }

  revise(revision: Revision): void {
    this.document.revise(revision);
  }

  undo(): void {
    this.document.undo();
  }

  redo(): void {
    this.document.redo();
  }

  play(playback?: Playback): Promise<void> {
    return this.playback.play(playback);
  }

  playhead(): Seconds | undefined {
    return this.playback.playhead;
  }

  audition(note: Note): void {
    this.playback.audition(note);
  }

  guitarProFile(): Promise<File | undefined> {
    return exportGuitarPro(this.state.value);
  }

  fileOf(format: ExportFormat): File | undefined {
    return exportTake(format, this.document, this.state.value, this.link.settings.value);
  }

  locateAudio(file: File): Promise<void> {
    return this.importer.locateAudio(file);
  }

  measureStoredAudio(): Promise<void> {
    return this.audioKeeper.measure();
  }

  async freeAudio(what: 'this' | 'all'): Promise<void> {
    const whose = what === 'all' ? 'every take that this browser keeps for this site' : 'this take';
    const question = `Delete the stored audio of ${whose}? Saved projects keep their notes and edits, but lose that audio.`;
    if ((await this.tasks.ask(question, ['Delete the audio'])) === 0)
      await this.tasks.explain('The audio cannot be deleted', () => this.audioKeeper.free(what));
  }
}
