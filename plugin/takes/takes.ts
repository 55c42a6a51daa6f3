import type { Playback, Revision, TakeOptions, TakePort, TakeState } from '../../gui/ports';
import type { Seconds } from '../../music/units';
import type { Draft } from '../../score/draft';
import type { Change } from '../../score/edits';
import type { Link } from '../link';
import { DEFAULT_TAKE_OPTIONS } from '../state';
import { Store } from '../store';
import { exportTake } from './exporting';
import { Importer } from './importer';
import { TakePlayback } from './playback';
import { record } from './recorder';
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
    serial: 0,
    isRecorded: false,
    canUndo: false,
    canRedo: false,
  });
  readonly document = new TakeDocument(this.state);
  private readonly tasks: Tasks;
  private readonly playback: TakePlayback;
  private readonly transcription: Transcription;
  private readonly importer: Importer;

  constructor(
    private readonly link: Link,
    workerUrl: URL,
  ) {
    const { state, document } = this;
    this.tasks = new Tasks(state, link.notice);
    this.playback = new TakePlayback(link, state, document);
    this.transcription = new Transcription(link, state, document, this.tasks, workerUrl);
    this.importer = new Importer(link, state, document, this.tasks, this.transcription);
    link.transport.subscribe(() => state.update({ hostBpm: link.transport.value?.tempo }));
    link.lifetime.addEventListener('abort', () => this.restore({}, null));
  }

  /** Audio is not in the state. It is kept if the take that is restored is the one that is open. */
  restore(options: Partial<TakeOptions>, draft: Draft | null | undefined): void {
    const { document } = this;
    this.configure(options);
    if (draft === undefined) return;
    if (!this.tasks.isBusy || this.link.lifetime.aborted) this.stop();
    const isOpen = draft && JSON.stringify(draft.piece.notes) === JSON.stringify(document.draft?.piece.notes);
    const audio = isOpen ? document.audio : undefined;
    if (audio) this.transcription.markCurrent(audio);
    document.replace(draft ?? undefined, audio);
  }

  configure(options: Partial<TakeOptions>): void {
    this.state.update({ options: { ...this.state.value.options, ...options } });
  }

  async record(): Promise<void> {
    if (!(await this.importer.mayReplace())) return;
    await this.play();
    const onStart = (recordsFrom: Seconds): void => this.state.update({ activity: 'recording', recordsFrom });
    const recording = await this.tasks.run('The recording', 'waiting', (signal) =>
      record(this.link, this.state.value.options, signal, onStart),
    );
    if (recording) await this.importer.openAudio(new File([recording.wav], 'Take.wav'), recording.timing, true);
  }

  stop(): void {
    this.tasks.cancel();
  }

  open(file: File): Promise<void> {
    return this.importer.open(file);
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

  fileOf(format: Parameters<TakePort['fileOf']>[0]): File | undefined {
    return exportTake(format, this.document, this.state.value, this.link.settings.value);
  }
}
