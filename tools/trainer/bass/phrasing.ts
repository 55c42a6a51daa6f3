// What a bassist does to a whole line: keep time, rest, pick a tremolo, bend, and stop two strings.
import type { Seconds } from '../../../music/units';
import { range } from '../../../util/arrays';
import type { Random } from '../../../util/random';
import type { Bass, Move, Stroke } from './stroke';

const DOUBLE_STOPS = [4, 5, 7, 7, 7, 10, 12, 15, 16];
const SHORTEST_BEND: Seconds = 0.3;

function isPlain({ moves, isDead, muting }: Stroke): boolean {
  return moves.length === 0 && !isDead && muting === Infinity;
}

/** Moves each pluck to the nearest multiple of `pulse` after the one before. */
export function inTime(strokes: readonly Stroke[], pulse: Seconds, bass: Bass, random: Random): Stroke[] {
  const looseness = random.between(0.002, 0.016);
  let beat = strokes.at(0)?.onset ?? 0;
  let onset = beat;
  return strokes.map((stroke, i) => {
    const played = (strokes.at(i + 1)?.onset ?? stroke.offset) - stroke.onset;
    beat += pulse * Math.max(1, stroke.moves.length > 0 ? Math.ceil(played / pulse - 0.1) : Math.round(played / pulse));
    const [start, next] = [onset, beat + random.bell(looseness)];
    const highest = Math.max(stroke.pitch, ...stroke.moves.map(({ pitch }) => pitch));
    const life = Math.max(stroke.offset - stroke.onset, isPlain(stroke) ? bass.sustainOf(highest) : 0);
    const wanted = (next - start) / played;
    const scale = Math.min(wanted, life / (stroke.offset - stroke.onset));
    const moved = (time: Seconds): Seconds => start + scale * (time - stroke.onset);
    onset = next;
    return {
      ...stroke,
      onset: start,
      offset: moved(stroke.offset),
      moves: stroke.moves.map((move) => ({ ...move, onset: moved(move.onset) })),
      isReplucked: stroke.isReplucked && scale === wanted,
    };
  });
}

/** A quick finger plucks a string again without damping it first, so that a repeated note has no gap. */
export function withSeamlessRepeats(strokes: readonly Stroke[], bass: Bass, random: Random): Stroke[] {
  const touch = random.logBetween(0.004, 0.015);
  return strokes.map((stroke, i) => {
    const next = strokes.at(i + 1);
    const isRepeated = next?.pitch === stroke.pitch && !next.isDead && isPlain(stroke);
    if (!isRepeated || next.onset - stroke.onset > bass.sustainOf(stroke.pitch)) return { ...stroke, touch };
    return { ...stroke, touch, offset: next.onset, isReplucked: true };
  });
}

/** Leaves out the strokes that begin in a time range. */
export function withRest(strokes: readonly Stroke[], from: Seconds, until: Seconds): Stroke[] {
  const isKept = (stroke?: Stroke): boolean => !stroke || stroke.onset < from || stroke.onset > until;
  return strokes
    .map((stroke, i) => (isKept(strokes.at(i + 1)) ? stroke : { ...stroke, isReplucked: false }))
    .filter(isKept);
}

/** Plucks each plain note again and again, up to 17 times a second. */
export function withTremolo(strokes: readonly Stroke[], random: Random): Stroke[] {
  const step = 1 / random.between(8, 17);
  // A pick hardly stops the string. Fingers may mute it for half of each step.
  const [touch, gap] = [step * random.logBetween(0.08, 0.4), step * random.logBetween(0.03, 0.4)];
  return strokes.flatMap((stroke, i) => {
    const end = Math.min(stroke.offset, strokes.at(i + 1)?.onset ?? Infinity);
    const count = isPlain(stroke) ? Math.floor((end - stroke.onset) / step) : 0;
    if (count < 2) return [stroke];
    const onsets = range(0, count - 1).map((n) => stroke.onset + n * step + (n > 0 ? random.bell(0.003) : 0));
    return onsets.map((onset, n) => ({
      ...stroke,
      onset,
      gain: stroke.gain * random.between(0.7, 1.1),
      touch,
      ...(n < count - 1 && { offset: onsets[n + 1] - random.between(0.3, 1) * gap, isReplucked: true }),
    }));
  });
}

/** Bends long notes by a semitone or two, and lets some of them back. */
export function withBends(strokes: readonly Stroke[], random: Random): Stroke[] {
  return strokes.map((stroke, i) => {
    const { onset, pitch } = stroke;
    const length = Math.min(stroke.offset, strokes.at(i + 1)?.onset ?? Infinity) - onset;
    if (!isPlain(stroke) || length < SHORTEST_BEND || random.chance(0.4)) return stroke;
    const isReleased = length > 2 * SHORTEST_BEND && random.chance(0.5);
    const span = isReleased ? length / 2 : length;
    const glideTo = (to: number, from: Seconds): Move => {
      const glide = Math.min(0.3, span * random.between(0.15, 0.42));
      return { kind: 'slurred', onset: from + span * random.between(0.2, 0.3), pitch: to, glide, levelChange: 0 };
    };
    const bend = glideTo(pitch + random.pick([1, 1, 2]), onset);
    return { ...stroke, moves: isReleased ? [bend, glideTo(pitch, onset + span)] : [bend] };
  });
}

/** The upper strings of double stops. The line is the lower one. */
export function upperStrings(strokes: readonly Stroke[], random: Random): Stroke[] {
  const [share, usual] = [random.between(0.3, 1), random.pick(DOUBLE_STOPS)];
  return strokes
    .filter((stroke) => isPlain(stroke) && stroke.pitch < 55 && random.chance(share))
    .map((stroke) => ({
      ...stroke,
      onset: stroke.onset + 0.015 * random.next() ** 2,
      pitch: stroke.pitch + (random.chance(0.6) ? usual : random.pick(DOUBLE_STOPS)),
      gain: stroke.gain * random.between(0.5, 1.2),
      isReplucked: false,
    }));
}
