// Copying notes to another place. They keep their distances from the grid, so a copy has the feel of its original.
import { endOf, type Note } from '../music/note';
import type { Quarters, Seconds } from '../music/units';
import { type Change, edited, NO_EDITS, SHORTEST } from './edits';
import { placeOf, stepOf, timeOf } from './grid';
import { withoutId } from './note-ids';
import type { Piece } from './piece';
import { barContaining, signaturesOf } from './time/bars';
import { barTicks, beatTicks, QUARTER } from './time/meter';

/** Notes in order, with places that count from the line of the grid on which the first begins. */
export type Excerpt = readonly { readonly note: Note; readonly start: Quarters; readonly end: Quarters }[];

/** An excerpt's notes, and those that it replaces, may be this much early. */
const EARLY: Seconds = 0.05;

function lineNear(piece: Piece, time: Seconds): Quarters {
  const step = stepOf(piece);
  return step * Math.round(placeOf(piece, time) / step);
}

/** The notes must be in order. The first is plucked, since the note that it was slurred from is not copied. */
export function copy(piece: Piece, notes: readonly Note[]): Excerpt {
  const origin = lineNear(piece, notes.at(0)?.onset ?? 0);
  return notes.map((note, i) => ({
    note: edited(withoutId(note), i === 0 && note.technique ? { technique: undefined } : {}),
    start: placeOf(piece, note.onset) - origin,
    end: placeOf(piece, note.offset) - origin,
  }));
}

function pasteAt(piece: Piece, excerpt: Excerpt, origin: Quarters): Change {
  if (excerpt.length === 0) return NO_EDITS;
  const isLine = piece.notes.every(({ voice }) => voice === undefined);
  const pasted = excerpt.map(({ note, start, end }): Note => {
    const onset = Math.max(0, timeOf(piece, origin + start));
    const offset = Math.max(onset + SHORTEST, timeOf(piece, origin + end));
    return { ...note, onset, offset, voice: isLine ? undefined : note.voice };
  });
  const [from, until] = [pasted[0].onset, endOf(pasted)];
  const isCovered = ({ onset, pitch }: Note): boolean =>
    isLine
      ? onset > from - EARLY && onset < Math.max(until - EARLY, pasted[pasted.length - 1].onset + EARLY)
      : pasted.some((note) => note.pitch === pitch && Math.abs(note.onset - onset) < EARLY);
  const ringing = piece.notes.filter((note) => isLine && note.onset <= from - EARLY && note.offset > from);
  const next = isLine ? piece.notes.find((note) => note.onset > from && !isCovered(note)) : undefined;
  return {
    removed: [...ringing, ...piece.notes.filter(isCovered)],
    added: [
      ...ringing.map((note) => ({ ...note, offset: from })),
      ...pasted.map((note) => ({ ...note, offset: Math.min(note.offset, next?.onset ?? Infinity) })),
    ],
  };
}

/** On the line of the grid that is nearest to `time`. In a single line it replaces the notes that it covers. */
export function paste(piece: Piece, excerpt: Excerpt, time: Seconds): Change {
  return pasteAt(piece, excerpt, lineNear(piece, time));
}

/** The copy follows its notes after whole bars, if they last over half of one; else after whole beats, or steps. */
export function duplicate(piece: Piece, notes: readonly Note[]): Change {
  const last = notes.at(-1);
  if (!last) return NO_EDITS;
  const [origin, step] = [lineNear(piece, notes[0].onset), stepOf(piece)];
  const length = Math.max(lineNear(piece, endOf(notes)), lineNear(piece, last.onset) + step) - origin;
  const { meter } = barContaining(signaturesOf(piece), QUARTER * origin);
  const unit =
    [barTicks(meter) / QUARTER, beatTicks(meter) / QUARTER].find((each) => length > each / 2 + step / 2) ?? step;
  return pasteAt(piece, copy(piece, notes), origin + unit * Math.ceil((length - step / 2) / unit));
}
