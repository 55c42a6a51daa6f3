// The instruments that the network bank learns from: soundfonts, the string model, and recorded basses.
import type { Family } from '../../../music/instrument';
import { frequencyOf } from '../../../music/pitch';
import type { PitchRange } from '../../../music/tunings';
import type { Pitch } from '../../../music/units';
import { pluckString } from '../../../processor/synth/string-model';
import { range } from '../../../util/arrays';
import type { Random } from '../../../util/random';
import { recordedBasses } from '../bass/basses';
import type { Selection } from '../recipe';
import { cutSample, SAMPLE_RATE, type SampleSet, tuneSet } from '../sample';
import { SOUNDFONTS, soundfontSet } from '../soundfont';

export interface InstrumentGroup extends PitchRange {
  readonly family: Family;
  /** How often it is drawn, against the other groups. */
  readonly share: number;
  readonly sets: readonly SampleSet[];
}

const LENGTH = 2.2;

function everyOther({ lowest, highest }: PitchRange, step: number = 2): Pitch[] {
  return range(0, Math.floor((highest - lowest) / step)).map((i) => lowest + step * i);
}

function sampled(family: Family, share: number, programs: number[], compass: PitchRange): InstrumentGroup {
  const notes = everyOther(compass).map((pitch, i) => ({ pitch, velocity: [115, 55, 85][i % 3] }));
  const sets = SOUNDFONTS.flatMap((font) =>
    programs.map((program) => soundfontSet({ font, program, notes, length: LENGTH })),
  );
  return { family, share, ...compass, sets: sets.filter((set) => set.length > 0) };
}

function modelled(family: Family, share: number, compass: PitchRange, random: Random): InstrumentGroup {
  const sets = range(1, 24).map(() => {
    const [decay, brightness] = [random.logBetween(1.5, 10), random.logBetween(600, 6000)];
    const string = {
      pluckPosition: random.between(0.08, 0.3),
      pickupPosition: random.logBetween(0.02, 0.2),
      brightDecay: decay * random.logBetween(0.1, 0.8),
      struck: family === 'struck',
      decay,
      brightness,
    };
    const stiffness = family === 'struck' ? random.logBetween(1e-4, 6e-4) : random.logBetween(1e-5, 1e-4);
    const notes = everyOther(compass, 4).map((pitch) => {
      const options = { ...string, stiffness: stiffness * 2 ** (Math.max(0, pitch - 50) / 14) };
      return cutSample(pluckString(pitch, LENGTH, SAMPLE_RATE, options), 0, LENGTH, pitch);
    });
    return tuneSet(notes);
  });
  return { family, share, ...compass, sets: sets.filter((set) => set.length > 0) };
}

/** Helmholtz motion is a sawtooth. The bow makes its partials waver, and its start scratchy. */
function bowedNote(pitch: Pitch, slope: number, random: Random): Float32Array {
  const sound = new Float32Array(LENGTH * SAMPLE_RATE);
  const step = (2 * Math.PI * frequencyOf(pitch)) / SAMPLE_RATE;
  const [scratch, hiss] = [random.logBetween(0.02, 0.5), random.logBetween(0.005, 0.08)];
  for (let partial = 1; partial * frequencyOf(pitch) < 5000; partial++) {
    const gain = random.logBetween(0.3, 1) / partial ** slope;
    const rise = random.logBetween(0.01, 0.12) * SAMPLE_RATE;
    const [depth, pace, phase] = [random.between(0, 0.4), random.between(2, 25) / SAMPLE_RATE, random.between(0, 7)];
    for (let i = 0; i < sound.length; i++) {
      sound[i] +=
        gain * Math.min(1, i / rise) * (1 + depth * Math.sin(pace * i + phase)) * Math.sin(partial * step * i);
    }
  }
  return sound.map(
    (value, i) => value + (random.next() - 0.5) * (hiss + scratch * Math.exp(-i / (0.04 * SAMPLE_RATE))),
  );
}

function bowed(share: number, compass: PitchRange, random: Random): InstrumentGroup {
  const sets = range(1, 10).map(() => {
    const slope = random.between(0.4, 1.3);
    return tuneSet(everyOther(compass, 5).map((pitch) => cutSample(bowedNote(pitch, slope, random), 0, LENGTH, pitch)));
  });
  return { family: 'bowed', share, ...compass, sets };
}

/** Programs are those of General MIDI, from 0. Mallets, organs, reeds and brass are left for `lowdown learn`. */
export async function gatherInstruments(
  corpus: string,
  selections: readonly Selection[],
  random: Random,
): Promise<InstrumentGroup[]> {
  const guitar = { lowest: 38, highest: 86 };
  const violin = { lowest: 55, highest: 101 };
  const basses = await recordedBasses(corpus, selections);
  return [
    sampled('struck', 20, [0, 1, 3], { lowest: 21, highest: 107 }),
    sampled('struck', 4, [2, 4, 5], { lowest: 28, highest: 100 }),
    modelled('struck', 4, { lowest: 28, highest: 88 }, random),
    sampled('plucked', 22, [24, 25], guitar),
    sampled('plucked', 7, [6, 26, 27, 46], guitar),
    modelled('plucked', 9, guitar, random),
    { family: 'plucked', share: 5, lowest: 23, highest: 60, sets: basses },
    { family: 'plucked', share: 4, lowest: 40, highest: 72, sets: basses },
    sampled('bowed', 14, [40, 41, 110], violin),
    sampled('bowed', 3, [42, 48], { lowest: 36, highest: 80 }),
    bowed(6, violin, random),
    sampled('other', 2, [52, 73, 80], { lowest: 48, highest: 90 }),
  ];
}
