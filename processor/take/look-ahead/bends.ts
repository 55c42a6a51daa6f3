// Bends and vibrato, from the pitch within notes.
import { CURVE_STEP } from '../../../music/note';
import { BEND_STEP, writtenBend } from '../../../music/techniques';
import type { Cents, Hertz, Seconds, Semitones } from '../../../music/units';
import { range } from '../../../util/arrays';
import { largest, mean, median } from '../../../util/statistics';
import type { DetectedNote } from '../method';
import { clearReadings, readPitch } from '../pitch-curve';
import { type DecodedNote, type DecodingPass, joinedWhere, timeOf } from './decoding';

const WIDEST_BEND: Semitones = 2;
/** A string is bent more slowly than a hand slides: at least this long for each semitone. */
const BENDING_TIME: Seconds = 0.065;
/** A slide is on one fret or the next. A bend spends this share of its time farther than `OFF_FRET` from any. */
const BETWEEN_FRETS = 0.35;
const OFF_FRET: Semitones = 0.2;
/** A hard pluck is sharp for so many steps of the curve, and a lifted finger flat for the last. */
const [ATTACK_STEPS, RELEASE_STEPS] = [3, 2];
/** A bent pitch is one that holds for so many steps. */
const HELD_STEPS = 5;
const SMALLEST_BEND: Cents = 40;
/** Vibrato is at least so many swings in a row, each this wide and at such a rate. */
const VIBRATO = { swings: 4, width: 22 as Cents, slowest: 3 as Hertz, fastest: 10 as Hertz };

/** The network hears a bend as a slide. */
function isBentTo(samples: Float32Array, note: DecodedNote, next: DecodedNote, reference: Hertz): boolean {
  const interval = next.pitch - note.pitch;
  const isSlow = next.onset - timeOf(note.end) >= BENDING_TIME * interval;
  if (next.technique !== 'slide' || interval <= 0 || interval > WIDEST_BEND || !isSlow) return false;
  const glide = clearReadings(readPitch(samples, { ...note, onset: timeOf(note.end), offset: next.onset }, reference));
  return mean(glide.map(({ pitch }) => Number(Math.abs(pitch - Math.round(pitch)) > OFF_FRET))) >= BETWEEN_FRETS;
}

/** Joins each note to the pitch that it is bent to, and to its own again if the bend is released. */
export const joinBends: DecodingPass = ({ notes, samples, settings }) => {
  let isBent = false;
  const continues = (last: DecodedNote, note: DecodedNote): boolean => {
    const isReleased = isBent && note.technique !== undefined && note.pitch === last.pitch;
    isBent = isBentTo(samples, last, note, settings.referencePitch);
    return isBent || isReleased;
  };
  return { notes: joinedWhere(notes, continues) };
};

/** The steps at which the curve turns back by more than the width of a vibrato. */
function turnsOf(curve: readonly Cents[]): number[] {
  const turns: number[] = [];
  let [lowest, highest, direction] = [0, 0, 0];
  curve.forEach((cents, step) => {
    if (cents < curve[lowest]) lowest = step;
    if (cents > curve[highest]) highest = step;
    const turn = direction <= 0 && cents > curve[lowest] + VIBRATO.width ? 1 : 0;
    if (!turn && !(direction >= 0 && cents < curve[highest] - VIBRATO.width)) return;
    turns.push(turn ? lowest : highest);
    [lowest, highest, direction] = [step, step, turn ? 1 : -1];
  });
  return turns;
}

function hasVibrato(curve: readonly Cents[]): boolean {
  const turns = turnsOf(curve);
  const rates = turns.slice(1).map((step, i): Hertz => 1 / (2 * CURVE_STEP * (step - turns[i])));
  let swings = 0;
  return rates.some(
    (rate) => (swings = rate >= VIBRATO.slowest && rate <= VIBRATO.fastest ? swings + 1 : 0) >= VIBRATO.swings,
  );
}

/** What a pitch curve shows. */
export function inflectionsOf(curve: readonly Cents[]): Pick<DetectedNote, 'bend' | 'bendRelease' | 'vibrato'> {
  const body = curve.slice(ATTACK_STEPS, -RELEASE_STEPS);
  const vibrato = hasVibrato(body);
  // A vibrato's crests are no bend, so there the pitch is taken over a whole cycle.
  const span = vibrato ? 2 * HELD_STEPS : HELD_STEPS;
  const held = range(0, body.length - span).map((step) => median(body.slice(step, step + span)));
  const [fretted, peak] = [Math.min(body[0], held[0]), largest(held)];
  // A note that rises only to its own pitch was scooped, not bent.
  if (!(peak - Math.max(0, fretted) >= (vibrato ? 2 : 1) * SMALLEST_BEND)) return { vibrato };
  const bend = Math.max(BEND_STEP, writtenBend((peak - fretted) / 100));
  return { vibrato, bend, bendRelease: body[body.length - 1] < (fretted + peak) / 2 };
}

export const markBendsAndVibrato: DecodingPass = ({ notes }) => ({
  notes: notes.map((note) => (note.curve ? { ...note, ...inflectionsOf(note.curve) } : note)),
});
