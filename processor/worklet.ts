// The WAM processor. It is bundled alone, and loaded after the SDK's own modules.
import type {
  AudioWorkletGlobalScope,
  WamMidiEvent,
  WamParameterData,
  WamParameterInfoMap,
  WamTransportData,
} from '@webaudiomodules/api';
import type { WamSDKBaseModuleScope } from '@webaudiomodules/sdk';
import { CHANNEL_PRESSURE, NOTE_ON } from '../music/midi';
import { MODULE_ID, PARAMETER_IDS, PARAMETERS, readUpdate } from '../music/parameters';
import type { Seconds } from '../music/units';
import { Engine, type Outlet } from './live/engine';
import type { Order } from './live/messages';
import { LONGEST_BLOCK } from './live/tracker';

const scope = globalThis as unknown as AudioWorkletGlobalScope;
const { WamProcessor, WamParameterInfo } = scope.webAudioModules.getModuleScope(
  MODULE_ID,
) as Required<WamSDKBaseModuleScope>;

class LowdownProcessor extends WamProcessor implements Outlet {
  private readonly engine: Engine = new Engine(scope.sampleRate, this, this.port);
  private sliceStart = 0;
  private lastSent: Seconds = 0;
  private isStale = false;
  private isHostPlaying = false;

  /** The SDK's own way slices the block at events, and allocates even when there are none. */
  override process(
    inputs: Float32Array[][],
    outputs: Float32Array[][],
    parameters: Record<string, Float32Array>,
  ): boolean {
    if (this._destroyed) return false;
    const queue = this._eventQueue;
    const isEventDue =
      queue.length > 0 &&
      (this.isQueueUnsorted || !((queue[0].event.time ?? 0) > scope.currentTime + LONGEST_BLOCK / scope.sampleRate));
    if (isEventDue) return super.process(inputs, outputs, parameters);
    if (this._initialized) this._process(0, LONGEST_BLOCK, inputs, outputs);
    return true;
  }

  private get isQueueUnsorted(): boolean {
    return Reflect.get(this, '_eventQueueRequiresSort') === true;
  }

  override _process(start: number, end: number, inputs: Float32Array[][], outputs: Float32Array[][]): void {
    this.sliceStart = start;
    this.applySettings();
    this.engine.process(inputs, outputs[0], start, end);
    this.sliceStart = 0;
  }

  get blockTime(): Seconds {
    return scope.currentTime;
  }

  sendMidi(status: number, first: number, second: number, latency?: Seconds): void {
    const kind = status & 0xf0;
    const time = (this.lastSent = Math.max(this.lastSent, scope.currentTime + this.sliceStart / scope.sampleRate));
    const bytes: number[] = kind === CHANNEL_PRESSURE ? [status, first] : [status, first, second];
    const event = { type: 'wam-midi', time, data: { bytes } } as WamMidiEvent;
    this.port.postMessage({ event, isOwn: true, latency: kind === NOTE_ON ? latency : undefined });
    try {
      this.emitEvents(event);
    } catch {
      // The fault is the receiver's, and must not stop this processor with a note held.
    }
  }

  override _generateWamParameterInfo(): WamParameterInfoMap {
    const entries = PARAMETER_IDS.map((id) => {
      const { label, type, initial, min, max, unit, choices } = PARAMETERS[id];
      const discreteStep = type === 'float' ? 0 : 1;
      return [
        id,
        new WamParameterInfo(id, {
          label,
          type,
          defaultValue: initial,
          minValue: min,
          maxValue: max,
          discreteStep,
          units: unit,
          choices: [...choices],
        }),
      ] as const;
    });
    return Object.fromEntries(entries);
  }

  /** Values arrive unchecked. What is not a number is ignored, and the rest is brought into range. */
  override _setParameterValue(given: Partial<WamParameterData> | undefined): void {
    const update = readUpdate(given);
    if (!update) return;
    this._parameterState[update.id].value = this.engine.settings[update.id] = update.value;
    this.isStale = true;
  }

  override _interpolateParameterValues(): void {
    // Levels are smoothed by their faders, and nothing else needs it.
  }

  override async _onMessage(message: MessageEvent<{ order?: Order; request?: string }>): Promise<void> {
    const { order, request } = message.data;
    if (order) return this.engine.obey(order, scope.currentTime);
    // A receiver that is unplugged would never hear the note end, and a new one must be told the bend range.
    if (request === 'disconnect/events') this.engine.release();
    if (request === 'connect/events') this.engine.obey({ kind: 'announce' }, scope.currentTime);
    const handled = super._onMessage(message);
    this.applySettings();
    return handled;
  }

  override _onTransport({ playing }: WamTransportData): void {
    if (this.isHostPlaying && !playing) this.engine.release();
    this.isHostPlaying = playing;
  }

  override _onMidi(): void {
    // Lowdown listens only to audio. Left to the SDK, these four would log an error for every event.
  }

  override _onSysex(): void {
    this._onMidi();
  }

  override _onMpe(): void {
    this._onMidi();
  }

  override _onOsc(): void {
    this._onMidi();
  }

  override destroy(): void {
    this.engine.release();
    super.destroy();
  }

  private applySettings(): void {
    if (this.isStale) this.engine.configure();
    this.isStale = false;
  }
}

try {
  scope.registerProcessor(MODULE_ID, LowdownProcessor);
} catch (error) {
  // Another copy of the plugin has registered it in this context.
  if ((error as Error).name !== 'NotSupportedError') throw error;
}
