// The JSON export. docs/files.md describes the format.
import { pitchedNotes } from '../../../music/note';
import { rounded } from '../../../util/math';
import { keyName } from '../../notation/key';
import type { Piece } from '../../piece';
import { meterName } from '../../time/meter';
import { isTripletGrid } from '../../time/quantise';
import { typicalBpm } from '../../time/tempo-map';
import { rowsOf } from '../note-rows';

export const JSON_VERSION = 1;

export function writeJson(piece: Piece): string {
  const { title, instrument, tempo, texts } = piece;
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
    ...(piece.style && { style: piece.style }),
  };
  const fields = Object.entries(head).map(([name, value]) => `  "${name}": ${JSON.stringify(value)}`);
  const rows = rowsOf(piece);
  const deadNotes = rows.filter(({ dead }) => dead);
  const lists = Object.entries({
    tempo,
    notes: pitchedNotes(rows),
    ...(deadNotes.length > 0 && { deadNotes }),
    ...(texts && { texts }),
  }).map(([name, items]) => `  "${name}": [${items.map((item) => `\n    ${JSON.stringify(item)}`).join(',')}\n  ]`);
  return `{\n${[...fields, ...lists].join(',\n')}\n}\n`;
}
