// What happens to a sound between the string and the plugin: tone controls, amplifiers, rooms and noise.
import { type Decibels, type Hertz, type Seconds, toAmplitude } from '../../music/units';
import { ANALYSIS_RATE, samplesIn } from '../../processor/dsp/analysis-rate';
import { Biquad } from '../../processor/dsp/biquad';
import type { Random } from '../../util/random';

export function peakOf(sound: Float32Array): number {
  let peak = 0;
  for (let i = 0; i < sound.length; i++) peak = Math.max(peak, Math.abs(sound[i]));
  return peak;
}

export function setPeak(sound: Float32Array, level: Decibels): void {
  const gain = toAmplitude(level) / (peakOf(sound) + 1e-12);
  for (let i = 0; i < sound.length; i++) sound[i] *= gain;
}

/** Never 0, so that it can divide. */
export function rmsOf(sound: Float32Array): number {
  let energy = 1e-12;
  for (let i = 0; i < sound.length; i++) energy += sound[i] * sound[i];
  return Math.sqrt(energy / sound.length);
}

export function addSound(sound: Float32Array, added: Float32Array, gain: number): void {
  for (let i = 0; i < sound.length; i++) sound[i] += gain * added[i];
}

/** Random peaks and dips between two frequencies. */
export function equalise(sound: Float32Array, lowest: Hertz, highest: Hertz, random: Random): void {
  for (let bands = random.integer(1, 3); bands > 0; bands--) {
    const centre = random.logBetween(lowest, highest);
    Biquad.peak(ANALYSIS_RATE, centre, random.logBetween(0.4, 2), random.between(-12, 12)).process(sound);
  }
}

/** Adds the sound to itself a little later, as a second pickup or a near wall does. */
export function echo(sound: Float32Array, delay: Seconds, gain: number): void {
  const lag = Math.max(1, samplesIn(delay));
  for (let i = sound.length - 1; i >= lag; i--) sound[i] += gain * sound[i - lag];
}

/** A room of damped echoing delay lines. `wet` is its level against the direct sound. */
export function reverberate(sound: Float32Array, decay: Seconds, wet: number, random: Random): void {
  const lines = 6;
  const dry = sound.slice();
  const line = new Float32Array(sound.length);
  for (let count = 0; count < lines; count++) {
    const lag = samplesIn(random.between(0.011, 0.06));
    const feedback = (count % 2 ? -1 : 1) * 0.001 ** (lag / ANALYSIS_RATE / decay);
    const gain = wet * Math.sqrt((1 - feedback ** 2) / lines);
    line.fill(0);
    for (let i = lag + 1; i < sound.length; i++) {
      line[i] = dry[i - lag] + feedback * (0.85 * line[i - lag] + 0.15 * line[i - lag - 1]);
      sound[i] += gain * line[i];
    }
  }
}

/** A soft clipper, lopsided as pickups and valves are. */
export function overdrive(sound: Float32Array, drive: number, bias: number): void {
  const gain = drive / (peakOf(sound) + 1e-12);
  const rest = bias / Math.sqrt(1 + bias * bias);
  for (let i = 0; i < sound.length; i++) {
    const x = gain * sound[i] + bias;
    sound[i] = x / Math.sqrt(1 + x * x) - rest;
  }
}

/** Divides the sound by a function of its level, which is followed with two time constants. */
function reduceGain(
  sound: Float32Array,
  attack: Seconds,
  release: Seconds,
  reductionAt: (level: number) => number,
): void {
  const [rise, fall] = [1 / (ANALYSIS_RATE * attack), 1 / (ANALYSIS_RATE * release)];
  let level = 0;
  for (let i = 0; i < sound.length; i++) {
    const size = Math.abs(sound[i]);
    level += (size - level) * (size > level ? rise : fall);
    sound[i] /= reductionAt(level);
  }
}

export function compress(sound: Float32Array, random: Random): void {
  const threshold = peakOf(sound) * random.logBetween(0.05, 0.4) + 1e-12;
  const [attack, release] = [random.logBetween(0.001, 0.03), random.logBetween(0.05, 0.3)];
  reduceGain(sound, attack, release, (level) => Math.sqrt(1 + level / threshold));
}

/** A compressor with a ratio of about ten, which leaves an attack hardly louder than the note before it. */
export function limit(sound: Float32Array, depth: number, random: Random): void {
  const threshold = peakOf(sound) / depth + 1e-12;
  const [attack, release] = [random.logBetween(0.0003, 0.01), random.logBetween(0.03, 0.25)];
  reduceGain(sound, attack, release, (level) => Math.sqrt(1 + (level / threshold) ** 2));
}

/** Adds the sound to itself through one or two delays that swing, and so detune it by up to 35 cents. */
export function chorus(sound: Float32Array, random: Random): void {
  const dry = sound.slice();
  for (let voices = random.pick([1, 1, 1, 2]); voices > 0; voices--) {
    const step = (2 * Math.PI * random.logBetween(0.3, 3)) / ANALYSIS_RATE;
    const delay = samplesIn(random.between(0.004, 0.028));
    const depth = Math.min(0.8 * delay, random.logBetween(0.004, 0.02) / step);
    const [gain, phase] = [random.between(0.4, 1), random.between(0, 2 * Math.PI)];
    for (let i = 2 * delay; i < sound.length; i++) {
      const at = i - delay + depth * Math.sin(phase + step * i);
      const whole = Math.floor(at);
      sound[i] += gain * (dry[whole] + (at - whole) * (dry[whole + 1] - dry[whole]));
    }
  }
}

export function addHiss(sound: Float32Array, level: Decibels, random: Random): void {
  const smoothing = random.chance(0.6) ? 1 : random.logBetween(0.02, 0.5);
  const gain = toAmplitude(level) * Math.sqrt((12 * (2 - smoothing)) / smoothing);
  let noise = 0;
  for (let i = 0; i < sound.length; i++) {
    noise += (random.next() - 0.5 - noise) * smoothing;
    sound[i] += gain * noise;
  }
}

/** Mains hum with a random set of harmonics, from `start` on. `level` is its peak. */
export function addHum(sound: Float32Array, level: Decibels, start: Seconds, random: Random): void {
  const cycle = new Float32Array(1024);
  const slope = random.between(0.3, 2);
  for (let harmonic = 1, last = random.pick([3, 5, 7, 12, 25]); harmonic <= last; harmonic++) {
    const gain = random.logBetween(0.15, 1) / harmonic ** slope;
    const phase = random.between(0, 2 * Math.PI);
    for (let i = 0; i < cycle.length; i++)
      cycle[i] += gain * Math.sin((2 * Math.PI * harmonic * i) / cycle.length + phase);
  }
  setPeak(cycle, level);
  const step = ((random.pick([50, 60]) + random.bell(0.1)) * cycle.length) / ANALYSIS_RATE;
  for (let i = samplesIn(start); i < sound.length; i++) sound[i] += cycle[Math.floor(i * step) % cycle.length];
}

/** A metronome's beep, or with a low frequency and a short time constant the pop of a lead. */
export function addPing(sound: Float32Array, at: Seconds, frequency: Hertz, decay: Seconds, level: number): void {
  for (let first = samplesIn(at), i = first; i < Math.min(sound.length, first + samplesIn(10 * decay)); i++) {
    const age = (i - first) / ANALYSIS_RATE;
    sound[i] += level * Math.exp(-age / decay) * Math.cos(2 * Math.PI * frequency * age);
  }
}

/** A burst of noise in a band: a thump, a click or a scrape, by its frequency and length. */
export function addKnock(
  sound: Float32Array,
  at: Seconds,
  centre: Hertz,
  length: Seconds,
  level: number,
  random: Random,
): void {
  const start = Math.max(0, samplesIn(at));
  const knock = new Float32Array(samplesIn(5 * length + 0.03));
  const fall = Math.exp(-1 / (length * ANALYSIS_RATE));
  for (let i = 0, envelope = 1; i < knock.length; i++, envelope *= fall) knock[i] = envelope * (random.next() - 0.5);
  Biquad.lowPass(ANALYSIS_RATE, centre, random.between(0.6, 1.6)).process(knock);
  Biquad.highPass(ANALYSIS_RATE, centre / 4).process(knock);
  const gain = level / peakOf(knock);
  for (let i = 0; i < Math.min(knock.length, sound.length - start); i++) sound[start + i] += gain * knock[i];
}
