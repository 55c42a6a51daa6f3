// A piece as rows of notes, played and written side by side. docs/files.md describes the columns.
import type { Note } from '../../music/note';
import { inAscii, pitchName } from '../../music/pitch';
import { type Marks, marksOf } from '../../music/techniques';
import { rounded } from '../../util/math';
import { fingeringOf } from '../fingering';
import type { Piece } from '../piece';
import { QUARTER } from '../time/meter';

export const COLUMNS = [
  'onset',
  'offset',
  'pitch',
  'beat',
  'beats',
  'velocity',
  'name',
  'voice',
  'string',
  'fret',
] as const;

type Row = Record<(typeof COLUMNS)[number], string | number | undefined> &
  Pick<Note, keyof Marks | 'curve'> & { isStringSet?: true };

export function rowsOf(piece: Piece): Row[] {
  const { written, legatos, stops } = fingeringOf(piece);
  return written.map((note) => {
    const { onset, offset, pitch, velocity, voice = 0, curve } = note.played;
    const [beat, beats] = [note.start, note.end - note.start].map((ticks) => rounded(ticks / QUARTER, 4));
    const { string, fret } = stops.get(note.played) ?? {};
    return {
      onset: rounded(onset, 4),
      offset: rounded(offset, 4),
      pitch,
      beat,
      beats,
      velocity,
      name: inAscii(pitchName(pitch)),
      voice: voice + 1,
      string,
      fret,
      isStringSet: (string !== undefined && string === note.played.string) || undefined,
      ...marksOf({ ...note.played, technique: legatos.get(note.played)?.technique }),
      curve,
    };
  });
}
