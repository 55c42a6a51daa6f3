import type {
  WamEvent,
  WamParameterData,
  WamParameterDataMap,
  WamParameterInfoMap,
  WamTransportData,
} from '@webaudiomodules/api';
import { WamNode, type WebAudioModule } from '@webaudiomodules/sdk';
import type { Ports } from '../gui/ports';
import { NOTE_OFF, RELEASE_VELOCITY } from '../music/midi';
import { defaultSettings, isParameterId, readUpdate, type Settings } from '../music/parameters';
import type { Order, Report } from '../processor/live/messages';
import type { Link, SentMessage } from './link';
import { Live } from './live';
import { MidiOut } from './midi-out';
import { readState, writeState } from './state';
import { Store } from './store';
import { Takes } from './takes/takes';

const PROBLEMS_SHOWN = 3;

/** The plugin's audio node. It keeps a copy of the settings, so that neither the GUI nor the state waits on audio. */
export class LowdownNode extends WamNode implements Link {
  readonly settings = new Store<Settings>(defaultSettings());
  readonly notice = new Store('');
  readonly sent = new Store<SentMessage | undefined>(undefined);
  readonly report = new Store<Report>({});
  readonly transport = new Store<WamTransportData | undefined>(undefined);
  private readonly ending = new AbortController();
  readonly lifetime = this.ending.signal;
  private readonly midiOut = new MidiOut(this);
  private readonly takes: Takes;
  readonly ports: Ports;
  /** A silent way to the destination, without which a browser does not run a node whose output is unused. */
  private readonly lifeline = new GainNode(this.context, { gain: 0 });

  constructor(module: WebAudioModule, workerUrl: URL) {
    super(module, {
      numberOfInputs: 2,
      numberOfOutputs: 1,
      outputChannelCount: [2],
      channelCount: 2,
      channelCountMode: 'clamped-max',
    });
    this.takes = new Takes(this, workerUrl);
    this.ports = { live: new Live(this), midiOut: this.midiOut, take: this.takes };
    this.connect(this.lifeline).connect(this.context.destination);
    const onStateChange = (): void => void (this.context.state === 'running' || this.order({ kind: 'release' }));
    // An offline context is suspended between two blocks, and no time passes.
    if (this.context instanceof AudioContext)
      this.context.addEventListener('statechange', onStateChange, { signal: this.lifetime });
  }

  order(order: Order): void {
    this.port.postMessage({ order });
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

  override getState(): Promise<unknown> {
    const { options: takeOptions } = this.takes.state.value;
    return Promise.resolve(
      writeState({
        settings: this.settings.value,
        midiOutput: this.midiOut.state.value.chosen,
        takeOptions,
        take: this.takes.document.draft ?? null,
      }),
    );
  }

  /** What the state leaves out, or gets wrong, stays as it is. */
  override async setState(stored?: unknown): Promise<void> {
    if (this.lifetime.aborted) return;
    const { state, problems } = readState(stored);
    if (problems.length > 0) {
      const more = problems.length > PROBLEMS_SHOWN ? `; and ${problems.length - PROBLEMS_SHOWN} more` : '';
      this.notice.set(
        `Not all of the saved state could be restored: ${problems.slice(0, PROBLEMS_SHOWN).join('; ')}${more}.`,
      );
      console.warn(`Lowdown: ${this.notice.value}`);
    }
    this.order({ kind: 'release' });
    const applied = this.setParameterValues(asUpdates(state.settings));
    this.takes.restore(state.takeOptions, state.take);
    if (state.midiOutput !== undefined) this.midiOut.choose(state.midiOutput);
    if (state.midiOutput) void this.midiOut.enable();
    await applied;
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

  override _onMessage(message: MessageEvent<Report & { event?: WamEvent; isOwn?: boolean }>): void {
    const { event, isOwn, latency, feed, recorded } = message.data;
    if (this.lifetime.aborted) return;
    if (isOwn && event?.type === 'wam-midi') this.sent.set({ bytes: event.data.bytes, time: event.time ?? 0, latency });
    if (feed ?? recorded) this.report.set(message.data);
    else super._onMessage(message);
  }

  /** Every event that the processor has acted on passes here. */
  override _onEvent(event: WamEvent): void {
    if (event.type === 'wam-automation') this.mirror([event.data]);
    if (event.type === 'wam-transport') this.transport.set(event.data);
    super._onEvent(event);
  }

  private mirror(updates: readonly (Partial<WamParameterData> | undefined)[]): Partial<Settings> {
    const settings: Partial<Settings> = {};
    for (const update of updates.map(readUpdate)) if (update) settings[update.id] = update.value;
    this.settings.update(settings);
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
