import type { Samples, Semitones } from '../../../music/units';

const TWO_PI = 2 * Math.PI;
/** Two are measured, since the pickup's position may make either one weak. */
const LOW_PARTIALS = 2;

/**
 * How much sharper a note's `period` is than its lowest partials, over the three periods that end `signal`.
 * A stiff string's upper partials are sharp and pull the period with them, on some basses by a quarter of a semitone.
 *
 * Each partial's frequency comes from its phase advance between two windows that lie one period apart.
 */
export function inharmonicityOf(signal: Float32Array, period: Samples): Semitones {
  const lag = Math.round(period);
  const start = signal.length - 3 * lag;
  let totalWeight = 1e-30;
  let weightedRatio = 0;
  for (let partial = 1; partial <= LOW_PARTIALS; partial++) {
    const omega = (TWO_PI * partial) / period;
    const stepRe = Math.cos(omega);
    const stepIm = -Math.sin(omega);
    let earlyRe = 0;
    let earlyIm = 0;
    let lateRe = 0;
    let lateIm = 0;
    // A triangular window of two periods has a double zero at each of the other partials.
    for (let i = 0, re = 1, im = 0; i < 2 * lag; i++) {
      const window = Math.min(i + 0.5, 2 * lag - i - 0.5);
      const early = window * signal[start + i];
      const late = window * signal[start + lag + i];
      earlyRe += re * early;
      earlyIm += im * early;
      lateRe += re * late;
      lateIm += im * late;
      const nextRe = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = nextRe;
    }
    const crossRe = lateRe * earlyRe + lateIm * earlyIm;
    const crossIm = lateIm * earlyRe - lateRe * earlyIm;
    const power = Math.sqrt(crossRe * crossRe + crossIm * crossIm);
    weightedRatio += power * ((Math.atan2(crossIm, crossRe) + TWO_PI * partial) / (omega * lag));
    totalWeight += power;
  }
  return weightedRatio > 0 ? -12 * Math.log2(weightedRatio / totalWeight) : 0;
}
