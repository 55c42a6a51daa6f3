import type { Samples, Semitones } from '../../../music/units';

const TURN = 2 * Math.PI;
/** Either may be weak, by where the pickup lies. */
const LOW_PARTIALS = 2;

/**
 * How much sharper a note's `period` is than its lowest partials, over the three periods that end `signal`.
 * A stiff string's upper partials are sharp and draw the period with them, on some basses by a quarter of a semitone.
 */
export function stretchOf(signal: Float32Array, period: Samples): Semitones {
  const lag = Math.round(period);
  const start = signal.length - 3 * lag;
  let weight = 1e-30;
  let ratio = 0;
  for (let partial = 1; partial <= LOW_PARTIALS; partial++) {
    const speed = (TURN * partial) / period;
    let earlyX = 0;
    let earlyY = 0;
    let lateX = 0;
    let lateY = 0;
    const stepX = Math.cos(speed);
    const stepY = -Math.sin(speed);
    // A triangle of two periods has a double zero at each of the other partials.
    for (let i = 0, x = 1, y = 0; i < 2 * lag; i++) {
      const height = Math.min(i + 0.5, 2 * lag - i - 0.5);
      const early = height * signal[start + i];
      const late = height * signal[start + lag + i];
      earlyX += x * early;
      earlyY += y * early;
      lateX += x * late;
      lateY += y * late;
      const turned = x * stepX - y * stepY;
      y = x * stepY + y * stepX;
      x = turned;
    }
    const along = lateX * earlyX + lateY * earlyY;
    const across = lateY * earlyX - lateX * earlyY;
    const power = Math.sqrt(along * along + across * across);
    ratio += power * ((Math.atan2(across, along) + TURN * partial) / (speed * lag));
    weight += power;
  }
  return ratio > 0 ? -12 * Math.log2(ratio / weight) : 0;
}
