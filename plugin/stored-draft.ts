// Reads a take from stored state. A faulty note or detail is left out or made good, and the rest is kept.
import type { Field } from '../music/field';
import { INSTRUMENTS } from '../music/instrument';
import { LONGEST_TAKE, MOST_NOTES } from '../music/limits';
import { CURVE_STEP, inOrder, type Note } from '../music/note';
import { instrumentFrom } from '../music/profile';
import type { Draft } from '../score/draft';
import { NO_EDITS } from '../score/edits';
import { estimateKey } from '../score/notation/key';
import { COMMON_TIME, type Meter, METER_UNITS, MOST_BEATS } from '../score/time/meter';
import { GRIDS } from '../score/time/quantise';
import { steadyTempo, type TempoMap, USUAL_BPM } from '../score/time/tempo-map';

/** Runs a reading, and notes its complaint in place of throwing it. */
export type Attempt = <Result>(read: () => Result) => Result | undefined;

/** Edits may push notes past the longest take. */
const LATEST = 2 * LONGEST_TAKE;

export function meterFrom(field: Field): Meter {
  return { beats: field.get('beats').integer(1, MOST_BEATS), unit: field.get('unit').oneOf(METER_UNITS) };
}

function noteFrom(field: Field): Note {
  const onset = field.get('onset').number(0, LATEST);
  const [voice, curve] = [field.get('voice'), field.get('curve')];
  return {
    onset,
    offset: field.get('offset').number(onset, LATEST),
    pitch: field.get('pitch').integer(0, 127),
    velocity: field.get('velocity').integer(1, 127),
    ...(!voice.isMissing && { voice: voice.integer(0, INSTRUMENTS.piano.voices - 1) }),
    ...(!curve.isMissing && {
      curve: curve.list(0, LATEST / CURVE_STEP).map((cents) => cents.number(-12_700, 12_700)),
    }),
  };
}

function tempoFrom(field: Field): TempoMap {
  let [time, position] = [-LATEST, -1e6];
  return field.list(1, MOST_NOTES).map((mark) => ({
    time: (time = mark.get('time').number(time, 1e6)),
    position: (position = mark.get('position').number(position, 1e6)),
    bpm: mark.get('bpm').number(0.1, 1e5),
  }));
}

export function draftFrom(field: Field, attempt: Attempt): Draft {
  const notesFrom = (list: Field): Note[] =>
    list.list(0, MOST_NOTES).flatMap((note) => attempt(() => noteFrom(note)) ?? []);
  const piece = field.get('piece');
  const notes = inOrder(notesFrom(piece.get('notes')));
  const flag = (name: string): boolean => attempt(() => field.get(name).flag()) ?? true;
  return {
    piece: {
      title: attempt(() => piece.get('title').text()) ?? '',
      instrument: attempt(() => instrumentFrom(piece.get('instrument'))) ?? INSTRUMENTS.bass,
      notes,
      tempo: attempt(() => tempoFrom(piece.get('tempo'))) ?? steadyTempo(USUAL_BPM),
      meter: attempt(() => meterFrom(piece.get('meter'))) ?? COMMON_TIME,
      key:
        attempt(() => ({
          fifths: piece.get('key').get('fifths').integer(-7, 7),
          mode: piece.get('key').get('mode').oneOf(['major', 'minor']),
        })) ?? estimateKey(notes),
      grid: attempt(() => piece.get('grid').oneOf(GRIDS)) ?? 'auto',
    },
    edits:
      attempt(() => ({
        removed: notesFrom(field.get('edits').get('removed')),
        added: notesFrom(field.get('edits').get('added')),
      })) ?? NO_EDITS,
    isTempoSet: flag('isTempoSet'),
    isKeySet: flag('isKeySet'),
    isEdited: flag('isEdited'),
  };
}
