import type { Hertz } from '../../music/units';
import { lowPassLag } from '../dsp/low-pass-lag';
import type { Patch } from './patch';
import type { Step } from './step';

/** The second section does not ring. */
const SECOND_DAMPING = Math.SQRT2;
const DC_CORNER: Hertz = 6;

class Coefficients {
  gain = 0.5;
  firstFeedback = 0.5;
  secondFeedback = 0.5;
  hardness = 0.5;
  makeUp = 0.5;
  steepness = 0.5;

  copy(other: Coefficients): void {
    this.gain = other.gain;
    this.firstFeedback = other.firstFeedback;
    this.secondFeedback = other.secondFeedback;
    this.hardness = other.hardness;
    this.makeUp = other.makeUp;
    this.steepness = other.steepness;
  }
}

/**
 * A resonant low-pass section, a saturator, and for 24 dB an octave a second section. Each is a state-variable filter by
 * the trapezoidal rule, which stays stable however fast it is swept.
 */
export class Filter {
  corner: Hertz = 0.5;
  /** The RMS of the input. The saturator leaves a signal of this level as loud as it is. */
  level = 0.5;
  /** For `measureLag`. */
  frequency: Hertz = 0.5;
  lag = 0.5;
  private isFresh = true;
  /** At the start of the step, and at its end. */
  private readonly last = new Coefficients();
  private readonly next = new Coefficients();
  private firstBand = 0.5;
  private firstLow = 0.5;
  private secondBand = 0.5;
  private secondLow = 0.5;
  private lastLow = 0.5;
  private lastRoot = 0.5;
  /** The DC that the saturator makes of a lopsided wave. */
  private offset = 0.5;

  constructor(
    private readonly patch: Patch,
    private readonly step: Step,
  ) {}

  reset(): void {
    this.isFresh = true;
    this.firstBand = this.firstLow = this.secondBand = this.secondLow = this.lastLow = this.offset = 0;
    this.lastRoot = 1;
  }

  /** Sets `lag` to the cycles by which a sine of `frequency` comes out late. */
  measureLag(): void {
    const { damping, steepness } = this.patch;
    const ratio = this.frequency / this.corner;
    const first = lowPassLag(ratio, damping.value);
    const second = lowPassLag(ratio, SECOND_DAMPING);
    this.lag = (first + steepness.value * second) / (2 * Math.PI);
  }

  process(buffer: Float64Array): void {
    const { patch, last, next } = this;
    const { samples, voiceRate, duration } = this.step;
    next.gain = Math.tan((Math.PI * this.corner) / voiceRate);
    next.firstFeedback = 1 / (1 + next.gain * (next.gain + patch.damping.value));
    next.secondFeedback = 1 / (1 + next.gain * (next.gain + SECOND_DAMPING));
    next.hardness = (patch.drive.value / this.level) ** 2;
    next.makeUp = Math.sqrt(1 + patch.drive.value ** 2);
    next.steepness = patch.steepness.value;
    if (this.isFresh) last.copy(next);
    let { firstBand, firstLow, secondBand, secondLow, lastLow, lastRoot, offset } = this;
    const blocking = (2 * Math.PI * DC_CORNER * duration) / samples;
    for (let i = 1, perSample = 1 / samples; i <= samples; i++) {
      const share = i * perSample;
      const gain = last.gain + share * (next.gain - last.gain);
      const firstFeedback = last.firstFeedback + share * (next.firstFeedback - last.firstFeedback);
      const band = firstFeedback * (firstBand + gain * (buffer[i - 1] - firstLow));
      const low = firstLow + gain * band;
      firstBand = 2 * band - firstBand;
      firstLow = 2 * low - firstLow;

      // The curve is x / √(1 + h·x²). Its mean from the last sample to this one aliases far less than its value here.
      const root = Math.sqrt(1 + (last.hardness + share * (next.hardness - last.hardness)) * low * low);
      const makeUp = last.makeUp + share * (next.makeUp - last.makeUp);
      const driven = (makeUp * (low + lastLow)) / (root + lastRoot) - offset;
      offset += blocking * (driven - (low + lastLow) / 2);
      lastLow = low;
      lastRoot = root;

      const secondFeedback = last.secondFeedback + share * (next.secondFeedback - last.secondFeedback);
      const steepBand = secondFeedback * (secondBand + gain * (driven - secondLow));
      const steepLow = secondLow + gain * steepBand;
      secondBand = 2 * steepBand - secondBand;
      secondLow = 2 * steepLow - secondLow;
      buffer[i - 1] = driven + (last.steepness + share * (next.steepness - last.steepness)) * (steepLow - driven);
    }
    last.copy(next);
    this.isFresh = false;
    this.firstBand = firstBand;
    this.firstLow = firstLow;
    this.secondBand = secondBand;
    this.secondLow = secondLow;
    this.lastLow = lastLow;
    this.lastRoot = lastRoot;
    this.offset = offset;
  }
}
