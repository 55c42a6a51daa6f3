// Notes as a keyboard would play them: keys and a pitch bend. The MIDI file and the plugin's output both come from this.
import { CURVE_STEP, type Note } from '../music/note';
import { signOf } from '../music/techniques';
import type { Seconds, Semitones } from '../music/units';
import { range } from '../util/arrays';
import { clamp } from '../util/math';
import { type Legato, legatosOf } from './legato';

/** A note, and where each of its moments lies on the time axis of whoever plays it. */
export interface PlacedNote {
  readonly note: Note;
  readonly place: (time: Seconds) => number;
}

export interface KeyPress {
  readonly note: Note;
  readonly from: number;
  until: number;
}

/** What the synth at the other end is sent for a slide or a slur. */
export interface Articulation {
  /** 0 for no pitch bend. */
  readonly bendRange: Semitones;
  /** One within that range of the key that is down is only a bend of that key. */
  readonly bendsSlurs: boolean;
  /** One that has a key of its own overlaps the key before. */
  readonly isLegato: boolean;
}

export interface Bend {
  readonly at: number;
  readonly departure: Semitones;
}

/** A monophonic synth glides to a key, with no new attack, if it is pressed before the last is let go. */
const LEGATO_OVERLAP: Seconds = 0.01;
/** A hard pluck is sharp for this many steps of its curve, which is not a bend. */
const SHARP_ATTACK = 5;
/** A slide takes this long, or this share of a short note. A slide in or off goes as far as the bend's range allows. */
const SLIDE = { time: 0.12 as Seconds, share: 0.4, in: 2 as Semitones, off: 5 as Semitones };
/** For marks that come with no curve. A bend rises, and is released, over these shares of its note. */
const VIBRATO = { depth: 0.3 as Semitones, rate: 5.5 };
const BEND = { from: 0.15, until: 0.45, releasedFrom: 0.6, releasedUntil: 0.9 };

function ramp(value: number, from: number, until: number): number {
  return clamp((value - from) / (until - from), 0, 1);
}

/** The departure from a note's pitch at each step of its curve: as it was played, or else as it is marked. */
function departureAt({ onset, offset, curve, bend = 0, bendRelease, vibrato }: Note, step: number): Semitones {
  if (curve?.length) return step < SHARP_ATTACK ? 0 : curve[Math.min(step, curve.length - 1)] / 100;
  const share = (step * CURVE_STEP) / (offset - onset);
  const released = bendRelease ? ramp(share, BEND.releasedFrom, BEND.releasedUntil) : 0;
  const swing = vibrato ? VIBRATO.depth * Math.sin(2 * Math.PI * VIBRATO.rate * step * CURVE_STEP) : 0;
  return bend * (ramp(share, BEND.from, BEND.until) - released) + swing;
}

/** The bends of one note, which is played on a key `base` under it, and slides from one departure and on to another. */
function bendsOf({ note, place }: PlacedNote, base: Semitones, [from, to]: readonly Semitones[]): Bend[] {
  const length = note.offset - note.onset;
  const sliding = Math.min(SLIDE.time, SLIDE.share * length);
  const isPlain = !note.curve && !note.bend && !note.vibrato && from === 0 && to === 0;
  return range(0, isPlain ? 0 : Math.floor(length / CURVE_STEP)).map((step) => {
    const early = from === 0 ? 0 : 1 - ramp(step * CURVE_STEP, 0, sliding);
    const late = to === 0 ? 0 : ramp(step * CURVE_STEP, length - sliding, length);
    const departure = base + early * from + (1 - early - late) * departureAt(note, step) + late * to;
    return { at: place(note.onset + step * CURVE_STEP), departure };
  });
}

/** The notes must be in order. A bend is for a whole channel, so only the last note of a chord has one. */
export function perform(
  placed: readonly PlacedNote[],
  { bendRange, bendsSlurs, isLegato }: Articulation,
): { keys: KeyPress[]; bends: Bend[] } {
  const legatos = legatosOf(placed.map(({ note }) => note));
  const keyOf = new Map<Note, KeyPress>();
  const isInReach = (index: number, legato: Legato | undefined): boolean =>
    legato !== undefined &&
    legato.from === placed[index - 1].note &&
    !(placed[index - 2]?.note.offset > placed[index].note.onset) &&
    Math.abs(placed[index].note.pitch - (keyOf.get(legato.from)?.note.pitch ?? Infinity)) <= bendRange;

  const keys: KeyPress[] = [];
  placed.forEach(({ note, place }, i) => {
    const legato = legatos.get(note);
    const held = legato && keyOf.get(legato.from);
    const own = {
      note,
      from: place(note.onset),
      until: place(note.staccato ? (note.onset + note.offset) / 2 : note.offset),
    };
    const key = held && bendsSlurs && isInReach(i, legato) ? held : keys[keys.push(own) - 1];
    const overlap = isLegato ? LEGATO_OVERLAP : 0;
    if (held) held.until = key === held ? own.until : place(Math.min(note.onset + overlap, note.offset));
    keyOf.set(note, key);
  });

  const bends: Bend[] = [];
  if (bendRange === 0) return { keys, bends };
  const send = (bend: Bend): void => {
    if (bend.departure !== (bends.at(-1)?.departure ?? 0)) bends.push(bend);
  };
  placed.forEach((each, i) => {
    const [{ note }, next] = [each, placed.at(i + 1)];
    const isHeldOn = next !== undefined && keyOf.get(next.note) === keyOf.get(note);
    const approach = -signOf(note.slideIn) * Math.min(SLIDE.in, bendRange);
    const off = signOf(note.slideOff) * Math.min(SLIDE.off, bendRange);
    const isLeftByBend = next !== undefined && isInReach(i + 1, legatos.get(next.note));
    const slide = isLeftByBend ? Number(next.note.technique === 'slide') * (next.note.pitch - note.pitch) : off;
    const end = Math.min(each.place(note.offset), next ? next.place(next.note.onset) : Infinity);
    const base = note.pitch - (keyOf.get(note)?.note.pitch ?? note.pitch);
    for (const bend of bendsOf(each, base, [approach, slide])) if (bend.at < end) send(bend);
    if (!isHeldOn) send({ at: end, departure: 0 });
  });
  return { keys, bends };
}
