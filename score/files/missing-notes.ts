// The notes of a piece that a file cannot hold, and what would make room for them.
import { isBass } from '../../music/instrument';
import { inOrder, type Note, noteLabel, pitchedNotes } from '../../music/note';
import { inAscii, pitchName } from '../../music/pitch';
import { stringNames } from '../../music/tunings';
import { minBy } from '../../util/arrays';
import { plural } from '../../util/text';
import { cachedFingeringOf } from '../fingering';
import type { Sign } from '../notation/sheet';
import { suggestTuning } from '../notation/tuning-choice';
import type { Piece } from '../piece';
import type { Revision } from '../revision';
import type { Grid } from '../time/quantise';
import type { ExportOptions } from './write-options';

/** By their cause. */
export interface MissingNotes {
  /** They fall on the same place as another note of their pitch. */
  readonly folded: readonly Note[];
  /** No free string has them. */
  readonly unreachable: readonly Note[];
}

export type MissingNotesFinder = (piece: Piece, options: ExportOptions) => MissingNotes;

export type Remedy = Pick<Revision, 'grid'> & { readonly tuning?: Piece['instrument']['strings'] };

/** A remedy, and how many notes are missing with it. */
interface Trial {
  readonly remedy: Remedy;
  readonly count: number;
}

const NOTES_NAMED = 4;
const FINE_GRIDS: readonly Grid[] = ['auto', '1/32', '1/16T'];

export function missingFromStaff(piece: Piece): MissingNotes {
  return { folded: inOrder(pitchedNotes([...cachedFingeringOf(piece).folded.keys()])), unreachable: [] };
}

export function missingFromTab(piece: Piece): MissingNotes {
  const { stops, folded } = cachedFingeringOf(piece);
  const isUnreachable = (note: Note): boolean =>
    piece.instrument.strings.length > 0 && !folded.has(note) && !stops.get(note);
  return { ...missingFromStaff(piece), unreachable: pitchedNotes(piece.notes).filter(isUnreachable) };
}

/** The names that a tab gives, in the place of frets, to the notes of a sign that the strings cannot reach. */
export function unreachableNames({ heads, isTiedBack }: Sign): string[] {
  const unreachable = isTiedBack ? [] : heads.filter(({ stop, played }) => !stop && !played.dead);
  return unreachable.map(({ played }) => inAscii(pitchName(played.pitch)));
}

function countOf({ folded, unreachable }: MissingNotes): number {
  return folded.length + unreachable.length;
}

function listed(notes: readonly Note[]): string {
  const names = notes.slice(0, NOTES_NAMED).map(noteLabel);
  return names.join(', ') + (notes.length > NOTES_NAMED ? ` and ${notes.length - NOTES_NAMED} more` : '');
}

/** The tuning and the grid with which the fewest are missing, as far as they differ from the piece's. */
function remedyFor(piece: Piece, missing: MissingNotes, find: (piece: Piece) => MissingNotes): Remedy | undefined {
  const { instrument, notes } = piece;
  const tried = (remedy: Remedy): Trial => {
    const { grid = piece.grid, tuning: strings = instrument.strings } = remedy;
    return { remedy, count: countOf(find({ ...piece, grid, instrument: { ...instrument, strings } })) };
  };
  const bestOf = (best: Trial, others: readonly Remedy[]): Trial =>
    minBy([best, ...others.map(tried)], ({ count }) => count);
  const pitches = pitchedNotes(notes).map(({ pitch }) => pitch);
  const tunings = missing.unreachable.length > 0 && isBass(instrument) ? [{ tuning: suggestTuning(pitches) }] : [];
  const tuned = bestOf({ remedy: {}, count: countOf(missing) }, tunings);
  const grids = tuned.count > 0 ? FINE_GRIDS.filter((grid) => grid !== piece.grid) : [];
  const { remedy } = bestOf(
    tuned,
    grids.map((grid) => ({ ...tuned.remedy, grid })),
  );
  return (remedy.tuning ?? remedy.grid) ? remedy : undefined;
}

/** `text` completes a sentence that begins with the file. There is no remedy if no tuning or grid does better. */
export function explainMissing(
  piece: Piece,
  find: (piece: Piece) => MissingNotes,
): { text: string; remedy?: Remedy } | undefined {
  const missing = find(piece);
  const { folded, unreachable } = missing;
  if (countOf(missing) === 0) return undefined;
  const strings = stringNames(piece.instrument.strings).join(' ');
  const clauses = [
    unreachable.length > 0 &&
      `${plural(unreachable.length, 'note')} that the strings ${strings} cannot reach (${listed(unreachable)})`,
    folded.length > 0 &&
      `${plural(folded.length, 'note')} on the same place as another of that pitch (${listed(folded)})`,
  ];
  return { text: `lacks ${clauses.filter(Boolean).join(', and ')}`, remedy: remedyFor(piece, missing, find) };
}
