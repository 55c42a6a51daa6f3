// Reads a take from stored state of any version. A faulty note or detail is left out or repaired, and the rest is kept.
import { INSTRUMENTS } from '../../music/instrument';
import { LONGEST_TAKE, MOST_BARS, MOST_NOTES } from '../../music/limits';
import { CURVE_STEP, inOrder, type Note, pitchedNotes, USUAL_VELOCITY } from '../../music/note';
import {
  type Marks,
  marksOf,
  SLIDE_DIRECTIONS,
  TECHNIQUES,
  WIDEST_WRITTEN_BEND,
  writtenBend,
} from '../../music/techniques';
import { STRINGS } from '../../music/tunings';
import type { Attempt, Field } from '../../util/field';
import type { Draft } from '../draft';
import { type Edits, NO_EDITS } from '../edits';
import { estimateKey, type Key, type KeyChange } from '../notation/key';
import { styleFrom } from '../notation/style';
import { withNewId } from '../note-ids';
import type { Piece } from '../piece';
import { ORIGINS, placedByBeats, type Placement, UNPLACED } from '../placement';
import { textsFrom } from '../texts';
import type { Meters } from '../time/bars';
import { COMMON_TIME, type Meter, METER_UNITS, MOST_BEATS } from '../time/meter';
import { GRIDS } from '../time/quantise';
import { SHARES, type Swing, SWING_UNITS } from '../time/swing';
import { steadyTempo, type TempoMap, USUAL_BPM } from '../time/tempo-map';
import { removedByAttack, removedByTargets } from './edit-targets';
import { unpackFingerprint } from './packed-fingerprint';
import { unpackInstrument } from './packed-instrument';
import { unpackNotes } from './packed-notes';
import { unpackTempo } from './packed-tempo';

export const STATE_VERSION = 3;
/** A marker that replaces a piece's instrument when that is the profile in the state's `takeOptions`. */
export const SETUP_INSTRUMENT = 'takeOptions';

/** Edits may push notes past the longest take. */
const LATEST = 2 * LONGEST_TAKE;

export function meterFrom(field: Field): Meter {
  return { beats: field.get('beats').integer(1, MOST_BEATS), unit: field.get('unit').oneOf(METER_UNITS) };
}

function marksFrom(note: Field): Marks {
  const given = (name: keyof Marks): Field | undefined => (note.get(name).isMissing ? undefined : note.get(name));
  return marksOf({
    technique: given('technique')?.oneOf(TECHNIQUES),
    slideIn: given('slideIn')?.oneOf(SLIDE_DIRECTIONS),
    slideOff: given('slideOff')?.oneOf(SLIDE_DIRECTIONS),
    bend: writtenBend(given('bend')?.number(0, WIDEST_WRITTEN_BEND) ?? 0),
    bendRelease: given('bendRelease')?.flag(),
    vibrato: given('vibrato')?.flag(),
    staccato: given('staccato')?.flag(),
    dead: given('dead')?.flag(),
    doubtful: given('doubtful')?.flag(),
  });
}

/** An object with that one field, or with none if it is missing or faulty. */
function optional<Name extends string, Value>(
  attempt: Attempt,
  parent: Field,
  name: Name,
  read: (field: Field) => Value | undefined,
): Partial<Record<Name, Value>> {
  const value = parent.get(name).isMissing ? undefined : attempt(() => read(parent.get(name)));
  return (value === undefined ? {} : { [name]: value }) as Partial<Record<Name, Value>>;
}

/** With `attempt`, a faulty detail costs only itself. */
export function noteFrom(field: Field, attempt: Attempt = (read) => read()): Note {
  const onset = field.get('onset').number(0, LATEST);
  return {
    onset,
    offset: field.get('offset').number(onset, LATEST),
    pitch: field.get('pitch').integer(0, 127),
    velocity: attempt(() => field.get('velocity').integer(1, 127)) ?? USUAL_VELOCITY,
    ...optional(attempt, field, 'voice', (voice) => voice.integer(0, INSTRUMENTS.piano.voices - 1)),
    ...optional(attempt, field, 'string', (string) => string.integer(1, STRINGS.most)),
    ...optional(attempt, field, 'curve', (curve) =>
      curve.list(0, LATEST / CURVE_STEP).map((cents) => cents.number(-12_700, 12_700)),
    ),
    ...attempt(() => marksFrom(field)),
  };
}

/** Version 1 has only lists. Since version 2 each may be packed. */
function listFrom(field: Field, unpack: (packed: Field) => unknown): Field {
  return field.isMissing || Array.isArray(field.value) ? field : field.holding(unpack(field));
}

export function tempoFrom(field: Field): TempoMap {
  let [time, position] = [-LATEST, -1e6];
  return listFrom(field, unpackTempo)
    .list(1, MOST_NOTES)
    .map((mark) => ({
      time: (time = mark.get('time').number(time, 1e6)),
      position: (position = mark.get('position').number(position, 1e6)),
      bpm: mark.get('bpm').number(0.1, 1e5),
    }));
}

/** Changes of signature in rising bars after the first, which the list numbers `firstBar`. The result counts from 0. */
export function changesIn<Change>(
  list: Field,
  firstBar: number,
  read: (change: Field) => Change,
): (Change & { bar: number })[] {
  let bar = firstBar;
  return list.list(0, MOST_BARS).map((change) => {
    bar = change.get('bar').integer(bar + 1, MOST_BARS);
    return { bar: bar - firstBar, ...read(change) };
  });
}

function metersFrom(field: Field): Meters {
  const [meter, changes] = [meterFrom(field.get('meter')), field.get('meterChanges')];
  if (changes.isMissing) return { meter };
  return { meter, meterChanges: changesIn(changes, 0, (change) => ({ meter: meterFrom(change.get('meter')) })) };
}

function keyFrom(field: Field): Key {
  return { fifths: field.get('fifths').integer(-7, 7), mode: field.get('mode').oneOf(['major', 'minor']) };
}

function keyChangesFrom(list: Field): KeyChange[] {
  return changesIn(list, 0, (change) => ({ key: keyFrom(change.get('key')) }));
}

export function swingFrom(field: Field): Swing {
  return { unit: field.get('unit').oneOf(SWING_UNITS), share: field.get('share').number(SHARES.least, SHARES.most) };
}

function placementFrom(field: Field): Placement {
  const [tempo, meters] = [field.get('tempo'), field.get('meters')];
  return {
    origin: field.get('origin').oneOf(ORIGINS),
    bar: field.get('bar').integer(-MOST_BARS, MOST_BARS),
    ...(!tempo.isMissing && { tempo: tempoFrom(tempo) }),
    ...(!meters.isMissing && { meters: metersFrom(meters) }),
  };
}

/** `state` is the whole state, which must hold a take. */
export function draftFrom(state: Field, attempt: Attempt): Draft {
  const take = state.get('take');
  const stored = take.get('piece');
  const checked = (list: Field): (Note | undefined)[] =>
    list.list(0, MOST_NOTES).map((note) => attempt(() => noteFrom(note, attempt)));
  const readable = (list: readonly (Note | undefined)[]): Note[] => list.filter((note) => note !== undefined);
  const unpacked = listFrom(stored.get('notes'), (packed) => unpackNotes(packed, attempt));
  const transcribed = checked(unpacked).map((note) => note && withNewId(note));
  const notes = inOrder(readable(transcribed));
  const originals = Array.isArray(stored.get('notes').value) ? [] : (unpacked.value as Note[]);
  const editsFrom = (edits: Field): Edits => {
    const targets = edits.get('targets');
    const [listed, added = []] = ['removed', 'added'].map((name) =>
      attempt(() => checked(listFrom(edits.get(name), (packed) => unpackNotes(packed, attempt, originals)))),
    );
    // The targets alone say which notes are removed.
    const gaps = (): undefined[] => Array.from({ length: edits.get('removed').get('count').integer(0, MOST_NOTES) });
    const removed = listed ?? attempt(gaps) ?? [];
    const named = targets.isMissing ? undefined : attempt(() => removedByTargets(targets, removed, transcribed));
    return {
      removed: named ?? removedByAttack({ removed: readable(removed), added: readable(added) }, notes),
      added: readable(added).map(withNewId),
    };
  };
  const instrument = (): Field =>
    (stored.get('instrument').value === SETUP_INSTRUMENT ? state.get('takeOptions') : stored).get('instrument');
  const flag = (name: string): boolean => attempt(() => take.get(name).flag()) ?? true;

  const piece: Piece = {
    title: attempt(() => stored.get('title').text()) ?? '',
    instrument: attempt(() => unpackInstrument(instrument())) ?? INSTRUMENTS.bass,
    notes,
    tempo: attempt(() => tempoFrom(stored.get('tempo'))) ?? steadyTempo(USUAL_BPM),
    ...(attempt(() => metersFrom(stored)) ?? { meter: COMMON_TIME }),
    key: attempt(() => keyFrom(stored.get('key'))) ?? estimateKey(pitchedNotes(notes)),
    ...optional(attempt, stored, 'keyChanges', keyChangesFrom),
    ...optional(attempt, stored, 'swing', swingFrom),
    ...optional(attempt, stored, 'style', styleFrom),
    ...optional(attempt, stored, 'texts', textsFrom),
    grid: attempt(() => stored.get('grid').oneOf(GRIDS)) ?? 'auto',
  };
  const isTempoSet = flag('isTempoSet');
  const placement = take.get('placement');
  // Version 1 has no placement.
  const assumed = isTempoSet ? placedByBeats(piece) : UNPLACED;
  return {
    piece,
    edits: attempt(() => editsFrom(take.get('edits'))) ?? NO_EDITS,
    placement: placement.isMissing ? assumed : (attempt(() => placementFrom(placement)) ?? assumed),
    ...optional(attempt, take, 'fingerprint', unpackFingerprint),
    isTempoSet,
    isKeySet: flag('isKeySet'),
    ...optional(attempt, take, 'isSwingSet', (field) => field.flag()),
    ...optional(attempt, take, 'isTuningSet', (field) => field.flag()),
    isEdited: flag('isEdited'),
  };
}
