// Where each note of a piece is played, and the user's say in it.
import type { Note } from '../music/note';
import { HIGHEST_FRET } from '../music/tunings';
import type { Pitch } from '../music/units';
import { groupBy } from '../util/arrays';
import { type Change, edited, NO_EDITS } from './edits';
import { legatosOf } from './legato';
import type { Stop } from './notation/hand';
import { stopsOf } from './notation/tab';
import type { Piece } from './piece';
import { barContaining, signaturesOf } from './time/bars';
import { quantise, type WrittenNote } from './time/quantise';

export interface Fingering {
  readonly written: readonly WrittenNote[];
  readonly legatos: ReturnType<typeof legatosOf>;
  /** Those that share their place with another of their pitch and voice, each with the one whose head stands for both. */
  readonly folded: ReadonlyMap<Note, Note>;
  /** A note that the strings cannot reach has none. */
  readonly stops: ReadonlyMap<Note, Stop | undefined>;
}

/** The editor asks several times for each of its pieces, which never change. A program's own pieces may. */
const known = new WeakMap<Piece, Fingering>();

/** A dead note gives way to one that has a pitch. */
function foldedIn(written: readonly WrittenNote[]): Map<Note, Note> {
  const places = groupBy(written, ({ start, played }) => `${start} ${played.voice ?? 0} ${played.pitch}`);
  return new Map(
    [...places.values()].flatMap((notes) => {
      const { played: head } = notes.find(({ played }) => !played.dead) ?? notes[0];
      return notes.flatMap(({ played }) => (played === head ? [] : [[played, head] as const]));
    }),
  );
}

export function fingeringOf(piece: Piece): Fingering {
  const [written, legatos] = [quantise(piece), legatosOf(piece.notes)];
  const folded = foldedIn(written);
  const heads = written.filter(({ played }) => !folded.has(played));
  const signatures = signaturesOf(piece);
  const barStartOf = (place: number): number => barContaining(signatures, place).start;
  const stops = stopsOf(heads, piece.instrument.strings, { legatos, barStartOf, style: piece.style });
  for (const [note, head] of folded) if (stops.has(head)) stops.set(note, stops.get(head));
  return { written, legatos, folded, stops };
}

export function cachedFingeringOf(piece: Piece): Fingering {
  const fingering = known.get(piece) ?? fingeringOf(piece);
  known.set(piece, fingering);
  return fingering;
}

function openPitchOf({ instrument: { strings } }: Piece, string: number): Pitch {
  return strings[strings.length - string];
}

/** Each note keeps its pitch, `distance` strings higher. One that has no fret there stays. */
export function moveAcross(piece: Piece, notes: readonly Note[], distance: number): Change {
  const { stops } = cachedFingeringOf(piece);
  const added = notes.map((note) => {
    const string = (stops.get(note)?.string ?? NaN) - distance;
    const fret = note.pitch - openPitchOf(piece, string);
    if (note.dead && openPitchOf(piece, string) >= 0)
      return edited(note, { string, pitch: openPitchOf(piece, string) });
    return fret >= 0 && fret <= HIGHEST_FRET ? edited(note, { string }) : note;
  });
  return added.every((note, i) => note === notes[i]) ? NO_EDITS : { removed: notes, added };
}

/** Each note takes the pitch of this fret on its own string, or on the nearest if it has none. */
export function setFret(piece: Piece, notes: readonly Note[], fret: number): Change {
  const { strings } = piece.instrument;
  const { stops } = cachedFingeringOf(piece);
  const added = notes.map((note) => {
    const string = stops.get(note)?.string ?? (note.pitch < strings[0] ? strings.length : 1);
    return edited(note, { string, pitch: Math.min(127, openPitchOf(piece, string) + fret) });
  });
  return { removed: notes, added };
}

/** A file's tab gives every note a string. If the fingering would choose the same ones, they are left to it. */
export function withoutNeedlessStrings(piece: Piece): Piece {
  const { notes } = piece;
  if (notes.every(({ string }) => string === undefined)) return piece;
  const freed = notes.map((note): Note => ({ ...note, string: undefined }));
  const free = { ...piece, notes: freed };
  const { stops } = fingeringOf(free);
  return notes.every(({ string }, i) => string === undefined || string === stops.get(freed[i])?.string) ? free : piece;
}

/** Leaves the choice of string to the fingering again. */
export function freeStrings(notes: readonly Note[]): Change {
  const isAnySet = notes.some(({ string }) => string !== undefined);
  return isAnySet ? { removed: notes, added: notes.map((note) => ({ ...note, string: undefined })) } : NO_EDITS;
}
