// Plays the corpus's real parts to each preset of the built-in synth. docs/figures.md explains the figures.
// usage: synth.ts CORPUS [PRESET...] [ID=VALUE...]
import { frequencyOf } from '../../music/pitch';
import type { Sound } from '../../music/sound-parameters';
import { soundNamed, SOUNDS } from '../../music/sounds';
import { type Decibels, toDecibels } from '../../music/units';
import { peakOf } from '../../processor/dsp/peaks';
import { resample } from '../../processor/dsp/resampler';
import { Spectrum } from '../../processor/dsp/spectrum';
import { rounded } from '../../util/math';
import { largest, mean, median, quantile, smallest } from '../../util/statistics';
import { type Label, listCorpus, readRecording } from '../corpus/corpus';
import * as figures from './sound-figures';
import { tracked } from './synth-rig';

const { RATE, between, levelOf } = figures;
/** A part has a tuning only if it has this many long notes. */
const FEWEST_TUNED = 5;
const E4 = 64;
const FRAME = 2 ** 16;

/** A steady, firm E4. Detuning and the LFO make lines between the harmonics that are no aliases, and are left out. */
const playE4 = tracked(
  new Float32Array(2 * RATE).map((_, i) => 0.3 * Math.sin((2 * Math.PI * frequencyOf(E4) * i) / RATE)),
);

function aliasingOf(sound: Sound): Decibels {
  const steady = { ...sound, osc2Detune: 0, lfoDepth: 0, filterSustain: 100, sustain: 100 };
  const spectrum = new Spectrum(FRAME, FRAME).measure(playE4(steady), 1.2 * RATE);
  const isOctaveDown = sound.osc2Pitch < 0 || sound.subOctave === 1;
  return figures.aliasingOf(spectrum, RATE / FRAME, frequencyOf(isOctaveDown ? E4 - 12 : E4));
}

interface Part {
  readonly bass: Float32Array;
  readonly labels: readonly Label[];
  /** That of the first preset. */
  readonly loudness: Decibels;
  readonly play: (sound: Sound) => Float32Array;
}

function measurePart({ bass, labels, loudness, play }: Part, sound: Sound): Record<string, number[]> {
  const synth = play(sound);
  const levelsIn = (signal: Float32Array): Decibels[] =>
    labels.map(({ onset, offset }) => levelOf(between(signal, onset, offset)));
  const lagAt = ({ onset }: Label): number =>
    1000 * ((figures.attackTimeOf(synth, onset) ?? NaN) - (figures.attackTimeOf(bass, onset) ?? NaN));
  const agreements = labels
    .flatMap((label) => figures.phaseErrorsOf(bass, synth, label))
    .map((error) => (Math.abs(error) < 60 ? 100 : 0));
  const cents = labels
    .map((label) => figures.tuningOf(synth, label) - figures.tuningOf(bass, label))
    .filter(Number.isFinite);
  return {
    lags: labels.map(lagAt).filter(Number.isFinite),
    agreements,
    inPhase: [mean(agreements)],
    weaker: labels.map((label) => (figures.layerGainOf(bass, synth, label) < 0 ? 100 : 0)),
    correlation: [figures.correlationOf(levelsIn(bass), levelsIn(synth))],
    cents: cents.length >= FEWEST_TUNED ? [Math.abs(median(cents))] : [],
    louder: [figures.loudnessOf(synth) - loudness],
    peak: [toDecibels(peakOf(synth, 0, synth.length))],
  };
}

function measure(parts: readonly Part[], sound: Sound): Record<string, number> {
  const measured = parts.map((part) => measurePart(part, sound));
  const all = (name: string): number[] => measured.flatMap((part) => part[name]);
  const row = {
    attacks: all('lags').length,
    lag50: quantile(all('lags'), 0.5),
    lag90: quantile(all('lags'), 0.9),
    inPhase: mean(all('agreements')),
    worstPhase: smallest(all('inPhase')),
    weaker: mean(all('weaker')),
    level: mean(all('correlation')),
    worstLevel: smallest(all('correlation')),
    worstCents: largest(all('cents')),
    louder: mean(all('louder')),
    worstMatch: largest(all('louder').map(Math.abs)),
    peak: largest(all('peak')),
    aliasing: aliasingOf(sound),
  };
  return Object.fromEntries(
    Object.entries(row).map(([name, value]) => [name, rounded(value, /level/i.test(name) ? 3 : 1)]),
  );
}

const [corpus, ...words] = process.argv.slice(2);
if (!corpus) throw new Error('usage: npm run measure:synth -- CORPUS [PRESET...] [ID=VALUE...]');
const names = words.filter((word) => !word.includes('='));
const changes = Object.fromEntries(
  words.filter((word) => word.includes('=')).map((word) => [word.split('=')[0], Number(word.split('=')[1])]),
);
const parts: Part[] = [];
for (const entry of listCorpus(corpus).filter(({ name }) => name.startsWith('real/'))) {
  const { samples, rate, labels } = await readRecording(corpus, entry);
  const bass = resample(samples, rate, RATE);
  const play = tracked(bass);
  parts.push({ bass, labels, play, loudness: figures.loudnessOf(play(SOUNDS[0].sound)) });
}
const chosen = names.length > 0 ? names : SOUNDS.map(({ name }) => name);
console.table(Object.fromEntries(chosen.map((name) => [name, measure(parts, { ...soundNamed(name), ...changes })])));
