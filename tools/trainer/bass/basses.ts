// What the tracker learns from: basses that are recorded, restrung, from soundfonts or modelled, noises, and real parts.
import { resample } from '../../../processor/dsp/resampler';
import { pluckString } from '../../../processor/synth/string-model';
import { range } from '../../../util/arrays';
import type { Random } from '../../../util/random';
import type { Selection } from '../recipe';
import { gatherResponses, type Responses } from '../responses';
import { cutSample, LEAD_IN, SAMPLE_RATE, type SampleSet, tuneSet } from '../sample';
import { named, readSelection, readSounds } from '../selections';
import { SOUNDFONTS, soundfontSet } from '../soundfont';
import { sustained } from '../sustain';
import { type RealPart, realPartOf } from './real-parts';
import { restring } from './restring';
import type { PartShares } from './shares';

export interface Basses extends Responses {
  readonly recorded: readonly SampleSet[];
  /** Those of them that are acoustic uprights. */
  readonly doubleBasses: readonly SampleSet[];
  readonly restrung: readonly SampleSet[];
  readonly sampled: readonly SampleSet[];
  readonly modelled: readonly SampleSet[];
  readonly deadNotes: SampleSet;
  readonly fingerNoises: SampleSet;
  readonly parts: readonly RealPart[];
}

/** Acoustic, fingered, picked, fretless and two slapped basses. */
const BASS_PROGRAMS = range(32, 37);
/** Clean and muted electric guitars, which stand in for the top of the neck. */
const GUITAR_PROGRAMS = [26, 27, 28];
const MODELLED_BASSES = 30;
const RESTRINGINGS = 3;
const OPEN_STRINGS = [23, 28, 33, 38, 43, 48];

export async function recordedBasses(corpus: string, selections: readonly Selection[]): Promise<SampleSet[]> {
  const sets: SampleSet[] = [];
  for (const selection of named(selections, /^(hard-)?notes\//)) {
    const { samples, rate, labels } = await readSelection(corpus, selection);
    const audio = resample(samples, rate, SAMPLE_RATE);
    const set = tuneSet(labels.map(({ onset, offset, pitch }) => cutSample(audio, onset - LEAD_IN, offset, pitch)));
    if (set.length === 0) throw new Error(`most notes of ${selection.name} do not sound at the pitch of their label`);
    sets.push(set);
  }
  return sets;
}

/** A recording of noises has one in each second, from the first half second on. Their pitch is nominal. */
async function recordedNoises(corpus: string, selections: readonly Selection[]): Promise<SampleSet> {
  const sounds = await readSounds(corpus, selections, SAMPLE_RATE);
  return sounds.flatMap((audio, i) => {
    const [from, until] = (selections[i].span ?? [0, 1]).map((share) =>
      Math.round(share * (audio.length / SAMPLE_RATE - 1)),
    );
    return range(from, until - 1).flatMap((second) => cutSample(audio, second + 0.5 - LEAD_IN, second + 1.4, 0) ?? []);
  });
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

/** Only what is recorded, with nothing made from it. */
export async function readBasses(corpus: string, selections: readonly Selection[]): Promise<Basses> {
  const parts = await Promise.all(named(selections, /^real\//).map((selection) => readSelection(corpus, selection)));
  return {
    recorded: await recordedBasses(corpus, selections),
    doubleBasses: await recordedBasses(corpus, named(selections, /\/(soft-)?upright/)),
    restrung: [],
    sampled: [],
    modelled: [],
    deadNotes: await recordedNoises(corpus, named(selections, /^noises\/dead/)),
    fingerNoises: await recordedNoises(corpus, named(selections, /^noises\/fingers/)),
    parts: parts.map(realPartOf),
    ...(await gatherResponses(corpus, selections)),
  };
}

/** The recorded notes are there twice: as they are, and drawn out for long notes and slides. */
export async function gatherBasses(corpus: string, selections: readonly Selection[], random: Random): Promise<Basses> {
  const usable = (sets: SampleSet[]): SampleSet[] => sets.filter((set) => set.length > 0);
  const twice = (sets: readonly SampleSet[]): SampleSet[] => [...sets, ...sets.map((set) => set.map(sustained))];
  const basses = await readBasses(corpus, selections);
  const { recorded } = basses;
  return {
    ...basses,
    recorded: twice(recorded),
    doubleBasses: twice(basses.doubleBasses),
    restrung: twice(usable(range(1, RESTRINGINGS).flatMap(() => recorded.map((set) => restring(set, random))))),
    sampled: usable(sampledBasses()),
    modelled: usable(range(1, MODELLED_BASSES).map(() => modelledBass(random))),
  };
}

export function chooseSamples(
  basses: Basses,
  { restrung, soundfont, modelled }: PartShares,
  random: Random,
): SampleSet {
  const choice = random.next();
  if (choice < restrung) return random.pick(basses.restrung);
  if (choice < restrung + soundfont) return random.pick(basses.sampled);
  return random.pick(choice < restrung + soundfont + modelled ? basses.modelled : basses.recorded);
}
