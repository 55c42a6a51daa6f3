// Improvises tunes, chords, strumming and counterpoint.
import type { PitchRange } from '../../../music/tunings';
import type { Decibels, Pitch, Seconds } from '../../../music/units';
import { clamp } from '../../../util/math';
import type { Random } from '../../../util/random';

export interface ComposedNote {
  onset: Seconds;
  offset: Seconds;
  readonly pitch: Pitch;
  readonly level: Decibels;
  /** Reached without a new attack, from the note before. */
  readonly isSlurred?: boolean;
}

const CHORDS = [
  [0, 4, 7],
  [0, 3, 7],
  [0, 4, 7],
  [0, 3, 7],
  [0, 4, 7, 10],
  [0, 3, 7, 10],
  [0, 4, 7, 11],
  [0, 7],
  [0, 5, 7],
  [0, 2, 4, 7, 10],
  [0, 3, 6, 9],
  [0, 4, 7, 9],
];
const MOVES = [0, 0, 0, 1, -1, 1, -1, 2, -2, 2, -2, 2, -2, 3, -3, 4, -4, 5, -5, 7, -7, 12, -12, 9, -8];
const GUITAR_STRINGS = [40, 45, 50, 55, 59, 64];
const SHORTEST: Seconds = 0.05;

export class Composer {
  private readonly notes: ComposedNote[] = [];
  private readonly beat: Seconds;
  private readonly start: Seconds;

  constructor(
    private readonly compass: PitchRange,
    private readonly duration: Seconds,
    private readonly random: Random,
  ) {
    this.beat = random.logBetween(0.11, 0.45);
    this.start = random.chance(0.1) ? 0 : random.between(0, 0.6);
  }

  /** The notes in order. A key that is struck again ends its last note. */
  finish(): ComposedNote[] {
    const latest = new Map<Pitch, ComposedNote>();
    return this.notes
      .sort((a, b) => a.onset - b.onset)
      .filter((note) => {
        const before = latest.get(note.pitch);
        if (before && note.onset - before.onset < 1.5 * SHORTEST) return false;
        if (before) before.offset = Math.min(before.offset, note.onset);
        latest.set(note.pitch, note);
        return note.pitch >= this.compass.lowest && note.pitch <= this.compass.highest && note.onset < this.duration;
      });
  }

  tune(slurring: number, centre: Pitch = this.anyPitch()): void {
    const { random, compass } = this;
    const [touch, level] = [random.pick([0.5, 0.85, 0.95, 1, 1, 1.05]), random.between(-4, 0)];
    let pitch = centre;
    let isSlurred = false;
    for (let time = this.start; time < this.duration;) {
      const length = this.beat * random.pick([1, 1, 1, 1, 2, 2, 3, 4, 6]);
      const move = random.chance(0.05) ? this.anyPitch() - pitch : random.pick(MOVES);
      const next = clamp(pitch + move, compass.lowest, compass.highest);
      const willSlur: boolean = next !== pitch && Math.abs(next - pitch) <= 5 && random.chance(slurring);
      const onset = Math.max(0, time + random.bell(0.005));
      const offset = onset + Math.max(SHORTEST, length * (willSlur ? 1 : touch * random.between(0.95, 1.05)));
      if (isSlurred || random.chance(0.93))
        this.notes.push({ onset, offset, pitch, level: level + random.bell(2.5), isSlurred });
      else if (willSlur) this.notes.push({ onset, offset, pitch, level });
      [time, pitch, isSlurred] = [time + length, next, willSlur];
    }
  }

  counterpoint(): void {
    const centre = this.anyPitch();
    for (let voice = this.random.integer(2, 4); voice > 0; voice--) {
      this.tune(0, clamp(centre + 8 * (voice - 2), this.compass.lowest, this.compass.highest));
    }
  }

  /** Struck together, rolled or broken. */
  chords(mostNotes: number): void {
    const { random } = this;
    const spread = random.pick([0, 0.004, 0.008, 0.02, this.beat]);
    let pitches: Pitch[] = [];
    for (let time = this.start; time < this.duration;) {
      if (pitches.length === 0 || random.chance(0.7)) pitches = this.voicing(random.integer(2, mostNotes));
      const length = spread * pitches.length + this.beat * random.pick([1, 2, 2, 3, 4, 6]);
      const offset = time + spread * pitches.length + (length - spread * pitches.length) * random.between(0.5, 1.1);
      const level = random.bell(2);
      pitches.forEach((pitch, i) => {
        this.notes.push({
          onset: Math.max(0, time + i * spread + random.bell(spread > 0 ? 0.004 : 0)),
          offset,
          pitch,
          level: level + random.bell(2.5),
        });
      });
      time += length;
    }
  }

  /** Chord shapes on six strings, strummed up and down or picked. A string rings until it is struck or damped. */
  strum(): void {
    const { random } = this;
    const [sweep, picking, damping] = [
      random.logBetween(0.002, 0.02),
      random.pick([0, 0, 0.4, 0.9]),
      random.pick([0, 0, 0.3, 0.9]),
    ];
    const ringing: (ComposedNote | undefined)[] = [];
    const damp = (string: number, time: Seconds): void => {
      const note = ringing[string];
      if (note) note.offset = Math.min(note.offset, Math.max(note.onset + SHORTEST, time));
    };
    let shape = this.chordShape();
    for (
      let time = this.start, stroke = 0;
      time < this.duration;
      time += this.beat * random.pick([1, 1, 1, 2, 2, 3]), stroke++
    ) {
      if (random.chance(0.25)) {
        shape = this.chordShape();
        GUITAR_STRINGS.forEach((_, string) => damp(string, time - random.between(0.01, 0.09)));
      }
      const first = random.integer(0, random.chance(picking) ? 5 : 2);
      const count = random.chance(picking) ? random.integer(1, 2) : random.integer(3, 6);
      const strings = shape.slice(Math.min(first, shape.length - 1), first + count);
      const [level, length] = [random.bell(3), random.chance(damping) ? random.between(0.08, 0.25) : 2];
      (stroke % 2 && random.chance(0.7) ? strings.reverse() : strings).forEach(({ string, pitch }, i) => {
        const onset = time + i * sweep * random.between(0.8, 1.2);
        damp(string, onset - random.between(0, 0.02));
        this.notes.push((ringing[string] = { onset, offset: onset + length, pitch, level: level + random.bell(3) }));
      });
    }
  }

  private chordShape(): { string: number; pitch: Pitch }[] {
    const { random } = this;
    const [chord, root, position] = [random.pick(CHORDS), random.integer(0, 11), random.pick([0, 0, 1, 2, 3, 5, 7, 9])];
    const shape = GUITAR_STRINGS.flatMap((open, string) => {
      const choices = [0, 1, 2, 3]
        .map((fret) => open + position + fret)
        .filter((pitch) => chord.includes((pitch - root) % 12));
      return choices.length > 0 && random.chance(0.88) ? [{ string, pitch: random.pick(choices) }] : [];
    });
    return shape.length > 0 ? shape : this.chordShape();
  }

  private voicing(count: number): Pitch[] {
    const { random } = this;
    const [chord, root] = [random.pick(CHORDS), random.integer(0, 11)];
    const isFree = random.chance(0.15);
    const pitches: Pitch[] = [];
    for (let pitch = this.anyPitch() - 9; pitches.length < count; pitch++) {
      const isInChord = isFree ? random.chance(0.25) : chord.includes((pitch - root + 12) % 12);
      if (isInChord && random.chance(pitch < 48 ? 0.45 : 0.8)) pitches.push(pitch);
    }
    return pitches;
  }

  private anyPitch(): Pitch {
    const { random, compass } = this;
    const pitch = (): Pitch => random.integer(compass.lowest, compass.highest);
    return random.chance(0.35)
      ? pitch()
      : Math.round((pitch() + pitch()) / 2 - 0.08 * (compass.highest - compass.lowest) * random.next());
  }
}
