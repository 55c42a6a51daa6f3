import { ALL_CHANNELS } from '../../music/input-channel';
import type { MidiSink } from '../../music/midi';
import { type Settings, SOURCE } from '../../music/parameters';
import { NO_PITCH } from '../../music/pitch';
import type { Hertz, Pitch, Seconds } from '../../music/units';
import { HOP_SECONDS } from '../dsp/analysis-rate';
import { ChannelMixer } from '../dsp/channel-mixer';
import { Decimator, type HopSink } from '../dsp/decimator';
import { Gate } from '../dsp/gate';
import { AttackMeter } from '../dsp/onset/attack-meter';
import type { Verdict } from '../synth/attack-window';
import type { Pluck } from '../synth/synth';
import type { Estimator, OnsetKind } from './estimators/estimator';
import { createEstimators } from './estimators/estimators';
import { Expression } from './expression';
import { MidiChannel } from './midi-channel';

/** The most frames that `process` takes at once. */
export const LONGEST_SLICE = 128;
/** Few notes are sent sooner than this after the estimator was last settled. */
const SOONEST_NOTE: Seconds = 0.012;

/** The live path: audio in, MIDI out, with nothing allocated on the way. */
export class Tracker implements HopSink, Pluck {
  readonly gate = new Gate();
  readonly channel: MidiChannel;
  /** The last slice as one channel, for a recorder or a meter. */
  readonly mono = new Float32Array(LONGEST_SLICE);
  estimator: Estimator;
  /** For the last note, the time from its attack to the end of the block that sent it. */
  latency: Seconds = 0;
  private readonly mixer: ChannelMixer;
  private readonly decimator: Decimator;
  private readonly filtered = new Float32Array(LONGEST_SLICE);
  private readonly attack = new AttackMeter();
  private readonly expression: Expression;
  /** From the start of the slice to the end of its block. */
  private framesLeft = 0;
  private isMuted = false;
  private shortestNote: Seconds = 0;
  /** A note that is decided, but not yet old enough to be sent. */
  private pending: OnsetKind | undefined;

  constructor(
    private readonly rate: Hertz,
    settings: Settings,
    sink: MidiSink,
    private readonly estimators: readonly Estimator[] = createEstimators(),
  ) {
    this.mixer = new ChannelMixer(LONGEST_SLICE, rate);
    this.decimator = new Decimator(rate);
    this.channel = new MidiChannel(sink);
    this.expression = new Expression(this.channel);
    this.estimator = this.estimators[0];
    this.configure(settings);
  }

  /** The time for which no note is expected. An estimator is in doubt for a while before it decides on one. */
  get rest(): Seconds {
    if (this.isMuted) return Infinity;
    return this.pending || (this.gate.isOpen && !this.estimator.isSettled) ? 0 : SOONEST_NOTE;
  }

  get pitch(): Pitch {
    return this.estimator.pitch;
  }

  get age(): Seconds {
    return this.attack.age;
  }

  /** An estimator that cannot tell is never in doubt. A note that waits out the shortest length is still in doubt. */
  get verdict(): Verdict {
    const { isSettled } = this.estimator;
    if (!this.gate.isOpen || isSettled === undefined) return 'steady';
    if (isSettled) return this.pending ? 'doubt' : 'steady';
    return this.estimator.hearsPluck ? 'pluck' : 'doubt';
  }

  /** Safe at any time, also while a note sounds. */
  configure(settings: Settings): void {
    if (this.estimators[settings.estimator] !== this.estimator) this.release();
    this.estimator = this.estimators[settings.estimator];
    this.estimator.configure(settings);
    this.mixer.channel = ALL_CHANNELS + settings.inputChannel;
    this.isMuted = settings.source !== SOURCE.live;
    if (this.isMuted) {
      this.expression.end();
      this.channel.resetControllers();
    }
    this.gate.setThreshold(settings.gate);
    this.expression.configure(settings);
    this.shortestNote = settings.shortestNote / 1000;
  }

  process(channels: readonly Float32Array[], start: number, end: number, blockLength: number = end): void {
    this.framesLeft = blockLength - start;
    this.mixer.mix(channels, start, end, this.mono);
    this.filtered.set(this.mono);
    this.decimator.process(this.filtered, end - start, this);
  }

  processHop(hop: Float32Array, used: number): void {
    const { estimator, gate, attack } = this;
    gate.process(hop);
    attack.process(hop);
    attack.age += HOP_SECONDS;
    const event = estimator.process(hop, gate.isOpen);
    if (event === 'passing') {
      if (!this.pending && !this.isMuted) this.expression.slideTo(estimator.pitch, gate.level);
    } else if (event) {
      attack.measure(estimator.delay);
      this.latency = attack.age + (this.framesLeft - used) / this.rate;
      if (event !== 'dead') this.pending = this.pending === 'plucked' ? 'plucked' : event;
      else if (!this.isMuted) this.expression.beginDeadNote(attack.peak);
    }
    if (estimator.pitch === NO_PITCH || this.isMuted) {
      this.pending = undefined;
      this.expression.rest();
    } else if (!this.pending) {
      this.expression.follow(estimator, gate);
    } else if (attack.age >= this.shortestNote) {
      this.latency = attack.age + (this.framesLeft - used) / this.rate;
      this.expression.begin(estimator.pitch, this.pending !== 'plucked', attack.peak);
      this.pending = undefined;
    }
  }

  /** Ends the sounding note. */
  release(): void {
    this.estimator.release();
    this.pending = undefined;
    this.expression.end();
  }
}
