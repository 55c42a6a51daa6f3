// The WAM processor. It is bundled alone, and loaded after the SDK's own modules.
import type {
  AudioWorkletGlobalScope,
  WamEvent,
  WamMidiEvent,
  WamParameterData,
  WamParameterInfoMap,
  WamProcessor as Receiver,
} from '@webaudiomodules/api';
import type { WamGroup, WamSDKBaseModuleScope } from '@webaudiomodules/sdk';
import { type MidiSink, NOTE_ON } from '../music/midi';
import { MODULE_ID, PARAMETER_IDS, PARAMETERS, readUpdate } from '../music/parameters';
import type { Seconds } from '../music/units';
import { Engine, type TimedMidiSink } from './live/engine';
import { HeldNotes } from './live/held-notes';
import { type Command, isTagged, type Report, type SynthAddress } from './live/messages';
import { RestrikeGap } from './live/restrike-gap';

const scope = globalThis as unknown as AudioWorkletGlobalScope;
const { WamProcessor, WamParameterInfo } = scope.webAudioModules.getModuleScope(
  MODULE_ID,
) as Required<WamSDKBaseModuleScope>;

function midiEvent(time: Seconds, status: number, first: number, second: number): WamMidiEvent {
  return { type: 'wam-midi', time, data: { bytes: [status, first, second] } };
}

class LowdownProcessor extends WamProcessor implements TimedMidiSink {
  private wamSynth: Receiver | undefined;
  private readonly restrikeGap = new RestrikeGap();
  private readonly engine: Engine = new Engine(scope.sampleRate, this, this.port);
  private readonly upstreamNotes = new HeldNotes();
  private readonly downstream: MidiSink = {
    send: (status, first, second) => this.emit(midiEvent(this.stamp(0), status, first, second)),
  };
  private lastTransport: WamEvent | undefined;
  private lastSent: Seconds = 0;
  /** When the WAM synth's last note begins. */
  private lastPlayed: Seconds = -Infinity;
  private isStale = false;
  private isPaced = false;

  /** The SDK's own way slices the block at events, and allocates even when there are none. */
  override process(
    inputs: Float32Array[][],
    outputs: Float32Array[][],
    parameters: Record<string, Float32Array>,
  ): boolean {
    if (this._destroyed) return false;
    const queue = this._eventQueue;
    // The SDK takes every block to be 128 frames, but a context may choose another size.
    const length = (this._samplesPerQuantum = outputs[0][0].length);
    const isEventDue =
      queue.length > 0 &&
      (this.isQueueUnsorted || !((queue[0].event.time ?? 0) > scope.currentTime + length / scope.sampleRate));
    if (isEventDue) super.process(inputs, outputs, parameters);
    else if (this._initialized) this._process(0, length, inputs, outputs);
    if (this.isPaced) this.report({ kind: 'rest', frame: scope.currentFrame + length, duration: this.rest });
    return true;
  }

  private get isQueueUnsorted(): boolean {
    return Reflect.get(this, '_eventQueueRequiresSort') === true;
  }

  override _process(start: number, end: number, inputs: Float32Array[][], outputs: Float32Array[][]): void {
    this.applySettings();
    this.engine.process(inputs, outputs[0], start, end);
  }

  get blockTime(): Seconds {
    return scope.currentTime;
  }

  get hasWamSynth(): boolean {
    return this.wamSynth !== undefined;
  }

  sendMidi(status: number, first: number, second: number, frame: number, latency?: Seconds): void {
    const event = midiEvent(this.stamp(frame), status, first, second);
    const isNoteOn = (status & 0xf0) === NOTE_ON;
    this.report({
      kind: 'midi',
      bytes: event.data.bytes,
      time: this.lastSent,
      latency: isNoteOn ? latency : undefined,
    });
    this.emit(event);
  }

  playWamSynth(status: number, first: number, second: number, frame: number): void {
    if (!this.wamSynth) return;
    const nextBlock = scope.currentTime + this._samplesPerQuantum / scope.sampleRate;
    const time = this.restrikeGap.timeFor(status, this.stamp(frame), nextBlock);
    if ((status & 0xf0) === NOTE_ON) this.lastPlayed = time;
    this.tellWamSynth(midiEvent(time, status, first, second));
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

  override async _onMessage(message: MessageEvent<Command | { kind?: undefined; request?: string }>): Promise<void> {
    if (isTagged<Command>(message.data)) return this.handle(message.data);
    const { request } = message.data;
    // A receiver that is unplugged would never get the note-off, and a new one must be told the bend range.
    if (request === 'disconnect/events') this.resetReceivers();
    if (request === 'connect/events') this.engine.announce();
    const handled = super._onMessage(message);
    this.applySettings();
    return handled;
  }

  /** Automation and the transport are for this plugin. Whatever else comes from upstream is passed on. */
  override _processEvent(event: WamEvent): void {
    if (event.type === 'wam-automation') return this._setParameterValue(event.data);
    if (!event.data) return;
    const time = Math.max(scope.currentTime, event.time || 0);
    if (event.type === 'wam-transport') {
      this.engine.follow(event.data, event.time || time);
      this.report({ kind: 'transport', transport: { ...event.data, time: event.time || time } });
      return this.tellWamSynth((this.lastTransport = event));
    }
    if (event.type === 'wam-midi')
      this.upstreamNotes.note(event.data.bytes[0], event.data.bytes[1], event.data.bytes[2]);
    if (event.type !== 'wam-info') this.emit({ ...event, time: (this.lastSent = Math.max(this.lastSent, time)) });
  }

  override destroy(): void {
    this.resetReceivers();
    super.destroy();
  }

  private handle(command: Command): void {
    if (command.kind === 'wamSynth') return this.attach(command.address);
    if (command.kind === 'panic') this.upstreamNotes.release(this.downstream);
    this.engine.handle(command);
  }

  /** The synth may act on a message only in the next block. Any event in the queue, such as a transport's, may bring a note. */
  private get rest(): Seconds {
    let rest = this.lastPlayed >= scope.currentTime ? 0 : this.engine.rest;
    for (const { event } of this._eventQueue) rest = Math.min(rest, (event.time ?? 0) - scope.currentTime);
    return rest;
  }

  /** Receivers need the times of their events never to decrease. */
  private stamp(frame: number): Seconds {
    return (this.lastSent = Math.max(this.lastSent, scope.currentTime + frame / scope.sampleRate));
  }

  private emit(event: WamEvent): void {
    try {
      this.emitEvents(event);
    } catch {
      // The fault is the receiver's, and must not stop this processor with a note held.
    }
  }

  private resetReceivers(): void {
    this.engine.reset();
    this.upstreamNotes.release(this.downstream);
  }

  private attach(address: SynthAddress | undefined): void {
    this.engine.reset();
    this.engine.announce();
    this.wamSynth = undefined;
    this.isPaced = address?.isPaced ?? false;
    if (!address) return;
    const group = scope.webAudioModules.getGroup(address.groupId, address.groupKey) as WamGroup;
    this.wamSynth = group.processors.get(address.instanceId);
    if (!this.wamSynth) this.report({ kind: 'synthFault', cause: 'it has no processor that takes MIDI' });
    if (this.lastTransport) this.tellWamSynth(this.lastTransport);
  }

  private tellWamSynth(event: WamEvent): void {
    try {
      this.wamSynth?.scheduleEvents(event);
    } catch (error) {
      this.wamSynth = undefined;
      this.report({ kind: 'synthFault', cause: error instanceof Error ? error.message : String(error) });
    }
  }

  private report(report: Report): void {
    this.port.postMessage(report);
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
