// Gao's rule for note values, which is the baseline for the quantiser: all are multiples of the shortest.
import type { Note } from '../../music/note';
import type { Quarters, Seconds } from '../../music/units';
import { sum } from '../../util/statistics';
import { steadyTempo, type TempoMap, USUAL_BPM } from './tempo-map';

/** The shortest note is given the value that puts the tempo in the octave above this. */
const SLOWEST = 70;

/**
 * A tempo map under which every note lasts, up to the next, a whole number of shortest notes. It changes at every
 * note, since the rule knows no beat. `bpm` only chooses the value of the shortest note.
 */
export function tempoByShortestNote(notes: readonly Note[], bpm?: number): TempoMap {
  const lengths: Seconds[] = notes.slice(1).map(({ onset }, i) => onset - notes[i].onset);
  const shortest = lengths.reduce((least, length) => (length > 0 ? Math.min(least, length) : least), Infinity);
  if (shortest === Infinity) return steadyTempo(bpm ?? USUAL_BPM, notes.at(0)?.onset);
  const multiples = lengths.map((length) => Math.round(length / shortest));
  const unit = sum(lengths) / sum(multiples);
  const value: Quarters =
    2 ** (bpm ? Math.round(Math.log2((unit * bpm) / 60)) : Math.ceil(Math.log2((unit * SLOWEST) / 60)));
  let position = 0;
  return lengths.flatMap((length, i) => {
    const mark = { time: notes[i].onset, position, bpm: (60 * value * multiples[i]) / length };
    position += value * multiples[i];
    return length > 0 ? [mark] : [];
  });
}
