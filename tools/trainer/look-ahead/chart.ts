// What a band reads from a bass line: where the beats fall, and the chord over each.
import type { Pitch, Seconds, Semitones } from '../../../music/units';
import { isNote, type Label } from '../../../processor/loss-and-targets/scene';
import { range } from '../../../util/arrays';
import { clamp, modulo } from '../../../util/math';
import type { Random } from '../../../util/random';
import { median } from '../../../util/statistics';

export interface Beat {
  readonly time: Seconds;
  /** The bass plays a note on it. */
  readonly hasBass: boolean;
  /** A pitch class, and the chord's intervals above it. */
  readonly root: Pitch;
  readonly chord: readonly Semitones[];
}

const CHORDS = [
  [0, 4, 7],
  [0, 4, 7],
  [0, 3, 7],
  [0, 3, 7],
  [0, 4, 7, 10],
  [0, 3, 7, 10],
  [0, 5, 7],
];

/** Beats fall on the bass's notes, and evenly between them. A chord is mostly that of the note on which it begins. */
export function chartOf(labels: readonly Label[], duration: Seconds, random: Random): Beat[] {
  const notes = labels.filter((label) => isNote(label) && label.onset < duration);
  const usual = median(notes.slice(1).map(({ onset }, i) => onset - notes[i].onset)) || random.logBetween(0.15, 0.4);
  const pulse = clamp(usual > 0.22 && random.chance(0.5) ? usual / 2 : usual, 0.11, 0.4);
  const changing = random.logBetween(0.1, 1);
  let [root, chord, lastPitch] = [modulo(notes.at(0)?.pitch ?? 4, 12), random.pick(CHORDS), NaN];
  return [undefined, ...notes].flatMap((note, i) => {
    const [from, until] = [note?.onset ?? -pulse, notes.at(i)?.onset ?? duration];
    const count = Math.max(1, Math.round((until - from) / pulse));
    if (note && note.pitch !== lastPitch && random.chance(changing)) {
      chord = random.pick(CHORDS);
      root = modulo(note.pitch - (random.chance(0.8) ? 0 : random.pick(chord)), 12);
    }
    lastPitch = note?.pitch ?? NaN;
    return range(0, count - 1).map((n) => {
      if (n > 3 && random.chance(0.2)) root = modulo(root + random.pick([2, 5, 7, 10]), 12);
      return { time: from + (n * (until - from)) / count, hasBass: note !== undefined && n === 0, root, chord };
    });
  });
}
