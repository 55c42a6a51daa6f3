// A piece as a table of its notes, without the dead ones.
import { pitchedNotes } from '../../../music/note';
import type { Piece } from '../../piece';
import { COLUMNS, rowsOf } from '../note-rows';

/** It holds none of the user's text, so nothing in it needs quoting or can be taken for a formula. */
export function writeCsv(piece: Piece): string {
  const rows = pitchedNotes(rowsOf(piece));
  return [COLUMNS, ...rows.map((row) => COLUMNS.map((column) => row[column]))]
    .map((cells) => `${cells.join(',')}\n`)
    .join('');
}
