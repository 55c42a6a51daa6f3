// Reads the JSON that `writeJson` exports. The written timing follows from the rest, and is derived again.
import { type Instrument, INSTRUMENTS } from '../../../music/instrument';
import { MOST_NOTES } from '../../../music/limits';
import { inOrder, type Note } from '../../../music/note';
import { instrumentFrom } from '../../../music/profile';
import type { Field } from '../../../util/field';
import { fingeringOf } from '../../fingering';
import { parseKey } from '../../notation/key';
import { styleFrom } from '../../notation/style';
import type { Piece } from '../../piece';
import { changesIn, noteFrom, swingFrom, tempoFrom } from '../../stored/draft-reader';
import { textsFrom } from '../../texts';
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

/** With `hasAllStrings`, each note is bound to the string that it has in the file, and otherwise only those that the user bound. */
function notesIn(document: Field, hasAllStrings: boolean): Note[] {
  const dead = document.get('deadNotes');
  const rows = [...document.get('notes').list(0, MOST_NOTES), ...(dead.isMissing ? [] : dead.list(0, MOST_NOTES))];
  const voices = rows.map((row) => row.get('voice').integer(1, INSTRUMENTS.piano.voices) - 1);
  const hasVoices = voices.some((voice) => voice > 0);
  return inOrder(
    rows.map((row, i) => {
      const string =
        hasAllStrings || row.get('isStringSet').value === true ? (row.get('string').value ?? undefined) : undefined;
      return noteFrom(row.holding({ ...(row.value as object), voice: hasVoices ? voices[i] : undefined, string }));
    }),
  );
}

/** A file keeps its tab, even if the release that wrote it fingered otherwise. */
function withItsTab(piece: Piece, document: Field): Piece {
  const [{ stops }, bound] = [fingeringOf(piece), notesIn(document, true)];
  const isKept = bound.every(({ string }, i) => string === undefined || string === stops.get(piece.notes[i])?.string);
  return isKept ? piece : { ...piece, notes: bound };
}

export function pieceInExport(document: Field): Piece {
  const version = document.get('version').integer(1, 1_000_000);
  if (version > JSON_VERSION) throw new Error(`it is of version ${version}, from a newer Lowdown: update this one`);
  const [times, keys, swing] = ['timeChanges', 'keyChanges', 'swing'].map((name) => document.get(name));
  const [style, texts] = [styleFrom(document.get('style')), textsFrom(document.get('texts'))];
  const piece: Piece = {
    title: document.get('title').text(),
    instrument: instrumentIn(document),
    notes: notesIn(document, false),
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
    ...(style && { style }),
    ...(texts && { texts }),
  };
  return withItsTab(piece, document);
}
