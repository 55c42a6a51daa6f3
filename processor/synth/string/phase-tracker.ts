import { frequencyOf } from '../../../music/pitch';
import type { Hertz, Pitch, Samples, Seconds, Semitones } from '../../../music/units';
import { clamp, wrapped } from '../../../util/math';
import { lowPassLag } from '../../dsp/low-pass-lag';
import { LOW_BAND, type StringHistory } from './string-history';

/** A period is looked at in this many points, whatever its length. */
const POINTS = 48;
const COSINES = Float64Array.from({ length: POINTS }, (_, i) => Math.cos((2 * Math.PI * i) / POINTS));
const SINES = Float64Array.from({ length: POINTS }, (_, i) => Math.sin((2 * Math.PI * i) / POINTS));
/** The period is compared with one this much shorter and longer, and moves no farther in one measurement. */
const PROBE: Semitones = 0.25;
const PROBE_RATIO = 2 ** (PROBE / 12);
/** The correlation of one period with the last, above which the string rings steadily. */
const PERIODIC = 0.9;
/** The age, in periods, from which the phase can be measured, and from which the period can. */
const FIRST_PHASE = 0.6;
const FIRST_PERIOD = 1.6;
/** Until this age the attack's noise may hide the period, and the phase of a note that is known is trusted without it. */
const SETTLING_PERIODS = 4;
/** A string that is farther than this from a note is playing another. */
const SAME_NOTE: Semitones = 0.45;
const WIDEST_BEND: Semitones = 5;
/** A fundamental with less than this share of the RMS has no phase to speak of. */
const FAINTEST_FUNDAMENTAL = 0.04;
/** While the period is lost, the pitch returns to the note's with this time constant. */
const RETURN: Seconds = 0.1;
/** The time constants with which a settled note is followed. Faster, the noise of a weak fundamental makes its pitch waver. */
const PHASE_SMOOTHING = { periods: 3, shortest: 0.01 as Seconds };
const PITCH_SMOOTHING: Seconds = 0.012;
const LOWEST: Hertz = 20;
const HIGHEST: Hertz = 2000;

/** Follows the pitch of the string, and the phase of its fundamental, from the note that it is said to play. */
export class PhaseTracker {
  /** Whether the string plays that note, and has been heard for long enough. It stays so until the next note. */
  isKnown = false;
  /** Whether the last measurement found the period. */
  isSteady = false;
  /** Where the string should be, and where it is. */
  expected: Pitch = 0.5;
  pitch: Pitch = 0.5;
  frequency: Hertz = 0.5;
  /** In cycles of a sine, at `position`. */
  phase = 0.5;
  referencePitch: Hertz = 0.5;
  /** In the history's frames: the attack, and the frame that is being rendered. */
  onset: Samples = 0.5;
  position: Samples = 0;
  /** Since the last measurement. */
  elapsed: Seconds = 0.5;
  private isTrusted = false;
  /** For a period that is shorter, the same, and longer. */
  private readonly correlations = new Float64Array(3);
  private measuredPhase = 0.5;
  private fundamentalShare = 0.5;

  constructor(private readonly history: StringHistory) {}

  /** `isTrusted` if the note was heard in this very sound. A take's note may have been edited, and must be found in it first. */
  begin(isTrusted: boolean): void {
    this.isTrusted = isTrusted;
    this.isKnown = this.isSteady = false;
    this.pitch = this.expected;
    this.updateFrequency();
  }

  advance(frames: Samples): void {
    this.position += frames;
    this.phase = wrapped(this.phase + (this.frequency * frames) / this.history.rate);
  }

  measure(): void {
    const { history } = this;
    const age = ((history.frames - this.onset) * this.frequency) / history.rate;
    if (age >= FIRST_PERIOD) this.followPeriod();
    const isSettling = age < SETTLING_PERIODS;
    const isFound = this.isSteady && (this.isKnown || Math.abs(this.pitch - this.expected) < SAME_NOTE);
    if (!isFound && !(this.isTrusted && isSettling && age >= FIRST_PHASE)) return;
    this.measureFundamental();
    if (!(this.fundamentalShare > FAINTEST_FUNDAMENTAL)) return;
    const smoothing = Math.max(PHASE_SMOOTHING.shortest, PHASE_SMOOTHING.periods / this.frequency);
    const weight = this.isKnown && !isSettling ? this.elapsed / smoothing : 1;
    this.phase += weight * wrapped(this.measuredPhase - this.phase);
    this.isKnown = true;
  }

  private updateFrequency(): void {
    this.frequency = clamp(frequencyOf(this.pitch, this.referencePitch), LOWEST, HIGHEST);
  }

  /** A step toward the peak of a parabola through the three correlations. */
  private followPeriod(): void {
    const { correlations, expected } = this;
    this.correlate();
    const rise = correlations[0] - correlations[2];
    const curvature = Math.max(1e-9, 2 * correlations[1] - correlations[0] - correlations[2]);
    const step = clamp(rise / (2 * curvature), -1, 1);
    const isPeriodic = correlations[1] > PERIODIC;
    this.isSteady = isPeriodic && Math.abs(step) < 1;
    const speed = this.elapsed / PITCH_SMOOTHING;
    this.pitch += isPeriodic ? speed * PROBE * step : ((expected - this.pitch) * this.elapsed) / RETURN;
    this.pitch = clamp(this.pitch, expected - WIDEST_BEND, expected + WIDEST_BEND);
    this.updateFrequency();
  }

  /** The last period, or as much of it as has a period of the same note before it. */
  private correlate(): void {
    const { history, correlations } = this;
    const period = history.rate / this.frequency;
    const spacing = Math.min(period, history.frames - this.onset - PROBE_RATIO * period) / POINTS;
    for (let probe = 0, lag = period / PROBE_RATIO; probe < correlations.length; probe++, lag *= PROBE_RATIO) {
      // All three are centred on the same moment, so that a decay favours none.
      const start = (PROBE_RATIO * period - lag) / 2;
      let product = 0;
      let laterEnergy = 1e-30;
      let earlierEnergy = 1e-30;
      for (let i = 0; i < POINTS; i++) {
        const later = history.lowAt(start + i * spacing);
        const earlier = history.lowAt(start + i * spacing + lag);
        product += later * earlier;
        laterEnergy += later * later;
        earlierEnergy += earlier * earlier;
      }
      correlations[probe] = product / Math.sqrt(laterEnergy * earlierEnergy);
    }
  }

  /** One bin of a Fourier transform, over one period or under a triangle of two. Both are deaf to the harmonics. */
  private measureFundamental(): void {
    const { history, frequency } = this;
    const period = history.rate / frequency;
    const count = history.frames - this.onset > 2.3 * period ? 2 * POINTS : POINTS;
    let real = 0;
    let imaginary = 0;
    let energy = 1e-30;
    for (let i = 0; i < count; i++) {
      const sample = history.lowAt((i * period) / POINTS);
      const weighted = count === POINTS ? sample : sample * (1 - Math.abs(i - POINTS) / POINTS);
      real += weighted * COSINES[i % POINTS];
      imaginary += weighted * SINES[i % POINTS];
      energy += weighted * sample;
    }
    const filterLag = lowPassLag(frequency / LOW_BAND, Math.SQRT2);
    const atLastFrame = (Math.atan2(real, -imaginary) + filterLag) / (2 * Math.PI);
    this.measuredPhase = atLastFrame - (history.frames - 1 - this.position) / period;
    this.fundamentalShare = Math.sqrt((2 * (real * real + imaginary * imaginary)) / (POINTS * energy));
  }
}
