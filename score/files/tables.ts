// A piece as rows of notes, played and written side by side. docs/files.md describes the columns.
import { deadNotesAmong, deadNotesApart } from '../../music/dead-notes';
import type { Note } from '../../music/note';
import { pitchName } from '../../music/pitch';
import { type Marks, marksOf } from '../../music/techniques';
import { rounded } from '../../util/math';
import { legatosOf } from '../legato';
import { keyName } from '../notation/key';
import { stopsOf } from '../notation/tab';
import type { Piece } from '../piece';
import { meterName, QUARTER } from '../time/meter';
import { quantise } from '../time/quantise';
import { typicalBpm } from '../time/tempo-map';

export const JSON_VERSION = 1;
const COLUMNS = ['onset', 'offset', 'pitch', 'beat', 'beats', 'velocity', 'name', 'voice', 'string', 'fret'] as const;

type Row = Record<(typeof COLUMNS)[number], string | number | undefined> & Pick<Note, keyof Marks | 'curve'>;

function rowsOf(piece: Piece): Row[] {
  const whole = deadNotesAmong(piece);
  const written = quantise(whole);
  const legatos = legatosOf(whole.notes);
  const stops = stopsOf(written, piece.instrument.strings, legatos);
  return written.map((note) => {
    const { onset, offset, pitch, velocity, voice = 0, curve } = note.played;
    const [beat, beats] = [note.start, note.end - note.start].map((ticks) => rounded(ticks / QUARTER, 4));
    const { string, fret } = stops.get(note) ?? {};
    return {
      onset: rounded(onset, 4),
      offset: rounded(offset, 4),
      pitch,
      beat,
      beats,
      velocity,
      name: pitchName(pitch).replace('♯', '#').replace('♭', 'b'),
      voice: voice + 1,
      string,
      fret,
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
  };
  const fields = Object.entries(head).map(([name, value]) => `  "${name}": ${JSON.stringify(value)}`);
  const lists = Object.entries({ tempo, ...deadNotesApart(rowsOf(piece)) }).map(
    ([name, items]) => `  "${name}": [${items.map((item) => `\n    ${JSON.stringify(item)}`).join(',')}\n  ]`,
  );
  return `{\n${[...fields, ...lists].join(',\n')}\n}\n`;
}
