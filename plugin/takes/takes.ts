import { batch, computed } from '@preact/signals-core';
import type { RecentTake, RecordingMode, TakeOptions, TakePort } from '../../gui/ports';
import type { Draft } from '../../score/draft';
import { hostExtensions } from '../host-extensions';
import { isOffline, type PluginNode } from '../plugin-node';
import type { AudioReference } from '../state';
import { AudioKeeper } from './audio-keeper';
import { Exporter } from './exporting';
import { Following } from './following';
import { Hearing } from './hearing';
import { History } from './history';
import { syncWithHost } from './host-sync';
import { Importer, type Openers } from './importer';
import { offeredMending } from './mending';
import { Options } from './options';
import { Playback } from './playback';
import { playedTake } from './played-take';
import { RecentTakes } from './recent-takes';
import { Recording, RECORDING_NAME } from './recording';
import { Reference } from './reference';
import { Selection } from './selection';
import { SynthFile } from './synth-file';
import { type Step, TakeDocument } from './take-document';
import { Tasks } from './tasks';
import { Transcription } from './transcription';

function wavFile(wav: Blob): File {
  return new File([wav], RECORDING_NAME, { type: 'audio/wav' });
}

/** Wires the owners of the take's facts together, and offers them to the GUI. It belongs to the node, so it outlives the GUI. */
export class Takes implements TakePort {
  private readonly choices = new Options();
  readonly options = this.choices.current;
  readonly hostBpm = computed(() => this.node.transport.value?.clock.bpm);
  readonly history = new History<Step>();
  readonly document = new TakeDocument(this.history);
  readonly startBar = computed(() => {
    const { origin, bar } = this.document.placement.value;
    const firstBar = this.options.value.hostFirstBar ?? this.node.transport.value?.clock.firstBar ?? 0;
    return bar + 1 - (origin === 'host' ? firstBar : 0);
  });
  readonly selection = new Selection(this.document.piece);
  readonly hearing: Hearing;
  readonly mending: TakePort['mending'];
  readonly task: Tasks;
  readonly playback: Playback;
  readonly following: Following;
  readonly reference: Reference;
  readonly storage: AudioKeeper;
  readonly recent: RecentTakes;
  readonly exports: Exporter;
  readonly openFromHost?: () => void;
  private readonly importer: Importer;

  constructor(
    private readonly node: PluginNode,
    files: { readonly worker: URL; readonly stretcher: URL },
    private readonly openers: Openers,
  ) {
    const { choices, options, document } = this;
    const played = playedTake(document.piece, options, node.settings);
    this.hearing = new Hearing(node, document, files.worker);
    this.mending = offeredMending(this.history, document, this.hearing.salience);
    this.task = new Tasks(node.notices);
    this.playback = new Playback(node, options, document, played, files.stretcher);
    this.following = new Following(node, document, played);
    this.reference = new Reference(node, document.serial);
    this.storage = new AudioKeeper(node, document.serial);
    this.recent = new RecentTakes(node, options, document, this.storage);
    this.exports = new Exporter(
      node,
      options,
      document,
      played,
      new SynthFile(node, options, document, played, this.task, files.worker),
    );
    const transcription = new Transcription(node, choices, document, this.task, files.worker);
    this.importer = new Importer(node, choices, document, this.task, transcription, this.storage);
    syncWithHost(node, choices, document, played);
    const { assets, recording } = hostExtensions();
    if (assets?.pickAsset)
      this.openFromHost = (): void =>
        assets.pickAsset?.(node.instanceId, 'AUDIO', async (asset) => asset && this.importer.openAsset(asset));
    recording?.register?.(node.instanceId, { armRecording: (isArmed) => this.followArming(isArmed) });
    node.lifetime.addEventListener('abort', () => {
      recording?.deregister?.(node.instanceId);
      this.task.stop();
      node.questions.cancel();
      this.restore({}, null);
    });
  }

  /** With `undefined` for a draft, the take stays. A task goes on, since hosts restore a state at any time. */
  restore(options: Partial<TakeOptions>, draft: Draft | null | undefined, audio?: AudioReference): void {
    batch(() => {
      this.configure(options);
      if (draft === undefined) return;
      if (!this.task.isBusy.value) this.node.questions.cancel();
      this.importer.restore(draft ?? undefined, audio);
    });
  }

  configure(options: Partial<TakeOptions>): void {
    this.choices.change(options);
  }

  async record(mode: RecordingMode): Promise<void> {
    if (this.importer.refuseWhileRecording()) return;
    this.node.notices.dismiss();
    this.playback.stop();
    const recorded = await this.task.run({ kind: 'armed', waitsFor: 'sound' }, 'The recording', (task) =>
      new Recording(this.node, task, this.options.value, (wav) => this.storage.rescue(wavFile(wav))).run(mode),
    );
    if (!recorded) return;
    const file = wavFile(recorded.wav);
    this.storage.rescue(file);
    if (!this.node.lifetime.aborted) await this.importer.openAudio(file, recorded);
  }

  open(file: File): Promise<void> {
    this.node.notices.dismiss();
    return this.importer.open(file, this.openers);
  }

  openRecent(key: string): Promise<void> {
    this.node.notices.dismiss();
    return this.importer.openRecent(key);
  }

  async deleteRecent({ key, name }: RecentTake): Promise<void> {
    const { questions, notices } = this.node;
    const question = `Delete “${name}” from this browser? A saved project that has it keeps its notes and edits, but loses the audio.`;
    if (await questions.confirm(question, 'Delete the take'))
      await notices.attempt('storage', 'The take cannot be deleted', () => this.recent.remove(key));
  }

  locateAudio(file: File): Promise<void> {
    return this.importer.locateAudio(file);
  }

  async freeAudio(what: 'this' | 'all'): Promise<void> {
    const { questions, notices } = this.node;
    const whose = what === 'all' ? 'every take that this browser keeps for this site' : 'this take';
    const question = `Delete the stored audio of ${whose}? The notes and edits stay, here and in saved projects.`;
    if (await questions.confirm(question, 'Delete the audio'))
      await notices.attempt('storage', 'The audio cannot be deleted', () => this.storage.free(what));
    await this.recent.refresh();
  }

  private followArming(isArmed: boolean): void {
    if (isArmed === this.task.isRecording.peek() || isOffline(this.node.context)) return;
    if (isArmed) void this.record('capture');
    else this.task.stop();
  }
}
