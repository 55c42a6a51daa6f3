// Natural harmonics: a string that is touched at a node sounds one of its partials.
import type { Semitones } from './units';

/** The frets that a tab gives for the nodes of each partial. */
const NODES: readonly (readonly [partial: number, frets: readonly number[]])[] = [
  [2, [12]],
  [3, [7, 19]],
  [4, [5, 24]],
  [5, [4, 9, 16]],
  [6, [3]],
  [7, [6, 10, 15]],
  [8, [2, 8, 17]],
];

/** How far above the string's own pitch it sounds, if it is touched that many frets up. */
export function harmonicAt(fret: number): Semitones | undefined {
  const [partial] = NODES.find(([, frets]) => frets.includes(fret)) ?? [];
  return partial && Math.round(12 * Math.log2(partial));
}
