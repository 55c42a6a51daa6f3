// Félix's (2018) filter of notes by their melodic contours (section 3.4). A pitch that no voice can reach is a partial or an echo.
import type { Pitch, Semitones } from '../../../music/units';
import { minBy } from '../../../util/arrays';
import { mean } from '../../../util/statistics';

/** The pitches of one segment, each with its strength. */
export type Candidates = ReadonlyMap<Pitch, number>;

/** The paper's figures: a voice moves by at most a fourth, may skip one segment, and has five notes or more. */
const WIDEST_STEP: Semitones = 5;
const LONGEST_JUMP = 1;
const SHORTEST_VOICE = 5;

/** The paper's P⁺ and P⁻, of which those are left that no voice has taken. */
interface Buffers {
  readonly strong: Set<Pitch>;
  readonly weak: Set<Pitch>;
}

/** A pitch is strong if it is above its segment's mean, and is not the octave of another that is. */
function buffersOf(candidates: Candidates): Buffers {
  const average = mean([...candidates.values()]);
  const isLoud = (pitch: Pitch): boolean => (candidates.get(pitch) ?? -Infinity) >= average;
  const strong = new Set([...candidates.keys()].filter((pitch) => isLoud(pitch) && !isLoud(pitch - 12)));
  return { strong, weak: new Set([...candidates.keys()].filter((pitch) => !strong.has(pitch))) };
}

/** Follows a voice forward or backward, by the nearest strong pitch or else the nearest weak one. */
function follow(buffers: readonly Buffers[], start: number, from: Pitch, direction: 1 | -1): [number, Pitch][] {
  const path: [number, Pitch][] = [];
  for (let at = start + direction, pitch = from, missed = 0; buffers[at] && missed <= LONGEST_JUMP; at += direction) {
    const distanceOf = (other: Pitch): Semitones => Math.abs(other - pitch);
    const near = [buffers[at].strong, buffers[at].weak]
      .map((buffer) => [...buffer].filter((other) => distanceOf(other) <= WIDEST_STEP))
      .find(({ length }) => length > 0);
    missed = near ? 0 : missed + 1;
    if (near) path.push([at, (pitch = minBy(near, distanceOf))]);
  }
  return path;
}

/**
 * The pitches of each segment that are kept. The paper keeps only voices that begin on a strong pitch, which suits a
 * fugue. An inner voice may be weak throughout, and a melody may leap, so here a weak pitch may begin one too, and a strong pitch stays.
 */
export function onContours(segments: readonly Candidates[]): Set<Pitch>[] {
  const buffers = segments.map(buffersOf);
  const kept = buffers.map(({ strong }) => new Set(strong));
  const shortest = Math.min(SHORTEST_VOICE, segments.filter(({ size }) => size > 0).length);
  for (const kind of ['strong', 'weak'] as const) {
    buffers.forEach((own, start) => {
      for (const first of own[kind]) {
        const voice = [[start, first], ...follow(buffers, start, first, 1), ...follow(buffers, start, first, -1)];
        if (voice.length < shortest) continue;
        for (const [at, pitch] of voice) {
          kept[at].add(pitch);
          buffers[at].strong.delete(pitch);
          buffers[at].weak.delete(pitch);
        }
      }
    });
  }
  return kept;
}
