// Two notes of one pitch that round to one place would be written as one. Where the grid has room, one is moved aside.
import type { Note } from '../../music/note';
import type { Seconds } from '../../music/units';
import { groupBy } from '../../util/arrays';
import type { Ticks } from './meter';

interface Attack {
  readonly played: Note;
  start: Ticks;
}

interface BeatGrid {
  readonly beat: Ticks;
  /** The divisions of a beat that may be written. */
  readonly steps: readonly Ticks[];
  /** The one that each beat has, by its count. A beat that is given a note is divided further if need be. */
  readonly chosen: Map<number, Ticks>;
  readonly placeOf: (time: Seconds) => number;
}

/** Closer than this, two attacks are heard as one. */
const UNISON: Seconds = 0.01;

/** For each way to divide the beat, the next place on one side of an attack, if that lies short of `limit`. */
function placesBeside(
  { played, start }: Attack,
  side: -1 | 1,
  limit: Ticks,
  grid: BeatGrid,
): { start: Ticks; step: Ticks; error: number }[] {
  const present = grid.chosen.get(Math.floor((start + side / 2) / grid.beat)) ?? grid.beat;
  return grid.steps
    .filter((step) => present % step === 0 && side * (limit - start) > step)
    .map((step) => ({
      start: start + side * step,
      step,
      error: Math.abs(start + side * step - grid.placeOf(played.onset)),
    }));
}

/** The attacks must be in the order in which they were played, and are changed in place. */
export function unfoldRepeats(attacks: readonly Attack[], grid: BeatGrid): void {
  for (const voice of groupBy(attacks, ({ played }) => played.voice ?? 0).values()) {
    for (let i = 1; i < voice.length; i++) {
      const [first, second] = [voice[i - 1], voice[i]];
      const isFolded = first.start === second.start && first.played.pitch === second.played.pitch;
      if (!isFolded || second.played.onset - first.played.onset < UNISON) continue;
      const moves = [
        ...placesBeside(first, -1, voice[i - 2]?.start ?? first.start, grid).map((move) => ({
          ...move,
          attack: first,
        })),
        ...placesBeside(second, 1, voice[i + 1]?.start ?? Infinity, grid).map((move) => ({ ...move, attack: second })),
      ];
      const move = moves.sort((a, b) => a.error - b.error).at(0);
      if (!move) continue;
      grid.chosen.set(Math.floor(Math.min(move.start, move.attack.start) / grid.beat), move.step);
      move.attack.start = move.start;
    }
  }
}
