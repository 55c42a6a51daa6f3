import { INSTRUMENTS } from '../../music/instrument';
import { NO_EDITS } from '../../score/edits';
import { withNewId } from '../../score/note-ids';
import { UNPLACED } from '../../score/placement';
import { steadyTempo, tempoFromChanges } from '../../score/time/tempo-map';
import { Random } from '../../util/random';

export function draftOf(notes, { piece, ...rest } = {}) {
  return {
    piece: {
      title: 'Take',
      instrument: INSTRUMENTS.bass,
      tempo: steadyTempo(120),
      meter: { beats: 4, unit: 4 },
      key: { fifths: 0, mode: 'major' },
      grid: 'auto',
      ...piece,
      notes: notes.map(withNewId),
    },
    edits: NO_EDITS,
    placement: UNPLACED,
    isTempoSet: false,
    isKeySet: false,
    isEdited: false,
    ...rest,
  };
}

/** A copy of any data, in which no note has an id. Those are new each time that a take is opened. */
export const anonymous = (data) =>
  JSON.parse(JSON.stringify(data, (name, value) => (name === 'id' ? undefined : value)));

/** A busy part with no rests: five notes a second, curves that never settle, and a tempo that drifts on every beat. */
export function busyTake(minutes) {
  const random = new Random(4);
  const within = (reach) => Math.round(random.between(-reach, reach)) + 0;
  const notes = [];
  for (let ticks = 0; ticks < minutes * 600_000;) {
    const length = 2000 + within(900);
    let cents = within(30);
    const curve = Array.from({ length: Math.floor(length / 200) + 1 }, () => (cents += within(5)));
    notes.push({
      onset: ticks / 1e4,
      offset: (ticks += length) / 1e4,
      pitch: 38 + within(10),
      velocity: 90 + within(20),
      curve,
    });
  }
  const beats = Array.from({ length: minutes * 150 }, (_, position) => ({ position, bpm: 149 + 2 * random.next() }));
  return draftOf(notes, { piece: { tempo: tempoFromChanges(beats) } });
}
