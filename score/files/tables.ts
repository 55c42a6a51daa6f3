// A piece as rows of notes, played and written side by side. docs/files.md describes the columns.
import { deadNotesApart } from '../../music/dead-notes';
import type { Note } from '../../music/note';
import { inAscii, pitchName } from '../../music/pitch';
import { type Marks, marksOf } from '../../music/techniques';
import { rounded } from '../../util/math';
import { fingeringOf } from '../fingering';
import { keyName } from '../notation/key';
import type { Piece } from '../piece';
import { meterName, QUARTER } from '../time/meter';
import { isTripletGrid } from '../time/quantise';
import { typicalBpm } from '../time/tempo-map';

export const JSON_VERSION = 1;
const COLUMNS = ['onset', 'offset', 'pitch', 'beat', 'beats', 'velocity', 'name', 'voice', 'string', 'fret'] as const;

type Row = Record<(typeof COLUMNS)[number], string | number | undefined> &
  Pick<Note, keyof Marks | 'curve'> & { isStringSet?: true };

function rowsOf(piece: Piece): Row[] {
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

/** It holds none of the user's text, so nothing in it needs quoting or can be taken for a formula. */
export function writeCsv(piece: Piece): string {
  const rows = deadNotesApart(rowsOf(piece)).notes;
  return [COLUMNS, ...rows.map((row) => COLUMNS.map((column) => row[column]))]
    .map((cells) => `${cells.join(',')}\n`)
    .join('');
}

export function writeJson(piece: Piece): string {
  const { title, instrument, tempo } = piece;
  const swing = isTripletGrid(piece.grid) ? undefined : piece.swing;
  const head = {
    version: JSON_VERSION,
    title,
    instrument: instrument.name,
    strings: instrument.strings,
    bpm: rounded(typicalBpm(tempo), 2),
    time: meterName(piece.meter),
    ...(piece.meterChanges && {
      timeChanges: piece.meterChanges.map(({ bar, meter }) => ({ bar: bar + 1, time: meterName(meter) })),
    }),
    key: keyName(piece.key),
    ...(piece.keyChanges && {
      keyChanges: piece.keyChanges.map(({ bar, key }) => ({ bar: bar + 1, key: keyName(key) })),
    }),
    ...(swing && { swing }),
  };
  const fields = Object.entries(head).map(([name, value]) => `  "${name}": ${JSON.stringify(value)}`);
  const lists = Object.entries({ tempo, ...deadNotesApart(rowsOf(piece)) }).map(
    ([name, items]) => `  "${name}": [${items.map((item) => `\n    ${JSON.stringify(item)}`).join(',')}\n  ]`,
  );
  return `{\n${[...fields, ...lists].join(',\n')}\n}\n`;
}
