// The bass's level through each note, as a controller or as aftertouch.
import { levelValue, peakOfVelocity } from '../../../music/midi';
import { PARAMETERS } from '../../../music/parameters';
import { type Seconds, toAmplitude } from '../../../music/units';
import { largest } from '../../../util/statistics';
import type { PlacedNote } from '../../performance';
import type { Recording } from '../write-options';

const STEP: Seconds = 0.016;
/** The level is the peak of this much sound: the longest period, so that it does not ripple. */
const WINDOW: Seconds = 0.033;
/** A note whose sound is this far under its velocity was never played, but drawn. It keeps the level of its velocity. */
const UNPLAYED = toAmplitude(-24);

export interface Level {
  readonly at: number;
  /** From 0 to 127. */
  readonly value: number;
}

/** The changes of level. The notes must be in order, and each has the level until the next begins. */
export function levelsOf(notes: readonly PlacedNote[], { samples, duration, gain }: Recording): Level[] {
  const rate = samples.length / duration;
  const peakFrom = (time: Seconds): number =>
    largest(samples.subarray(Math.max(0, time * rate), Math.max(0, (time + WINDOW) * rate)).map(Math.abs), 0);
  const levels: Level[] = [];
  notes.forEach(({ note: { onset, offset, velocity }, place }, i) => {
    const next = notes.at(i + 1);
    const end = next ? next.place(next.note.onset) : Infinity;
    const stated = toAmplitude(peakOfVelocity(velocity, PARAMETERS.sensitivity.initial));
    const isPlayed = peakFrom(onset) > UNPLAYED * stated;
    for (let time = onset; time < offset && place(time) < end; time += STEP) {
      // Toward its end, a note must not take the next one's attack for its own.
      const peak = isPlayed ? peakFrom(Math.max(onset, Math.min(time, offset - WINDOW))) : stated;
      const value = levelValue(peak / gain);
      if (value !== levels.at(-1)?.value) levels.push({ at: place(time), value });
    }
  });
  return levels;
}
