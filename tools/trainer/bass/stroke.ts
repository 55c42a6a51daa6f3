// What the hands do to a string, from one pluck until it is damped, whichever bass then sounds it.
import { frequencyOf } from '../../../music/pitch';
import { type Decibels, type Pitch, type Seconds, type Semitones, toAmplitude } from '../../../music/units';
import type { Label } from '../../../processor/loss-and-targets/scene';
import { RELEASE_GRACE } from '../../../processor/loss-and-targets/targets';
import { clamp } from '../../../util/math';

/** The left hand goes to another fret while the string rings. An `early` move is to the fret of the next pluck. */
export interface Move {
  readonly kind: 'slurred' | 'passing' | 'early';
  readonly onset: Seconds;
  readonly pitch: Pitch;
  readonly glide: Seconds;
  readonly levelChange: Decibels;
}

/** How the pitch departs from its fret. */
export interface Inflection {
  readonly intonation: Semitones;
  /** A hard pluck is sharp, and settles with a time constant. Its first period may be off by a further `snap`. */
  readonly sharpness: Semitones;
  readonly settling: Seconds;
  readonly snap: Semitones;
  readonly vibratoDepth: Semitones;
  /** In radians a second. */
  readonly vibratoRate: number;
  /** How far it falls as the finger lifts. */
  readonly sag: Semitones;
}

export interface Stroke {
  readonly onset: Seconds;
  readonly pitch: Pitch;
  readonly gain: number;
  /** How long the finger or the pick is on the string before it lets go. */
  readonly touch: Seconds;
  /** From 0 to 1: how hard the string strikes the frets, which is noisy and makes its first periods sharp. */
  readonly rattle: number;
  /** The time constant with which a palm or a light finger makes the note die. A dead note's is a period or so. */
  readonly muting: Seconds;
  readonly isDead: boolean;
  readonly moves: readonly Move[];
  readonly inflection: Inflection;
  /** When the string is damped, and the time constant with which it then dies. */
  readonly offset: Seconds;
  readonly damping: Seconds;
  /** The next pluck is of the same string, and nothing else damps it. */
  readonly isReplucked: boolean;
}

export interface Bass {
  /** How long a note can last. */
  sustainOf(pitch: Pitch): Seconds;
  /** Adds the strokes to a silent sound. One with a gain of 1 peaks at about 1. */
  render(strokes: readonly Stroke[], sound: Float32Array): void;
}

const LEVEL_CHANGE_TIME: Seconds = 0.006;
const LIFT_TIME: Seconds = 0.02;

export function pitchAt({ onset, offset, pitch, moves, inflection }: Stroke, age: Seconds): Pitch {
  const { intonation, sharpness, settling, snap, vibratoDepth, vibratoRate, sag } = inflection;
  let fret = pitch;
  for (const move of moves) fret += (move.pitch - fret) * clamp((onset + age - move.onset) / move.glide, 0, 1);
  if (age <= 0) return fret + intonation + sharpness;
  const attack = sharpness * Math.exp(-age / settling) + snap * Math.exp(-((age * frequencyOf(pitch)) ** 2));
  const vibrato = vibratoDepth * Math.min(1, 4 * age) * Math.sin(vibratoRate * age);
  return fret + intonation + attack + vibrato - sag * clamp((onset + age - offset) / LIFT_TIME, 0, 1);
}

/** What the moves and the muting leave of the level. */
export function swellAt({ onset, moves, muting }: Stroke, age: Seconds): number {
  let level = 0;
  let mutedFrom = onset;
  for (const move of moves) {
    level += move.levelChange * clamp((onset + age - move.onset) / LEVEL_CHANGE_TIME, 0, 1);
    if (move.kind === 'slurred') mutedFrom = move.onset;
  }
  return toAmplitude(level) * Math.exp(Math.min(0, mutedFrom - onset - age) / muting);
}

export function delayed(stroke: Stroke, delay: Seconds): Stroke {
  const moves = stroke.moves.map((move) => ({ ...move, onset: move.onset + delay }));
  return { ...stroke, onset: stroke.onset + delay, offset: stroke.offset + delay, moves };
}

/** The end of each note is drawn out by `ringing`, and by `boost`, which is how much the rig raises faint sounds. */
export function labelsOf(strokes: readonly Stroke[], boost: number, ringing: Seconds): Label[] {
  return strokes.flatMap((stroke, index): Label[] => {
    const { onset, pitch, moves } = stroke;
    if (stroke.isDead) return [{ kind: 'dead', onset, offset: stroke.offset, pitch }];
    const next = strokes.at(index + 1) ?? { onset: Infinity, touch: 0 };
    const disturbed = moves.find(({ kind }) => kind === 'early')?.onset ?? Infinity;
    const offset = Math.min(stroke.offset, disturbed, next.onset - (stroke.isReplucked ? next.touch : 0));
    const audibleUntil = stroke.isReplucked ? next.onset : stroke.offset + stroke.damping * Math.log(boost) + ringing;
    const path = [
      { kind: 'plucked' as const, onset, pitch },
      ...moves.flatMap(({ kind, onset: at, pitch: to, glide }) =>
        kind === 'early' ? [] : [{ kind, onset: at, pitch: to, glide }],
      ),
    ];
    return path.map((label, i) =>
      i + 1 < path.length
        ? { ...label, offset: path[i + 1].onset }
        : { ...label, offset, offsetTolerance: audibleUntil - offset + RELEASE_GRACE },
    );
  });
}
