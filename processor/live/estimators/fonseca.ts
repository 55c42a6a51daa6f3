import type { Settings } from '../../../music/parameters';
import { NO_PITCH } from '../../../music/pitch';
import type { Pitch, Samples, Seconds } from '../../../music/units';
import { ANALYSIS_RATE, HOP, samplesIn } from '../../dsp/analysis-rate';
import { Biquad } from '../../dsp/biquad';
import { History } from '../../dsp/history';
import { EnergyOnset } from '../../dsp/onset/energy-onset';
import { DifferenceCurve } from '../../dsp/period/difference-curve';
import type { Estimator, OnsetKind } from './estimator';
import { LONGEST_LAG, SearchRange } from './search-range';

const HISTORY: Samples = 1024;
/** The energy rises at the first touch of the string. The attack is the first sample above this share of the note's peak. */
const ATTACK_SHARE = 0.6;
/** The starting peak is the largest sample this soon after the attack. */
const PEAK_SEARCH = samplesIn(0.006);
/** Fret noise and the dispersion of the string would keep the second peak from matching the first. */
const BANDWIDTH = 700;
/** A dip above this is not a repetition: the window's difference from silence is 1. */
const UNPITCHED = 0.9;
/** How far a later dip may lie from a multiple of the first, as a share of the period. */
const MULTIPLE_TOLERANCE = 0.15;
const IDLE = -1;

function largestSample(samples: Float32Array, from: number, until: number): number {
  let largest = from;
  for (let i = from; i < Math.min(samples.length, until); i++)
    if (Math.abs(samples[i]) > Math.abs(samples[largest])) largest = i;
  return largest;
}

/** Fonseca (2020): a short window at the first peak of a note, slid along until the peak comes again. */
export class FonsecaEstimator implements Estimator {
  pitch: Pitch = NO_PITCH;
  finePitch: Pitch = NO_PITCH;
  delay: Seconds = 0;
  readonly tuning = 0;
  readonly curve = new DifferenceCurve(LONGEST_LAG);
  private readonly filter = Biquad.lowPass(ANALYSIS_RATE, BANDWIDTH);
  private readonly filtered = new Float32Array(HOP);
  private readonly history = new History(HISTORY);
  private readonly energy = new EnergyOnset();
  private readonly range = new SearchRange();
  private window: Samples = 0;
  private threshold = 0;
  /** Samples since the onset of a note that is not yet decided. */
  private waited: Samples = IDLE;

  configure(settings: Settings): void {
    this.range.configure(settings);
    this.window = samplesIn(settings.window / 1000);
    this.threshold = settings.threshold;
  }

  process(hop: Float32Array, isGateOpen: boolean): OnsetKind | undefined {
    this.filter.process(hop, this.filtered);
    this.history.push(this.filtered);
    this.energy.process(hop, isGateOpen);
    if (!isGateOpen || this.energy.isDamped) this.release();
    else if (this.energy.isAttack) this.waited = 0;
    if (this.waited === IDLE) return undefined;

    this.waited += HOP;
    const attack = this.findAttack();
    const peak = largestSample(this.history.samples, attack, attack + PEAK_SEARCH);
    if (peak + this.range.longestLag + 2 + this.window > HISTORY) return undefined;
    this.delay = (HISTORY - attack) / ANALYSIS_RATE;
    this.release();
    this.measure(peak);
    if (this.curve.depth < UNPITCHED) this.finePitch = this.range.pitchAt(this.meanPeriod());
    this.pitch = Math.round(this.finePitch);
    return this.pitch === NO_PITCH ? undefined : 'plucked';
  }

  release(): void {
    this.pitch = this.finePitch = NO_PITCH;
    this.waited = IDLE;
  }

  private findAttack(): number {
    const { samples } = this.history;
    let attack = Math.max(0, HISTORY - this.waited);
    const threshold = ATTACK_SHARE * Math.abs(samples[largestSample(samples, attack, HISTORY)]);
    while (Math.abs(samples[attack]) < threshold) attack++;
    return attack;
  }

  /** The absolute difference function (eq. 3.16), as a share of the window's own size. */
  private measure(peak: number): void {
    const { curve, window } = this;
    const { samples } = this.history;
    let size = Number.MIN_VALUE;
    for (let i = peak; i < peak + window; i++) size += Math.abs(samples[i]);
    curve.length = this.range.longestLag + 2;
    for (let lag = 0; lag < curve.length; lag++) {
      let difference = 0;
      for (let i = peak; i < peak + window; i++) difference += Math.abs(samples[i] - samples[i + lag]);
      curve.values[lag] = difference / size;
    }
    // The first period differs from all later ones, so no dip reaches 0. The threshold k is added to the deepest.
    curve.chooseDip(this.range.shortestLag, 0);
    curve.chooseDip(this.range.shortestLag, curve.depth + this.threshold);
  }

  /** The mean of τₙ / n over the dips that fit in the buffer (eq. 3.17). */
  private meanPeriod(): Samples {
    const { values, length, period } = this.curve;
    const reach = Math.ceil(MULTIPLE_TOLERANCE * period);
    let total = period;
    let count = 1;
    while (((count + 1) * total) / count + reach < length) {
      const expected = Math.round(((count + 1) * total) / count);
      let bottom = expected;
      for (let lag = expected - reach; lag <= expected + reach; lag++) if (values[lag] < values[bottom]) bottom = lag;
      total += bottom / ++count;
    }
    return total / count;
  }
}
