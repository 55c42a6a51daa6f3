// Reads the JSON that `writeJson` exports. The written timing and the tab follow from the rest, and are derived again.
import { type Instrument, INSTRUMENTS } from '../../../music/instrument';
import { MOST_NOTES } from '../../../music/limits';
import { inOrder, type Note } from '../../../music/note';
import { instrumentFrom } from '../../../music/profile';
import type { Field } from '../../../util/field';
import { parseKey } from '../../notation/key';
import type { Piece } from '../../piece';
import { changesIn, noteFrom, swingFrom, tempoFrom } from '../../stored/draft-reader';
import { parseMeter } from '../../time/meter';
import { JSON_VERSION } from './writer';

export function isExport(document: unknown): boolean {
  return ['version', 'tempo', 'notes'].every((name) => name in Object(document));
}

/** Of a profile, the export has only the name and the strings. */
function instrumentIn(document: Field): Instrument {
  const { bass, guitar, piano } = INSTRUMENTS;
  const name = document.get('instrument').text();
  const { strings } = instrumentFrom(document.holding({ ...bass, strings: document.get('strings').value }));
  const byStrings = strings.length === 0 ? piano : Math.min(...strings) < guitar.lowest ? bass : guitar;
  return { ...(Object.values(INSTRUMENTS).find((each) => each.name === name) ?? byStrings), name, strings };
}

function notesIn(document: Field): Note[] {
  const dead = document.get('deadNotes');
  const rows = [...document.get('notes').list(0, MOST_NOTES), ...(dead.isMissing ? [] : dead.list(0, MOST_NOTES))];
  const voices = rows.map((row) => row.get('voice').integer(1, INSTRUMENTS.piano.voices) - 1);
  const hasVoices = voices.some((voice) => voice > 0);
  return inOrder(
    rows.map((row, i) => {
      const string = row.get('isStringSet').value === true ? row.get('string').value : undefined;
      return noteFrom(row.holding({ ...(row.value as object), voice: hasVoices ? voices[i] : undefined, string }));
    }),
  );
}

export function pieceInExport(document: Field): Piece {
  const version = document.get('version').integer(1, 1_000_000);
  if (version > JSON_VERSION) throw new Error(`it is of version ${version}, from a newer Lowdown: update this one`);
  const [times, keys, swing] = ['timeChanges', 'keyChanges', 'swing'].map((name) => document.get(name));
  return {
    title: document.get('title').text(),
    instrument: instrumentIn(document),
    notes: notesIn(document),
    tempo: tempoFrom(document.get('tempo')),
    meter: parseMeter(document.get('time').text()),
    ...(!times.isMissing && {
      meterChanges: changesIn(times, 1, (change) => ({ meter: parseMeter(change.get('time').text()) })),
    }),
    key: parseKey(document.get('key').text()),
    ...(!keys.isMissing && {
      keyChanges: changesIn(keys, 1, (change) => ({ key: parseKey(change.get('key').text()) })),
    }),
    grid: 'auto',
    ...(!swing.isMissing && { swing: swingFrom(swing) }),
  };
}
