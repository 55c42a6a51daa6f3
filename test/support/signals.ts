// Test signals, all from the string model or from sines.
import { frequencyOf } from '../../music/pitch';
import { resample } from '../../processor/dsp/resampler';
import { pluckString } from '../../processor/synth/string-model';
import { range } from '../../util/arrays';
import { Random } from '../../util/random';

export const RATE = 48_000;
export const OPEN_STRINGS = [
  { name: 'E', pitch: 28 },
  { name: 'A', pitch: 33 },
  { name: 'D', pitch: 38 },
  { name: 'G', pitch: 43 },
];
export const RIFF = [33, 33, 45, 43, 40, 28].map((pitch, i) => ({ at: 0.2 + 0.3 * i, pitch, length: 0.25 }));
export const pitchesOf = (notes) => notes.map(({ pitch }) => pitch);

const MODEL_RATE = 24_000;
const DAMPING = 0.01;
const plucks = new Map();

/** Each note is `{ at, pitch, length, level, bend }`, where `bend` gives semitones for the note's age. */
export function render(notes, { rate = RATE, tail = 0.3, string = {} } = {}) {
  const end = Math.max(...notes.map(({ at, length = 0.25 }) => at + length));
  const sound = new Float32Array(Math.round((end + tail) * MODEL_RATE));
  for (const { at, pitch, length = 0.25, level = 0.4, bend } of notes) {
    const key = JSON.stringify([pitch, length, string]);
    if (!plucks.has(key)) plucks.set(key, pluckString(pitch, 1.5 * length + 0.02, MODEL_RATE, string));
    const pluck = plucks.get(key);
    for (let i = 0, read = 0; i < (length + DAMPING) * MODEL_RATE; i++) {
      const sample = pluck[Math.floor(read)] + (read % 1) * (pluck[Math.floor(read) + 1] - pluck[Math.floor(read)]);
      sound[Math.round(at * MODEL_RATE) + i] += level * sample * Math.min(1, 1 + (length - i / MODEL_RATE) / DAMPING);
      read += 2 ** ((bend?.(i / MODEL_RATE) ?? 0) / 12);
    }
  }
  return resample(sound, MODEL_RATE, rate);
}

/** Notes of steady partials, as `[multiple, amplitude]`, that die away at `decay` a second. */
export function renderPartials(notes, partials, { rate = 12_000, decay = 3, attack = 0.003 } = {}) {
  const sound = new Float32Array(Math.round((Math.max(...notes.map(({ at, length }) => at + length)) + 0.3) * rate));
  for (const { at, pitch, length, level = 0.15 } of notes) {
    for (let i = 0; i < length * rate; i++) {
      const age = i / rate;
      const envelope = level * Math.min(1, age / attack, (length - age) / 0.02) * Math.exp(-decay * age);
      for (const [multiple, amplitude] of partials) {
        const frequency = multiple * frequencyOf(pitch);
        if (frequency < 0.45 * rate)
          sound[Math.round(at * rate) + i] += envelope * amplitude * Math.sin(2 * Math.PI * frequency * age);
      }
    }
  }
  return sound;
}

export function sine(frequency, seconds, rate = RATE, level = 0.5) {
  return new Float32Array(Math.round(seconds * rate)).map(
    (_, i) => level * Math.sin((2 * Math.PI * frequency * i) / rate),
  );
}

export function noise(length, level, seed = 1) {
  const random = new Random(seed);
  return new Float32Array(length).map(() => level * random.between(-1, 1));
}

/** Mains hum with its odd harmonics, and hiss. */
export function hum(mains, seconds, level) {
  const parts = [
    sine(mains, seconds, RATE, level),
    sine(3 * mains, seconds, RATE, level / 3),
    sine(5 * mains, seconds, RATE, level / 6),
  ];
  return noise(parts[0].length, level / 20).map((hiss, i) => hiss + parts[0][i] + parts[1][i] + parts[2][i]);
}

/** The amplitude of one frequency in a signal. */
export function amplitudeAt(signal, frequency, rate) {
  let [real, imaginary] = [0, 0];
  signal.forEach((sample, i) => {
    const windowed = sample * (1 - Math.cos((2 * Math.PI * i) / signal.length));
    real += windowed * Math.cos((2 * Math.PI * frequency * i) / rate);
    imaginary += windowed * Math.sin((2 * Math.PI * frequency * i) / rate);
  });
  return (2 * Math.hypot(real, imaginary)) / signal.length;
}

export const hopsOf = (audio) =>
  range(0, Math.floor(audio.length / 32) - 1).map((i) => audio.subarray(32 * i, 32 * i + 32));
