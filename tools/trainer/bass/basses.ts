// What the tracker learns from: basses that are recorded, restrung, from soundfonts or modelled, noises, and real parts.
import { resample } from '../../../processor/dsp/resampler';
import type { Scene } from '../../../processor/loss-and-targets/scene';
import { pluckString } from '../../../processor/synth/string-model';
import { range } from '../../../util/arrays';
import type { Random } from '../../../util/random';
import { type Entry, listCorpus, readRecording } from '../../corpus/corpus';
import { cutSample, LEAD_IN, SAMPLE_RATE, type SampleSet, tuneSet } from '../sample';
import { SOUNDFONTS, soundfontSet } from '../soundfont';
import { readPart } from './real-parts';
import { restring } from './restring';

export interface Basses {
  readonly recorded: readonly SampleSet[];
  readonly restrung: readonly SampleSet[];
  readonly sampled: readonly SampleSet[];
  readonly modelled: readonly SampleSet[];
  readonly deadNotes: SampleSet;
  readonly fingerNoises: SampleSet;
  readonly parts: readonly Scene[];
}

/** Acoustic, fingered, picked, fretless and two slapped basses. */
const BASS_PROGRAMS = range(32, 37);
/** Clean and muted electric guitars, which stand in for the top of the neck. */
const GUITAR_PROGRAMS = [26, 27, 28];
const MODELLED_BASSES = 30;
const RESTRINGINGS = 3;
const OPEN_STRINGS = [23, 28, 33, 38, 43, 48];

/** The entries whose names match, and hold none of the words that are left out. */
function chooseEntries(corpus: string, names: RegExp, leftOut: readonly string[]): Entry[] {
  const entries = listCorpus(corpus);
  const unknown = leftOut.find((word) => !entries.some(({ name }) => name.includes(word)));
  if (unknown) throw new Error(`no recording in ${corpus} is named like "${unknown}"`);
  return entries.filter(({ name }) => names.test(name) && !leftOut.some((word) => name.includes(word)));
}

export async function recordedBasses(corpus: string, leftOut: readonly string[]): Promise<SampleSet[]> {
  const sets: SampleSet[] = [];
  for (const entry of chooseEntries(corpus, /^(hard-)?notes\//, leftOut)) {
    const { samples, rate, labels } = await readRecording(corpus, entry);
    const audio = resample(samples, rate, SAMPLE_RATE);
    sets.push(tuneSet(labels.map(({ onset, offset, pitch }) => cutSample(audio, onset - LEAD_IN, offset, pitch))));
  }
  return sets;
}

/** A recording of noises has one in each second, from the first half second on. Their pitch is nominal. */
async function recordedNoises(corpus: string, entries: readonly Entry[]): Promise<SampleSet> {
  const noises = [];
  for (const entry of entries) {
    const { samples, rate } = await readRecording(corpus, entry);
    const audio = resample(samples, rate, SAMPLE_RATE);
    const seconds = range(0, Math.round(samples.length / rate) - 2);
    noises.push(...seconds.map((second) => cutSample(audio, second + 0.5 - LEAD_IN, second + 1.4, 0)));
  }
  return noises.filter((noise) => noise !== undefined);
}

/** Of the real parts, only those that `played/` lists again have a licence that allows training. */
async function realParts(corpus: string, leftOut: readonly string[]): Promise<Scene[]> {
  const names = new Set(listCorpus(corpus).map(({ name }) => name));
  const entries = chooseEntries(corpus, /^real\//, leftOut).filter(({ name }) =>
    names.has(name.replace('real', 'played')),
  );
  return Promise.all(entries.map((entry) => readPart(corpus, entry)));
}

function sampledBasses(): SampleSet[] {
  return SOUNDFONTS.flatMap((font) =>
    [...BASS_PROGRAMS, ...GUITAR_PROGRAMS].map((program) => {
      const pitches = BASS_PROGRAMS.includes(program) ? range(26, 62) : range(40, 76);
      const notes = pitches.map((pitch) => ({ pitch, velocity: pitch % 2 ? 120 : 75 }));
      return soundfontSet({ font, program, notes, length: 2 });
    }),
  );
}

/** The hand and the pickup stay where they are, so their shares of the string grow with the fret. */
function modelledBass(random: Random): SampleSet {
  const pluck = random.between(0.07, 0.3);
  const pickup = random.between(0.05, 0.26);
  const decay = random.logBetween(0.8, 14);
  const brightDecay = Math.min(decay, random.logBetween(0.06, 3));
  const isThick = random.chance(0.25);
  const stiffness = isThick ? random.logBetween(4e-4, 3e-3) : random.logBetween(2e-5, 4e-4);
  const brightness = isThick ? random.logBetween(60, 400) : random.logBetween(200, 5000);
  const action = random.chance(0.35) ? random.between(0.7, 1.1) : Infinity;
  const struck = random.chance(0.2);
  return tuneSet(
    range(0, 12).map((i) => {
      const pitch = 23 + 4 * i + random.integer(0, 3);
      const reachable = OPEN_STRINGS.filter((open) => open <= pitch && pitch - open <= 14);
      const shortening = 2 ** ((pitch - (random.pick(reachable) ?? pitch - 18)) / 12);
      const sound = pluckString(pitch, 2, SAMPLE_RATE, {
        pluckPosition: Math.min(0.6, pluck * shortening * random.between(0.85, 1.15)),
        pickupPosition: Math.min(0.44, pickup * shortening),
        stiffness: stiffness * shortening * random.logBetween(0.6, 1.6),
        brightness: brightness * random.logBetween(0.7, 1.4),
        decay,
        brightDecay,
        struck,
        action: action * random.logBetween(0.85, 1.4),
      });
      return cutSample(sound, 0, 2, pitch);
    }),
  );
}

export async function gatherBasses(corpus: string, leftOut: readonly string[], random: Random): Promise<Basses> {
  const usable = (sets: SampleSet[]): SampleSet[] => sets.filter((set) => set.length > 0);
  const recorded = usable(await recordedBasses(corpus, leftOut));
  return {
    recorded,
    restrung: usable(range(1, RESTRINGINGS).flatMap(() => recorded.map((set) => restring(set, random)))),
    sampled: usable(sampledBasses()),
    modelled: usable(range(1, MODELLED_BASSES).map(() => modelledBass(random))),
    deadNotes: await recordedNoises(corpus, chooseEntries(corpus, /^noises\/dead/, leftOut)),
    fingerNoises: await recordedNoises(corpus, chooseEntries(corpus, /^noises\/fingers/, leftOut)),
    parts: await realParts(corpus, leftOut),
  };
}

export function chooseSamples({ recorded, restrung, sampled, modelled }: Basses, random: Random): SampleSet {
  const choice = random.next();
  return random.pick(choice < 0.68 ? recorded : choice < 0.84 ? restrung : choice < 0.95 ? sampled : modelled);
}
