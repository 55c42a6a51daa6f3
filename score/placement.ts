// Where a take lies on a host's timeline. This is apart from how it is written, which the user may change freely.
import { pitchedNotes } from '../music/note';
import type { Piece } from './piece';
import type { Meters } from './time/bars';
import { barTicks, QUARTER } from './time/meter';
import { positionAt, type TempoMap, withDownbeatAt } from './time/tempo-map';

/** What a take's second 0 is: the start of a file, the first sound, the metronome's downbeat, or a bar line of the host. */
export const ORIGINS = ['file', 'sound', 'metronome', 'host'] as const;

export interface Placement {
  readonly origin: (typeof ORIGINS)[number];
  /** The host's bar at which the take begins, counted from 0. */
  readonly bar: number;
  /** From the take's seconds to the host's quarter notes, counted from that bar. Missing until a tempo is known. */
  readonly tempo?: TempoMap;
  /** The host's time signatures from that bar on. Only a take that was recorded to its transport has them. */
  readonly meters?: Meters;
}

/** The project that a clip is for. Its position 0 is the start of the take. */
export interface Project extends Meters {
  readonly tempo: TempoMap;
}

export const UNPLACED: Placement = { origin: 'file', bar: 0 };

/** A first note that is this little ahead of its bar line is early, and no pickup. */
const EARLY = 0.125;

/** For a piece whose own tempo is known: its beats are the host's beats, and a pickup gets a bar of its own. */
export function placedByBeats({ notes, tempo, meter }: Piece): Placement {
  const bar = barTicks(meter) / QUARTER;
  const first = Math.min(0, positionAt(tempo, pitchedNotes(notes).at(0)?.onset ?? Infinity) + EARLY);
  return { ...UNPLACED, tempo: withDownbeatAt(tempo, bar * Math.floor(first / bar)) };
}

/** The host's tempi and time signatures, if either changed during the recording, so that no one tempo fits the take. */
export function recordedProject({ tempo, meters }: Placement): Project | undefined {
  return tempo && meters && (tempo.length > 1 || meters.meterChanges) ? { ...meters, tempo } : undefined;
}
