import type { MidiSink } from '../../music/midi';
import type { Settings } from '../../music/parameters';
import { NO_PITCH } from '../../music/pitch';
import type { Hertz, Seconds } from '../../music/units';
import { HOP_SECONDS } from '../dsp/analysis-rate';
import { ChannelMixer } from '../dsp/channel-mixer';
import { Decimator, type HopListener } from '../dsp/decimator';
import { Gate } from '../dsp/gate';
import { AttackMeter } from '../onset/attack-meter';
import type { Beginning, Estimator } from '../pitch/estimator';
import { createEstimators } from '../pitch/estimators';
import { Expression } from './expression';
import { MidiChannel } from './midi-channel';

/** The longest block that `process` takes. */
export const LONGEST_BLOCK = 128;

/** The live path: audio in, MIDI out, with nothing allocated on the way. */
export class Tracker implements HopListener {
  readonly gate = new Gate();
  readonly channel: MidiChannel;
  /** The last block as one channel, for a recorder or a meter. */
  readonly mono = new Float32Array(LONGEST_BLOCK);
  estimator: Estimator;
  /** For the last note, the time from its attack to the end of the block that sent it. */
  latency: Seconds = 0;
  private readonly estimators = createEstimators();
  private readonly mixer = new ChannelMixer(LONGEST_BLOCK);
  private readonly decimator: Decimator;
  private readonly filtered = new Float32Array(LONGEST_BLOCK);
  private readonly attack = new AttackMeter();
  private readonly expression: Expression;
  private blockLength = 0;
  private shortestNote: Seconds = 0;
  /** A note that is decided, but not yet old enough to be sent. */
  private waiting: Beginning | undefined;

  constructor(
    private readonly rate: Hertz,
    settings: Settings,
    sink: MidiSink,
  ) {
    this.decimator = new Decimator(rate);
    this.channel = new MidiChannel(sink);
    this.expression = new Expression(this.channel);
    this.estimator = this.estimators[0];
    this.configure(settings);
  }

  /** Safe at any time, also while a note sounds. */
  configure(settings: Settings): void {
    if (this.estimators[settings.estimator] !== this.estimator) this.release();
    this.estimator = this.estimators[settings.estimator];
    this.estimator.configure(settings);
    this.gate.setThreshold(settings.gate);
    this.expression.configure(settings);
    this.shortestNote = settings.shortestNote / 1000;
  }

  process(channels: readonly Float32Array[], start: number, end: number): void {
    this.blockLength = end - start;
    this.mixer.mix(channels, start, end, this.mono);
    this.filtered.set(this.mono);
    this.decimator.process(this.filtered, this.blockLength, this);
  }

  hearHop(hop: Float32Array, used: number): void {
    const { estimator, gate, attack } = this;
    gate.hear(hop);
    attack.hear(hop);
    attack.age += HOP_SECONDS;
    const beginning = estimator.hear(hop, gate.isOpen);
    if (beginning) {
      attack.measure(estimator.delay);
      if (this.waiting !== 'plucked') this.waiting = beginning;
    }
    if (estimator.pitch === NO_PITCH) {
      this.waiting = undefined;
      this.expression.end();
    } else if (!this.waiting) {
      this.expression.follow(estimator, gate);
    } else if (attack.age >= this.shortestNote) {
      this.latency = attack.age + (this.blockLength - used) / this.rate;
      this.expression.begin(estimator.pitch, this.waiting !== 'plucked', attack.peak);
      this.waiting = undefined;
    }
  }

  /** Ends the sounding note. */
  release(): void {
    this.estimator.release();
    this.waiting = undefined;
    this.expression.end();
  }
}
