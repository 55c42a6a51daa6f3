// What the waveform tells of a note more exactly than the network does.
import type { Seconds } from '../../../music/units';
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

/** A curve ends where a slide leaves the note. */
export const measureCurves: DecodingPass = function* ({ notes, samples, settings }) {
  return {
    notes: yield* mapWork(notes, (note) => {
      const readings = readPitch(samples, { ...note, offset: timeOf(note.end) }, settings.referencePitch);
      return { ...note, curve: curveOf(readings, note.pitch) };
    }),
  };
};

/** In a song the waveform's peak is not the bass's, so a note's velocity comes from its own partials. */
export const measureVelocities: DecodingPass = ({ notes, samples, settings }) => {
  const velocityOf = chordVelocities(samples, settings);
  return { notes: notes.map((note) => ({ ...note, velocity: velocityOf(note) })) };
};
