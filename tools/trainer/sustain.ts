// Lets a recorded note that was cut short ring on, by looping its last few periods.
import { frequencyOf } from '../../music/pitch';
import type { Seconds } from '../../music/units';
import { bestCorrelation } from '../../processor/dsp/repetition';
import { minBy, range } from '../../util/arrays';
import { clamp } from '../../util/math';
import { peakOf, rmsOf } from './effects';
import { LEAD_IN, type Sample, SAMPLE_RATE } from './sample';

const LENGTH: Seconds = 2;
const LOOP: Seconds = 0.09;
/** A note must have lasted this long, and be this loud still. Its last moments may already be damped. */
const SHORTEST: Seconds = 0.4;
const FAINTEST = 0.06;
const DAMPED: Seconds = 0.03;
/** What a loop may leave of the level, and how well it must join. */
const DECAYS = { fastest: 0.85, slowest: 0.98 };
const SEAMLESS = 0.9;

export function sustained(sample: Sample): Sample {
  if (sample.length < SHORTEST || sample.length > LENGTH / 2) return sample;
  const period = SAMPLE_RATE / frequencyOf(sample.pitch + sample.tuning);
  const end = Math.round((LEAD_IN + sample.length - DAMPED) * SAMPLE_RATE);
  const nominal = Math.round(period * Math.round((LOOP * SAMPLE_RATE) / period));
  const fitOf = (lag: number): number => bestCorrelation(sample.sound, end - 2 * lag, Math.round(2 * period), [lag]);
  const reach = Math.round(Math.min(period / 2, 0.015 * nominal));
  const loop = minBy(range(nominal - reach, nominal + reach), (lag) => -fitOf(lag));
  const [earlier, last] = [2, 1].map((back) => sample.sound.subarray(end - back * loop, end - (back - 1) * loop));
  if (fitOf(loop) < SEAMLESS || peakOf(last) < FAINTEST) return sample;

  const fall = rmsOf(last) / rmsOf(earlier);
  const decay = clamp(fall, DECAYS.fastest, DECAYS.slowest);
  const sound = new Float32Array((LEAD_IN + LENGTH) * SAMPLE_RATE);
  sound.set(sample.sound.subarray(0, end - loop));
  // Each round fades into the sound that led up to its own start, and so joins the next.
  for (let at = end - loop, gain = 1; at < sound.length; gain *= decay) {
    for (let i = 0; i < loop && at < sound.length; i++, at++)
      sound[at] = gain * (last[i] + (i / loop) * (decay * earlier[i] - last[i]));
  }
  const life = (loop / SAMPLE_RATE) * (Math.log(FAINTEST / 2 / peakOf(last)) / Math.log(decay));
  return { ...sample, sound, length: Math.min(LENGTH, sample.length + life) };
}
