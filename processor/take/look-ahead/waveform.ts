// What the waveform tells of a note more exactly than the network does.
import { CURVE_STEP } from '../../../music/note';
import type { Cents, Seconds } from '../../../music/units';
import { mapWork } from '../../../util/work';
import { findAttack } from '../attack';
import { chordVelocities } from '../chord-velocity';
import { curveOf, readPitch } from '../pitch-curve';
import { type DecodingPass, timeOf } from './decoding';

/** How far from the attack the network may place an onset. */
const ATTACK_REACH: Seconds = 0.01;

export const snapToAttacks: DecodingPass = function* ({ notes, samples }) {
  return {
    notes: yield* mapWork(notes, (note, i) =>
      note.technique ? note : { ...note, onset: findAttack(samples, note.onset, ATTACK_REACH, notes[i - 1]) },
    ),
  };
};

/** A curve ends where a slide leaves the note, and is level until a slide into it has arrived. */
export const measureCurves: DecodingPass = function* ({ notes, samples, settings }) {
  return {
    notes: yield* mapWork(notes, (note) => {
      const steps = note.arrival === undefined ? 0 : Math.floor((timeOf(note.arrival) - note.onset) / CURVE_STEP);
      const held = { ...note, onset: note.onset + steps * CURVE_STEP, offset: timeOf(note.end) };
      const curve = curveOf(readPitch(samples, held, settings.referencePitch), note.pitch);
      return { ...note, curve: [...new Array<Cents>(steps).fill(curve[0]), ...curve] };
    }),
  };
};

/** In a song the waveform's peak is not the bass's, so a note's velocity comes from its own partials. */
export const measureVelocities: DecodingPass = ({ notes, samples, settings }) => {
  const velocityOf = chordVelocities(samples, settings);
  return { notes: notes.map((note) => ({ ...note, velocity: velocityOf(note) })) };
};
