import { type ReadonlySignal, signal } from '@preact/signals-core';
import type { WamEvent, WamParameterData, WamParameterDataMap, WamParameterInfoMap } from '@webaudiomodules/api';
import { WamNode, type WebAudioModule } from '@webaudiomodules/sdk';
import type { Ports } from '../gui/ports';
import { NOTE_OFF, RELEASE_VELOCITY } from '../music/midi';
import { defaultSettings, isParameterId, readUpdate, type Settings } from '../music/parameters';
import { HostClock } from '../processor/live/host-clock';
import { type Command, INPUT, isTagged, type Report, type TimedTransport } from '../processor/live/messages';
import { COMMON_TIME, isMeter } from '../score/time/meter';
import { BassSlot } from './learned-bass/bass-slot';
import { Live } from './live';
import { MidiOut } from './midi-out';
import { Notices } from './notices';
import type { HostTransport, PluginNode } from './plugin-node';
import { Questions } from './questions';
import { Reports } from './reports';
import { patch } from './signals';
import { readState, type State, writeState } from './state';
import { watchStateSize } from './state-size';
import { PresetShelf } from './synth/preset-shelf';
import { SynthSlot } from './synth/synth-slot';
import { Takes } from './takes/takes';
import { UnreadState } from './unread-state';

const PROBLEMS_SHOWN = 3;

/** The plugin's audio node. It keeps a copy of the settings, so that neither the GUI nor the state waits on audio. */
export class LowdownNode extends WamNode implements PluginNode {
  private readonly mirrored = signal(defaultSettings());
  private readonly hostTransport = signal<HostTransport | undefined>(undefined);
  readonly settings: ReadonlySignal<Settings> = this.mirrored;
  readonly transport: ReadonlySignal<HostTransport | undefined> = this.hostTransport;
  readonly reports = new Reports();
  readonly notices = new Notices();
  readonly questions = new Questions();
  private readonly ending = new AbortController();
  readonly lifetime = this.ending.signal;
  private readonly hostClock = new HostClock();
  private readonly midiOut = new MidiOut(this);
  private readonly unread = new UnreadState();
  private readonly bassSlot: BassSlot;
  private readonly takes: Takes;
  private readonly synthSlot: SynthSlot;
  readonly ports: Ports;
  /** A silent way to the destination, without which a browser does not run a node whose output is unused. */
  private readonly lifeline = new GainNode(this.context, { gain: 0 });

  /** `home` is the URL of the plugin, beside which its other files lie. */
  constructor(module: WebAudioModule, home: URL) {
    super(module, {
      numberOfInputs: Object.keys(INPUT).length,
      numberOfOutputs: 1,
      outputChannelCount: [2],
      channelCountMode: 'max',
    });
    const workerUrl = new URL('worker.js', home);
    this.bassSlot = new BassSlot(this, workerUrl, () => {
      const { audio, piece } = this.takes.document;
      return { take: audio.value?.take, notes: piece.value?.notes };
    });
    const presets = new PresetShelf(this);
    this.takes = new Takes(
      this,
      { worker: workerUrl, stretcher: new URL('stretch.js', home) },
      { learnedBass: this.bassSlot, presets },
    );
    this.synthSlot = new SynthSlot(this, new URL('library.json', home));
    this.ports = {
      notices: this.notices,
      question: this.questions.open,
      live: new Live(this),
      bass: this.bassSlot,
      midiOut: this.midiOut,
      take: this.takes,
      synth: this.synthSlot,
      presets,
      stateSize: watchStateSize(
        this,
        () => this.snapshot(),
        () => this.takes.document.draft.value,
      ),
    };
    this.connect(this.lifeline).connect(this.context.destination);
    const onStateChange = (): void => void (this.context.state === 'running' || this.send({ kind: 'release' }));
    // An offline context is suspended between two blocks, and no time passes.
    if (this.context instanceof AudioContext)
      this.context.addEventListener('statechange', onStateChange, { signal: this.lifetime });
  }

  send(command: Command): void {
    this.port.postMessage(command);
  }

  change(settings: Partial<Settings>): void {
    void this.setParameterValues(asUpdates(settings));
  }

  override async setParameterValues(updates: WamParameterDataMap): Promise<void> {
    const settings = this.mirror(Object.values(Object(updates) as WamParameterDataMap));
    if (!this.lifetime.aborted) await this.untilDestroyed(super.setParameterValues(asUpdates(settings)));
  }

  override async getParameterValues(normalized?: boolean, ...ids: string[]): Promise<WamParameterDataMap> {
    const known = ids.filter(isParameterId);
    if (ids.length > 0 && known.length === 0) return {};
    return (await this.untilDestroyed(super.getParameterValues(normalized, ...known))) ?? {};
  }

  override async getParameterInfo(...ids: string[]): Promise<WamParameterInfoMap> {
    return (await this.untilDestroyed(super.getParameterInfo(...ids))) ?? {};
  }

  override async getCompensationDelay(): Promise<number> {
    return (await this.untilDestroyed(super.getCompensationDelay())) ?? 0;
  }

  override async getState(): Promise<unknown> {
    await this.takes.storage.settled();
    return this.snapshot();
  }

  /** What the state leaves out, or gets wrong, stays as it is. */
  override async setState(stored?: unknown): Promise<void> {
    if (this.lifetime.aborted) return;
    const { state, problems, unread } = readState(stored);
    this.explain(problems, unread.length > 0);
    this.send({ kind: 'release' });
    const applied = this.setParameterValues(asUpdates(state.settings));
    this.takes.restore(state.takeOptions, state.take, state.audio);
    if (state.midiOutput !== undefined) this.midiOut.choose(state.midiOutput);
    if (state.midiOutput) void this.midiOut.enable();
    const bass = state.learnedBass !== undefined && this.bassSlot.restore(state.learnedBass ?? undefined);
    const synth = state.synth !== undefined && this.synthSlot.restore(state.synth);
    this.unread.hold(stored, unread, this.present());
    await Promise.all([applied, bass, synth]);
    // A host that exports starts to render as soon as this resolves.
    await this.getCompensationDelay();
  }

  override disconnect(...target: unknown[]): void {
    super.disconnect(...(target as []));
    if (!this.lifetime.aborted) this.connect(this.lifeline);
  }

  override destroy(): void {
    if (this.lifetime.aborted) return;
    // The processor's own note-offs reach other WAMs, but its port closes before they could come here.
    for (const { pitch, offset } of this.ports.live.notes.value) {
      const bytes: [number, number, number] = [NOTE_OFF | (this.settings.value.channel - 1), pitch, RELEASE_VELOCITY];
      if (offset === Infinity) this._onEvent({ type: 'wam-midi', time: this.context.currentTime, data: { bytes } });
    }
    this.ending.abort();
    super.destroy();
    this.lifeline.disconnect();
  }

  override _onMessage(message: MessageEvent<Report | { kind?: undefined }>): void {
    const { data } = message;
    if (this.lifetime.aborted) return;
    if (!isTagged<Report>(data)) return super._onMessage(message);
    if (data.kind === 'transport') this.followHost(data.transport);
    this.reports.dispatch(data);
    if (data.kind === 'midi') this._onEvent({ type: 'wam-midi', time: data.time, data: { bytes: data.bytes } });
  }

  /** Every event that the processor has acted on passes here. */
  override _onEvent(event: WamEvent): void {
    if (event.type === 'wam-automation') this.mirror([event.data]);
    super._onEvent(event);
  }

  private explain(problems: readonly string[], isKept: boolean): void {
    if (problems.length === 0) return this.notices.withdraw('state');
    const more = problems.length > PROBLEMS_SHOWN ? `; and ${problems.length - PROBLEMS_SHOWN} more` : '';
    const kept = isKept ? ' What was not read stays in the project until you replace it.' : '';
    const text = `Not all of the saved state could be restored: ${problems.slice(0, PROBLEMS_SHOWN).join('; ')}${more}.${kept}`;
    this.notices.post('state', text);
    console.warn(`Lowdown: ${text}`);
  }

  private present(): State {
    return {
      settings: this.settings.value,
      midiOutput: this.midiOut.state.value.chosen,
      takeOptions: this.takes.options.value,
      take: this.takes.document.draft.value ?? null,
      audio: this.takes.storage.reference.value,
      learnedBass: this.bassSlot.state.value.bass ?? null,
      synth: this.synthSlot.stored,
    };
  }

  private async snapshot(): Promise<unknown> {
    await this.synthSlot.save();
    const state = this.present();
    return this.unread.givenBack(writeState(state), state);
  }

  private followHost(transport: TimedTransport): void {
    const { hostClock: clock } = this;
    const stated = { beats: transport.timeSigNumerator, unit: transport.timeSigDenominator };
    const meter = isMeter(stated) ? stated : (this.transport.value?.meter ?? COMMON_TIME);
    this.hostTransport.value = {
      clock,
      meter,
      time: transport.time,
      hasJumped: clock.update(transport, transport.time),
    };
  }

  private mirror(updates: readonly (Partial<WamParameterData> | undefined)[]): Partial<Settings> {
    const settings: Partial<Settings> = {};
    for (const update of updates.map(readUpdate)) if (update) settings[update.id] = update.value;
    patch(this.mirrored, settings);
    return settings;
  }

  /** A destroyed processor never answers. */
  private untilDestroyed<Result>(answer: Promise<Result>): Promise<Result | undefined> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void => resolve(undefined);
      if (this.lifetime.aborted) giveUp();
      this.lifetime.addEventListener('abort', giveUp);
      answer.then(resolve, reject).finally(() => this.lifetime.removeEventListener('abort', giveUp));
    });
  }
}

function asUpdates(settings: Partial<Settings>): WamParameterDataMap {
  return Object.fromEntries(Object.entries(settings).map(([id, value]) => [id, { id, value, normalized: false }]));
}
