import type { Samples } from '../../../music/units';
import { HOP, HOP_SECONDS, hopsIn } from '../../dsp/analysis-rate';
import type { Probabilities } from '../../networks/live/probabilities';
import type { Rules } from './rules';

/** The weight of the prediction error's first difference. It stresses high frequencies, since a pluck is bright. */
const PRE_EMPHASIS = 9;
/** The energy of a hop at −135 dBFS. Nothing quieter is a transient. */
const SILENCE = 1e-12;
const DENORMAL_GUARD = 1e-30;

/**
 * Says when the network need not run on a hop: it is sure of a note or of silence, and the signal is predicted well
 * by itself one period earlier.
 */
export class FrameSkipper {
  /** The period of the sounding note; 0 in silence. */
  period: Samples = 0;
  private isSteady = false;
  private wasOnset = false;
  private transientHops = 0;
  private hopsSkipped = 0;
  private peakError = 0;
  private peakEnergy = 0;
  private readonly peakDecay: number;

  constructor(private readonly rules: Rules) {
    this.peakDecay = Math.exp(-HOP_SECONDS / rules.frameSkipping.peakTimeConstant);
  }

  /** Call for each hop, which is the end of `signal`, with the network's latest probabilities. */
  shouldSkip(signal: Float32Array, probabilities: Probabilities): boolean {
    const { onset, silence, likeliest } = probabilities;
    const { frameSkipping, unsteadyStride } = this.rules;
    const sure = frameSkipping.probabilityAbove;
    const isSure = silence > sure || probabilities.of(likeliest) > sure;
    const isOnset = onset[likeliest] > sure;
    this.transientHops = isOnset && !this.wasOnset ? 0 : Math.max(0, this.transientHops - 1);
    this.wasOnset = isOnset;
    this.measurePredictionError(signal);

    const isSettled = this.isSteady && onset[likeliest] < unsteadyStride.onsetAbove;
    const { stride } = isSettled ? frameSkipping : unsteadyStride;
    const skips = isSure && this.transientHops === 0 && this.hopsSkipped + 1 < stride;
    this.hopsSkipped = skips ? this.hopsSkipped + 1 : 0;
    return skips;
  }

  /** Through a comb filter at the note's period, with linear interpolation. In silence the error is the signal itself. */
  private measurePredictionError(signal: Float32Array): void {
    const { frameSkipping, unsteadyStride } = this.rules;
    const lag = Math.floor(this.period);
    const farGain = this.period - lag;
    const nearGain = lag > 0 ? 1 - farGain : 0;
    let error = 0;
    let energy = 0;
    let previous = 0;
    for (let first = signal.length - HOP, i = first - 1; i < signal.length; i++) {
      const residual = signal[i] - nearGain * signal[i - lag] - farGain * signal[i - lag - 1];
      if (i >= first) error += residual * residual + PRE_EMPHASIS * (residual - previous) * (residual - previous);
      energy += signal[i] * signal[i];
      previous = residual;
    }
    const threshold =
      frameSkipping.transientRise * this.peakError + frameSkipping.transientAbove * this.peakEnergy + SILENCE;
    if (error > threshold) this.transientHops = hopsIn(frameSkipping.transientHold);
    this.isSteady = lag === 0 || error < unsteadyStride.errorAbove * this.peakEnergy;
    this.peakError = Math.max(error, this.peakDecay * this.peakError, DENORMAL_GUARD);
    this.peakEnergy = Math.max(energy, this.peakDecay * this.peakEnergy, DENORMAL_GUARD);
  }
}
