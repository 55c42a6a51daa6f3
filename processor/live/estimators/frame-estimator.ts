import type { Settings } from '../../../music/parameters';
import { NO_PITCH } from '../../../music/pitch';
import type { Pitch, Samples, Seconds } from '../../../music/units';
import { ANALYSIS_RATE, hopsIn } from '../../dsp/analysis-rate';
import { History } from '../../dsp/history';
import { EnergyOnset } from '../../dsp/onset/energy-onset';
import { DifferenceCurve } from '../../dsp/period/difference-curve';
import type { Estimator, OnsetKind } from './estimator';
import { LONGEST_LAG, SearchRange } from './search-range';

/** Frames that must agree before a note is sent, and before a sounding note is replaced. */
const VOTES_TO_BEGIN = 2;
const VOTES_TO_CHANGE = 4;
/** In semitones: a sounding note changes only this far from its pitch, so that a pitch between two notes does not flicker. */
const HYSTERESIS = 0.65;
/** Out of silence a note needs an attack this recent. That is what keeps a steady hum from being one. */
const ATTACK_MEMORY = hopsIn(0.3);
const LOST_AFTER = hopsIn(0.15);

/** Makes notes from an estimator that measures the period of one long frame after another. */
export abstract class FrameEstimator implements Estimator {
  pitch: Pitch = NO_PITCH;
  finePitch: Pitch = NO_PITCH;
  delay: Seconds = 0;
  readonly tuning = 0;
  readonly curve = new DifferenceCurve(LONGEST_LAG);
  protected readonly history: History;
  protected readonly energy = new EnergyOnset();
  protected readonly range = new SearchRange();
  private threshold = 0;
  private countdown = 0;
  private candidate: Pitch = NO_PITCH;
  private votes = 0;
  private hopsUnclear = 0;
  private isStruck = false;

  constructor(
    frameLength: Samples,
    private readonly hopsPerFrame: number,
  ) {
    this.history = new History(frameLength);
    this.delay = frameLength / ANALYSIS_RATE;
  }

  /** Fills the curve from the history. */
  protected abstract measure(): void;

  /** Whether the frame that was just measured lies across the start of a note. */
  protected abstract isOnset(): boolean;

  /** The value at the method's dip for a signal that repeats exactly. The threshold k is added to it. */
  protected abstract dipFloor(): number;

  configure(settings: Settings): void {
    this.range.configure(settings);
    this.threshold = settings.threshold;
  }

  process(hop: Float32Array, isGateOpen: boolean): OnsetKind | undefined {
    const { curve, range, energy } = this;
    this.history.push(hop);
    energy.process(hop, isGateOpen);
    if (!isGateOpen || energy.isDamped || this.hopsUnclear > LOST_AFTER) this.release();
    if (!isGateOpen || this.countdown-- > 0) return undefined;
    this.countdown = this.hopsPerFrame - 1;

    curve.length = range.longestLag + 2;
    this.measure();
    curve.normalise();
    curve.chooseDip(range.shortestLag, this.threshold);
    const isOnset = this.isOnset();
    this.isStruck ||= isOnset;
    const measured =
      curve.depth < this.threshold + this.dipFloor() && !isOnset ? range.pitchAt(curve.period) : NO_PITCH;
    this.hopsUnclear = measured === NO_PITCH ? this.hopsUnclear + this.hopsPerFrame : 0;
    this.votes = Math.round(measured) === this.candidate ? this.votes + 1 : 1;
    this.candidate = Math.round(measured);
    return measured === NO_PITCH || energy.isDamped ? undefined : this.decide(measured);
  }

  release(): void {
    this.pitch = this.finePitch = NO_PITCH;
    this.votes = this.hopsUnclear = 0;
    this.isStruck = false;
  }

  private decide(measured: Pitch): OnsetKind | undefined {
    const isSounding = this.pitch !== NO_PITCH;
    const isSame = Math.abs(measured - this.pitch) < HYSTERESIS;
    if (isSame) this.finePitch = measured;
    const isPlucked = isSounding ? this.isStruck : this.energy.hopsSinceAttack < ATTACK_MEMORY;
    const isSlurred = isSounding && !isSame && this.votes >= VOTES_TO_CHANGE;
    if (isPlucked ? this.votes < VOTES_TO_BEGIN : !isSlurred) return undefined;
    this.pitch = this.candidate;
    this.finePitch = measured;
    this.isStruck = false;
    return isPlucked ? 'plucked' : 'slurred';
  }
}
