import type { Settings } from '../../../music/parameters';
import { CONCERT_PITCH, frequencyOf, NO_PITCH, pitchOf } from '../../../music/pitch';
import type { Hertz, Pitch, Samples, Seconds, Semitones } from '../../../music/units';
import { ANALYSIS_RATE, HOP, hopsIn, samplesIn } from '../../dsp/analysis-rate';
import { CombinedDifference } from '../../dsp/period/combined-difference';
import { DifferenceCurve } from '../../dsp/period/difference-curve';
import type { Rules } from './rules';

/** A frame fits a transform of the usual size, unless a low note needs the longest for its fewest periods. */
const USUAL_HALF: Samples = 256;
const LONGEST_HALF: Samples = 512;
const FEWEST_PERIODS = 3;
/** 800 Hz, above the highest note. */
const SHORTEST_LAG: Samples = 15;
/** Between measurements, until they settle. */
const INTERVAL = hopsIn(0.016);
/** A measurement farther than this from the note is another note, and not this one's fine pitch. */
const WIDEST_DEVIATION: Semitones = 1.5;

/** Measures the sounding note with Montorio's combined difference function, on a frame of whole periods. */
export class FinePitch {
  readonly curve = new DifferenceCurve(LONGEST_HALF);
  /** The last measurement whose dip reached k and that lay near the note, or `NO_PITCH` if there is none yet. */
  pitch: Pitch = NO_PITCH;
  /** Whether the last measurement agreed with the one before, which those of a slide do not. */
  isSettled = false;
  /** The period that is expected. */
  period: Samples = 0;
  private readonly difference = new CombinedDifference(LONGEST_HALF);
  private frame: Samples = 0;
  private countdown = 0;
  private settledInterval = 0;
  private alpha = 0;
  private threshold = 0;
  private reference: Hertz = CONCERT_PITCH;

  constructor(private readonly rules: Rules) {}

  configure({ alpha, threshold, referencePitch, bend }: Settings): void {
    const { withBend, withoutBend } = this.rules.settledInterval;
    this.alpha = alpha;
    this.threshold = threshold;
    this.reference = referencePitch;
    this.settledInterval = hopsIn(bend ? withBend : withoutBend);
  }

  /** Begins a note that is `age` old. If it has an attack, the first measurement waits for a whole frame after that. */
  start(expected: Pitch, age: Seconds, hasAttack: boolean): void {
    this.pitch = NO_PITCH;
    this.fitFrame(expected);
    const wait = samplesIn(this.rules.attackBlanking.duration) + this.frame - samplesIn(age);
    this.countdown = hasAttack ? Math.ceil(wait / HOP) : 0;
  }

  /**
   * Call for each hop of a note. Measures the end of `signal` when that is due, and returns whether `pitch` is new.
   * `isUnbiased` leaves out the circular function, which pulls the result toward the expected period.
   */
  update(signal: Float32Array, note: Pitch, isUnbiased: boolean): boolean {
    if (--this.countdown > 0) return false;
    const { curve } = this;
    curve.length = this.frame / 2;
    this.difference.measure(signal, signal.length, this.frame / 2, isUnbiased ? 1 : this.alpha, curve);
    curve.normalise();
    curve.chooseDip(SHORTEST_LAG, this.threshold);
    const measured = pitchOf(ANALYSIS_RATE / curve.period, this.reference);

    const isValid = curve.depth < this.threshold && Math.abs(measured - note) < WIDEST_DEVIATION;
    this.isSettled = isValid && Math.abs(measured - this.pitch) < this.rules.settledInterval.within;
    this.countdown = this.isSettled ? this.settledInterval : INTERVAL;
    if (!isValid) return false;
    this.pitch = measured;
    this.fitFrame(measured);
    return true;
  }

  /** With a whole number of periods, the circular function wraps around without a discontinuity. */
  private fitFrame(pitch: Pitch): void {
    const period = (this.period = ANALYSIS_RATE / frequencyOf(pitch, this.reference));
    const periods = Math.max(FEWEST_PERIODS, Math.floor((2 * USUAL_HALF) / period));
    this.frame = 2 * Math.min(LONGEST_HALF, Math.floor((periods * period) / 2));
  }
}
