// A bassist with habits of their own, who turns a melody into strokes.
import { type Pitch, type Seconds, type Semitones, toAmplitude } from '../../../music/units';
import { HIGHEST_PITCH, LOWEST_PITCH } from '../../../processor/networks/live/shape';
import { clamp } from '../../../util/math';
import type { Random } from '../../../util/random';
import type { Bass, Inflection, Move, Stroke } from './stroke';

const SHORTEST_NOTE: Seconds = 0.055;
const SHORTEST_SLUR: Seconds = 0.095;
const SHORTEST_STEP: Seconds = 0.075;
/** A muted note is over after this many of its time constants: 20 dB down. */
const MUTED_LIFE = 2.3;
const WIDEST_SLUR: Semitones = 5;
const WIDEST_SLIDE: Semitones = 12;
const WITHIN_REACH: Semitones = 4;

/** The left hand's part of a stroke. It may end in a slide to the next pluck, or in one that fades away. */
interface Fingering {
  readonly moves: Move[];
  readonly ending: 'held' | 'slidesOn' | 'fallsOff';
}

/** How one stroke gives way to the next. */
type Transition = Pick<Stroke, 'offset' | 'isReplucked'> & { readonly nextOnset: Seconds };

export interface Manner {
  readonly style: 'plain' | 'slapped' | 'legato';
  /** The range of the usual time from note to note. */
  readonly paces: readonly [Seconds, Seconds];
  /** The shares of players who often slide between notes, and into them. */
  readonly sliding: number;
  readonly slidingIn: number;
  /** The plucks begin sharp. */
  readonly isHard: boolean;
}

export class Player {
  /** From 0 to 1: how much noise the hands make. */
  readonly clumsiness: number;
  private readonly pace: Seconds;
  private readonly damping: Seconds;
  private readonly touch: Seconds;
  private readonly sharpness: Semitones;
  private readonly rattleSharpness: Semitones;
  private readonly snap: Semitones;
  private readonly snapSpread: Semitones;
  /** The probability of each technique, where it is possible. */
  private readonly habits: Record<
    'legato' | 'slur' | 'slide' | 'slideIn' | 'muting' | 'ringing' | 'dead' | 'vibrato' | 'rattle',
    number
  >;
  private readonly isFretless: boolean;
  private upcoming: Pitch;

  constructor(
    private readonly melody: Iterator<Pitch, never>,
    private readonly bass: Bass,
    private readonly tuning: Semitones,
    private readonly random: Random,
    manner: Manner,
  ) {
    const [isSlapped, isLegato] = [manner.style === 'slapped', manner.style === 'legato'];
    const habit = (share: number, most: number, otherwise: number): number =>
      random.chance(share) ? most * random.between(0.2, 1) : otherwise;
    this.clumsiness = random.chance(0.5) ? random.next() : 0;
    this.pace = random.logBetween(...manner.paces);
    this.damping = random.logBetween(0.005, 0.034);
    this.touch = random.logBetween(0.005, 0.05);
    this.sharpness = random.chance(0.4) ? random.between(-0.35, 0.6) : 0;
    this.rattleSharpness = random.chance(0.6) ? random.between(0.4, 1.3) : 0;
    this.snap = random.chance(manner.isHard ? 0.7 : 0.25) ? random.between(manner.isHard ? 0 : -0.8, 0.8) : 0;
    this.snapSpread = random.chance(0.2) ? random.between(0, 0.4) : 0;
    this.habits = {
      legato: isLegato || random.chance(isSlapped ? 0.2 : 0.5) ? random.between(0.6, 1) : 0.15,
      slur: habit(isLegato ? 0.6 : 0.3, 0.7, 0.04),
      slide: habit((isLegato ? 2 : 1) * manner.sliding, 0.3, 0.015),
      slideIn: habit(manner.slidingIn, 0.4, 0),
      muting: habit(0.13, 1, 0.02),
      ringing: habit(0.3, 0.6, 0),
      dead: habit(isSlapped ? 0.7 : 0.25, 0.35, 0.01),
      vibrato: habit(0.15, 1, 0.03),
      rattle: isSlapped ? 0.8 : habit(manner.isHard ? 0.7 : isLegato ? 0.05 : 0.3, 1, 0.01),
    };
    this.isFretless = random.chance(0.25);
    this.upcoming = melody.next().value;
  }

  play(duration: Seconds): Stroke[] {
    const { random } = this;
    const strokes: Stroke[] = [];
    let onset = random.chance(0.06) ? random.between(0, 0.004) : random.logBetween(0.03, 0.5);
    let touch = this.touch;
    while (onset < duration) {
      const nextTouch = Math.min(0.055, this.touch * random.logBetween(0.5, 1.6));
      const isDamped = strokes.length === 0 || strokes[strokes.length - 1].offset <= onset;
      const [stroke, nextOnset] =
        isDamped && random.chance(this.habits.dead) ? this.deadNote(onset, touch) : this.note(onset, touch, nextTouch);
      strokes.push(stroke);
      [onset, touch] = [nextOnset, nextTouch];
    }
    return strokes;
  }

  private takePitch(): Pitch {
    const pitch = this.upcoming;
    this.upcoming = this.melody.next().value;
    return pitch;
  }

  /** The hand lies on the string anywhere, and so its pitch is none of the line's. */
  private deadNote(onset: Seconds, touch: Seconds): [Stroke, Seconds] {
    const { random } = this;
    const pitch = random.chance(0.5) ? random.integer(26, 50) : this.upcoming + random.integer(-2, 2);
    const stroke = {
      onset,
      pitch,
      touch,
      gain: toAmplitude(random.between(-14, 1)),
      rattle: random.chance(this.habits.rattle) ? random.next() : 0,
      muting: clamp(0.042 - 0.001 * (pitch - 28), 0.015, 0.042) * random.between(0.2, 1),
      isDead: true,
      moves: [],
      inflection: { ...this.inflect(pitch, 0), intonation: random.between(-0.5, 0.5) },
      offset: onset + 0.15,
      damping: this.damping,
      isReplucked: false,
    };
    return [stroke, onset + Math.max(SHORTEST_STEP, this.pace * random.logBetween(0.5, 1.6))];
  }

  private note(onset: Seconds, touch: Seconds, nextTouch: Seconds): [Stroke, Seconds] {
    const { random } = this;
    const target = this.takePitch();
    const { pitch, approach } = this.approach(onset, target);
    const { moves, ending } = this.finger(onset, target, approach);
    const last = moves.at(-1) ?? { onset, pitch };
    const isMuted = ending === 'held' && random.chance(moves.length > 0 ? 0.2 : this.habits.muting);
    const muting = isMuted ? random.logBetween(0.075, 0.22) : Infinity;
    const wanted = random.chance(0.07) ? random.between(0.5, 2) : this.pace * random.logBetween(0.65, 1.6);
    const dies = onset + this.bass.sustainOf(Math.max(pitch, ...moves.map((move) => move.pitch))) - 0.015;
    const shortest = moves.length > 0 ? SHORTEST_SLUR : SHORTEST_NOTE;
    const end =
      ending === 'held'
        ? Math.max(last.onset + shortest, Math.min(dies, last.onset + Math.min(wanted, MUTED_LIFE * muting)))
        : last.onset + random.between(0.01, 0.045);
    const { nextOnset, ...transition } =
      ending === 'slidesOn'
        ? { nextOnset: end, offset: end, isReplucked: true }
        : this.transition(last, Math.max(end, onset + SHORTEST_NOTE), ending === 'held' && !isMuted, nextTouch);
    if (ending === 'held') moves.push(...this.earlyMove(last, transition.offset, nextOnset));
    const rattle = random.chance(this.habits.rattle) ? random.next() : 0;
    const gain = toAmplitude((1 - rattle) * random.between(random.chance(0.14) ? -15 : -5, 0));
    const damping = this.damping * random.logBetween(0.7, 1.4);
    const inflection = this.inflect(pitch, rattle);
    return [
      { onset, pitch, gain, touch, rattle, muting, isDead: false, moves, inflection, damping, ...transition },
      nextOnset,
    ];
  }

  private transition(last: Pick<Move, 'onset' | 'pitch'>, end: Seconds, canRing: boolean, touch: Seconds): Transition {
    const { random, habits } = this;
    const interval = Math.abs(this.upcoming - last.pitch);
    const earliest = Math.max(end, last.onset + SHORTEST_STEP + touch / 2);
    const isSameString = random.chance(interval === 0 ? 1 : interval <= WITHIN_REACH ? 0.6 : 0.08);
    if (canRing && !isSameString && interval > 1 && random.chance(habits.ringing))
      return { nextOnset: earliest, offset: earliest + random.logBetween(0.03, 0.28), isReplucked: false };
    if (random.chance(habits.legato)) {
      const overlap = isSameString ? -touch * random.next() ** 2 : 0.06 * random.next() ** 2;
      return { nextOnset: earliest, offset: earliest + overlap, isReplucked: isSameString };
    }
    const gap = random.chance(0.62) ? random.between(0, 0.035) : random.logBetween(0.03, 0.4);
    return { nextOnset: Math.max(earliest, end + gap), offset: end, isReplucked: false };
  }

  /** The left hand may reach its next fret while the string still rings, which sounds for a moment and is no note. */
  private earlyMove(last: Pick<Move, 'onset' | 'pitch'>, offset: Seconds, nextOnset: Seconds): Move[] {
    const { random } = this;
    const onset = Math.min(offset, nextOnset) - random.between(0, 0.055);
    const isNear = this.upcoming !== last.pitch && Math.abs(this.upcoming - last.pitch) <= WITHIN_REACH;
    if (onset < last.onset + SHORTEST_SLUR || !random.chance((isNear ? 0.55 : 0.15) * (0.25 + this.clumsiness)))
      return [];
    const pitch = isNear ? this.upcoming : last.pitch + random.pick([-2, -1, -1, 1, 1]);
    return [{ kind: 'early', onset, pitch, glide: 0.004, levelChange: random.between(-13, 0) }];
  }

  /** The string may be plucked a few frets from its note, with the hand already on its way there. */
  private approach(onset: Seconds, target: Pitch): { pitch: Pitch; approach: Move[] } {
    const { random } = this;
    const pitch = target + random.pick([-1, -2, -2, -2, -2, -3, -3, -4, -5, -7, 2, 3]);
    const isPossible = pitch >= LOWEST_PITCH && pitch <= HIGHEST_PITCH && this.bass.sustainOf(target + 3) > 0.35;
    if (!isPossible || !random.chance(this.habits.slideIn)) return { pitch: target, approach: [] };
    const dwell = random.logBetween(0.03, 0.13) / Math.max(2, Math.abs(target - pitch));
    const slide = this.slide(onset + random.logBetween(0.025, 0.08), pitch, target, dwell, random.between(-0.7, 0));
    return { pitch, approach: [...slide.slice(0, -1), { ...slide[slide.length - 1], kind: 'slurred' }] };
  }

  private finger(onset: Seconds, plucked: Pitch, approach: readonly Move[]): Fingering {
    const { random, habits } = this;
    const moves = [...approach];
    for (let time = moves.at(-1)?.onset ?? onset, pitch = plucked; ;) {
      time += random.chance(0.15) ? random.between(0.3, 1.5) : random.between(SHORTEST_SLUR, 0.3);
      const interval = Math.abs(this.upcoming - pitch);
      const latest = onset + this.bass.sustainOf(Math.max(plucked, pitch, this.upcoming)) - SHORTEST_SLUR;
      const dwell = Math.min(random.logBetween(0.015, 0.07), (latest - time) / Math.max(interval, 3));
      if (dwell < 0.012) break;
      if (interval > 0 && interval <= WIDEST_SLUR && random.chance(habits.slur)) {
        const glide = random.chance(0.85) ? random.between(0.001, 0.014) : random.between(0.014, 0.05);
        const levelChange = random.chance(0.5) ? random.between(-5, 3) : 0;
        moves.push({ kind: 'slurred', onset: time, pitch: (pitch = this.takePitch()), glide, levelChange });
        time += glide;
      } else if (interval > 0 && interval <= WIDEST_SLIDE && random.chance(habits.slide)) {
        // A grace note is left at once.
        const from = moves.length === 0 && random.chance(0.25) ? onset + random.between(SHORTEST_NOTE, 0.09) : time;
        const slide = this.slide(from, pitch, this.upcoming, dwell, random.between(-0.7, 0));
        if (random.chance(0.35)) return { moves: [...moves, ...slide], ending: 'slidesOn' };
        const landing = slide[slide.length - 1];
        moves.push(...slide.slice(0, -1), { ...landing, kind: 'slurred' });
        [time, pitch] = [landing.onset + landing.glide, this.takePitch()];
      } else if (pitch > LOWEST_PITCH + 3 && random.chance(0.3 * habits.slide)) {
        const to = clamp(
          pitch + random.pick([-1, -1, 1]) * random.integer(2, 3 + interval),
          LOWEST_PITCH,
          HIGHEST_PITCH,
        );
        return {
          moves: [...moves, ...this.slide(time, pitch, to, dwell, random.between(-3, -0.5))],
          ending: 'fallsOff',
        };
      } else break;
    }
    return { moves, ending: 'held' };
  }

  private slide(onset: Seconds, from: Pitch, to: Pitch, dwell: Seconds, levelChange: number): Move[] {
    const { random } = this;
    let time = onset;
    return Array.from({ length: Math.abs(to - from) }, (_, i): Move => {
      const length = dwell * random.logBetween(0.8, 1.25);
      const glide = this.isFretless ? length : Math.min(length, random.between(0.002, 0.016));
      const pitch = from + Math.sign(to - from) * (i + 1);
      return { kind: 'passing', onset: (time += length) - length, pitch, glide, levelChange };
    });
  }

  private inflect(pitch: Pitch, rattle: number): Inflection {
    const { random } = this;
    return {
      intonation: this.tuning + random.bell(0.05),
      sharpness:
        this.sharpness * random.next() * clamp((55 - pitch) / 25, 0.2, 1) +
        rattle * this.rattleSharpness * random.between(0.3, 1.3),
      settling: rattle > 0 ? random.between(0.025, 0.065) : random.logBetween(0.02, 0.15),
      snap: this.snap * random.between(0.3, 1.7) + random.bell(this.snapSpread),
      vibratoDepth: random.chance(this.habits.vibrato) ? random.between(0.1, 0.6) : 0,
      vibratoRate: 2 * Math.PI * random.between(4, 7.5) * random.pick([-1, 1]),
      sag: random.chance(0.6 * this.clumsiness) ? random.between(-0.7, 1.5) : 0,
    };
  }
}
