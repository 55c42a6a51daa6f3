import { type Fingerprint, signAt } from '../../music/fingerprint';
import type { Samples } from '../../music/units';
import { sigmoid } from '../../util/math';
import { HOP } from '../dsp/analysis-rate';
import { SIGN_STEP } from './band';
import { type BandHistory, RING } from './band-history';
import { RULES } from './rules';

/** Standard deviations of the time, in samples, and of the speed: at first, and what each sign adds. */
const AT_FIRST = { time: 0.7, speed: 0.005 };
const EACH_SIGN = { time: 0.02, speed: 0.00005 };
/** Further off than this, the waveform's slope no longer says which way to go. */
const LARGEST_TIME_VARIANCE = 16;
const LARGEST_DRIFT = 0.025;
/** The probability that a sign is wrong, however clear it is. */
const OUTLIER = 0.004;
/** The logistic curve that is nearest to the normal distribution's. */
const PROBIT_SCALE = 1.7;
/** The evidence against it at which an alignment ends, and that of each change of sign in the take that the input lacks. */
const FATAL_DEFICIT = 30;
const MISSED = { whenCutOff: 6, always: 0.05 };
/** The same audio often falls this far behind, by signs that lie on a zero crossing. */
export const SLIGHT_DEFICIT = 3;
const MOST_SIGNS_PER_HOP = 48;
const WRONG_SIGN = 0.25;

/**
 * The hypothesis that the input is the take from one place on. A Kalman filter for the time and the speed, whose
 * measurements are single signs (assumed-density filtering with a probit likelihood), which also sums their evidence.
 */
export class Alignment {
  isAlive = false;
  /** It is the one that plays, and may change its speed at once. */
  isFollowed = false;
  isGuessed = false;
  /** The next sign, when the input should have it, and the time from there to the one after. */
  place = 0;
  time: Samples = 0.5;
  step: Samples = 0.5;
  beganAt: Samples = 0.5;
  /** In bits: all the evidence; what of it came from a changing sound; and how far it has fallen from its peak, which was at `heldUntil`. */
  score = 0.5;
  proof = 0.5;
  deficit = 0.5;
  heldUntil: Samples = 0.5;
  private likelihood = 0.5;
  private timeVariance = 0.5;
  private covariance = 0.5;
  private stepVariance = 0.5;

  /** The input had the sign at `place` so long ago. */
  begin(place: number, age: Samples, input: BandHistory, isGuessed: boolean): void {
    this.isAlive = true;
    this.isFollowed = false;
    this.isGuessed = isGuessed;
    this.place = place;
    this.time = this.beganAt = this.heldUntil = input.now - age;
    this.step = SIGN_STEP;
    this.score = this.proof = this.deficit = this.covariance = 0;
    this.timeVariance = AT_FIRST.time ** 2;
    this.stepVariance = (AT_FIRST.speed * SIGN_STEP) ** 2;
  }

  isBehind(input: BandHistory): boolean {
    return this.isAlive && this.time < input.now - 1;
  }

  /** Takes in the signs for which there is input, or as many as one hop allows. */
  advance(take: Fingerprint, input: BandHistory): void {
    for (let count = 0; count < MOST_SIGNS_PER_HOP && this.isBehind(input); count++) {
      const index = Math.floor(this.time) & RING;
      const sign = signAt(take, this.place);
      this.correct(input, index, 2 * sign - 1);
      this.weigh(input, (index / HOP) | 0, sign !== signAt(take, this.place - 1));
      this.predict();
    }
  }

  private correct({ samples, noise }: BandHistory, index: number, sign: number): void {
    const { timeVariance, covariance } = this;
    const slope = samples[(index + 1) & RING] - samples[index];
    const value = samples[index] + slope * (this.time - Math.floor(this.time));
    const scale = (sign * PROBIT_SCALE) / Math.sqrt(slope * slope * timeVariance + noise[(index / HOP) | 0]);
    const agreement = sigmoid(value * scale);
    this.likelihood = OUTLIER + (1 - 2 * OUTLIER) * agreement;
    // The first and second derivatives of the log likelihood by the time.
    const pull = ((1 - 2 * OUTLIER) * agreement * (1 - agreement)) / this.likelihood;
    const gradient = pull * slope * scale;
    const curvature = Math.max(0, pull * (pull - 1 + 2 * agreement)) * (slope * scale) ** 2;
    this.time += timeVariance * gradient;
    this.step += covariance * gradient;
    this.timeVariance -= timeVariance * timeVariance * curvature;
    this.covariance -= timeVariance * covariance * curvature;
    this.stepVariance -= covariance * covariance * curvature;
  }

  private weigh({ novelty, isCutOff }: BandHistory, hop: number, takeSounds: boolean): void {
    const missed = !takeSounds ? 0 : isCutOff[hop] ? MISSED.whenCutOff : MISSED.always;
    const evidence = Math.log2(2 * this.likelihood) - missed;
    this.score += evidence;
    this.proof = Math.max(0, this.proof + (evidence > 0 ? novelty[hop] * evidence : evidence));
    this.deficit = Math.max(0, this.deficit - evidence);
    if (this.deficit < SLIGHT_DEFICIT) this.heldUntil = this.time;
    this.isAlive = this.deficit < FATAL_DEFICIT && Math.abs(this.step / SIGN_STEP - 1) < LARGEST_DRIFT;
  }

  private predict(): void {
    if (this.isFollowed && this.likelihood < WRONG_SIGN) {
      const { size, signsAgo } = RULES.speedSteps;
      const variance = (size * SIGN_STEP) ** 2;
      this.stepVariance += variance;
      this.covariance += signsAgo * variance;
      this.timeVariance += signsAgo ** 2 * variance;
    }
    this.place++;
    this.time += this.step;
    if (this.timeVariance > LARGEST_TIME_VARIANCE) return;
    this.timeVariance += 2 * this.covariance + this.stepVariance + EACH_SIGN.time ** 2;
    this.covariance += this.stepVariance;
    this.stepVariance += (EACH_SIGN.speed * SIGN_STEP) ** 2;
  }
}
