// A band's recorded tracks. The drums are cut up to follow the bass, and the others play on regardless of it.
import type { Seconds } from '../../../music/units';
import { ANALYSIS_RATE, samplesIn } from '../../../processor/dsp/analysis-rate';
import { Biquad } from '../../../processor/dsp/biquad';
import { peaksOf, pickPeaks } from '../../../processor/dsp/peaks';
import { resample } from '../../../processor/dsp/resampler';
import type { Random } from '../../../util/random';
import { compress, equalise, overdrive, peakOf } from '../effects';
import type { Selection } from '../recipe';
import { playThroughCabinet, type Responses } from '../responses';
import { named, readSounds } from '../selections';
import type { Beat } from './chart';

type Tracks = readonly Float32Array[];

export interface Backing extends Readonly<Record<'guitar' | 'keys' | 'voice', Tracks>> {
  /** For each recording, its sound from each hit on. */
  readonly drums: readonly Tracks[];
}

const LEVEL_STEP = samplesIn(0.004);
/** A hit rises by this share of the track's peak, and is the largest rise within so many steps. */
const HIT = { rise: 0.08, reach: 18, longest: 0.6 as Seconds };
const FADE = samplesIn(0.006);

function hitsOf(track: Float32Array): Tracks {
  const levels = peaksOf(track, LEVEL_STEP);
  const rises = levels.map((level, i) => (i > 3 ? level - Math.max(levels[i - 2], levels[i - 3], levels[i - 4]) : 0));
  const least = HIT.rise * peakOf(track);
  const starts = pickPeaks(rises, HIT.reach, () => least).map((step) => (step - 2) * LEVEL_STEP);
  return starts.map((start, i) =>
    track.subarray(start, Math.min(starts.at(i + 1) ?? Infinity, start + samplesIn(HIT.longest))),
  );
}

export async function gatherBacking(corpus: string, selections: readonly Selection[]): Promise<Backing> {
  const read = (kind: string): Promise<Tracks> =>
    readSounds(corpus, named(selections, new RegExp(`^backing/${kind}-`)), ANALYSIS_RATE);
  const drums = (await read('drums')).map(hitsOf).filter((hits) => hits.length > 0);
  return { drums, guitar: await read('guitar'), keys: await read('keys'), voice: await read('voice') };
}

/** The recording's hits in their order, each on a beat, with the kit tuned up or down. */
export function playHits(sound: Float32Array, beats: readonly Beat[], hits: Tracks, random: Random): void {
  const [speed, density] = [2 ** (random.bell(2.5) / 12), random.between(0.5, 1.3)];
  const [lag, looseness] = [random.bell(0.01) - 0.006, random.logBetween(0.001, 0.014)];
  let index = random.integer(0, hits.length - 1);
  for (const { time } of beats.filter(() => random.chance(density))) {
    const hit = resample(hits[index++ % hits.length], speed * ANALYSIS_RATE, ANALYSIS_RATE);
    const first = samplesIn(Math.max(0, time + lag + random.bell(looseness)));
    for (let i = 0; i < Math.min(hit.length, sound.length - first); i++)
      sound[first + i] += hit[i] * Math.min(1, (2 * i) / FADE, (hit.length - i) / (4 * FADE));
  }
  if (random.chance(0.6)) equalise(sound, 45, 4000, random);
  if (random.chance(0.3)) compress(sound, random);
}

/** Some of a track, in another key, with its lowest octave filtered out. */
export function playTrack(sound: Float32Array, track: Float32Array, random: Random): void {
  const speed = 2 ** (random.between(-4, 4) / 12);
  const length = Math.ceil(speed * sound.length);
  const from = random.integer(0, Math.max(0, track.length - length));
  const excerpt = resample(track.subarray(from, from + length), speed * ANALYSIS_RATE, ANALYSIS_RATE);
  sound.set(excerpt.subarray(0, sound.length));
  Biquad.highPass(ANALYSIS_RATE, random.logBetween(70, 180)).process(sound);
  if (random.chance(0.6)) equalise(sound, 90, 4000, random);
}

/** The guitars were recorded without an amplifier. */
export function amplifyGuitar(sound: Float32Array, responses: Responses, random: Random): void {
  if (random.chance(0.6)) overdrive(sound, random.logBetween(2, 60), random.bell(0.3));
  if (random.chance(0.8)) playThroughCabinet(sound, responses, random);
  Biquad.highPass(ANALYSIS_RATE, random.logBetween(55, 120)).process(sound);
}
