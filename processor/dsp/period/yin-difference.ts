import type { Samples } from '../../../music/units';
import { Correlator } from '../correlator';
import type { DifferenceCurve } from './difference-curve';

/** The difference function of YIN (de Cheveigné and Kawahara 2002, steps 1 and 2), looking back from a window. */
export class YinDifference {
  private readonly correlator: Correlator;

  /** `span` is the longest window together with the longest lag. */
  constructor(span: Samples) {
    this.correlator = new Correlator(2 ** Math.ceil(Math.log2(span)));
  }

  /** Fills `curve`, up to its length, from the `window` samples before `end` and those that came before them. */
  measure(signal: Float32Array, end: number, window: Samples, curve: DifferenceCurve): void {
    const { correlations } = this.correlator;
    const start = end - window;
    const longestLag = curve.length - 1;
    this.correlator.correlate(signal, start, window, start - longestLag, longestLag + window);
    let energy = 0;
    for (let i = start; i < end; i++) energy += signal[i] * signal[i];
    let earlier = energy;
    curve.values[0] = 0;
    for (let lag = 1; lag <= longestLag; lag++) {
      earlier += signal[start - lag] ** 2 - signal[end - lag] ** 2;
      curve.values[lag] = Math.max(0, energy + earlier - 2 * correlations[2 * (longestLag - lag) + 1]);
    }
  }
}
