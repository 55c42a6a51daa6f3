// Generates a bass line from samples, with the noises and untidiness of real playing.
import { frequencyOf } from '../../../music/pitch';
import { type Pitch, type Seconds, type Semitones, toAmplitude } from '../../../music/units';
import { samplesIn } from '../../../processor/dsp/analysis-rate';
import type { Random } from '../../../processor/dsp/random';
import { LOWEST_PITCH, PITCH_COUNT } from '../../../processor/pitch/hybrid/shape';
import { clamp } from '../../../util/math';
import { addKnock } from '../effects';
import type { SampleSet } from '../sample';
import { lengthAt, sampleNear, splice, type Stroke } from '../splice';
import { AttackNoises } from './attack-noises';

export interface PlayedNote {
  readonly onset: Seconds;
  readonly offset: Seconds;
  readonly pitch: Pitch;
  /** For a slur, how long the pitch takes to get here; undefined for a plucked note. */
  readonly glide?: Seconds;
}

const HIGHEST_PITCH = LOWEST_PITCH + PITCH_COUNT - 1;
const OPEN_STRINGS = [28, 33, 38, 43];
const STEPS = [-2, -2, -1, -1, 1, 1, 2, 2, -3, 3, -4, 4];
const LEAPS = [-12, 12, -12, 12, -7, 7, -5, 5, -5, 5];
const SHORTEST_NOTE: Seconds = 0.055;
const ANOTHER_STRING: Semitones = 3;
/** A muted note is over after this many of its time constants: 20 dB down. */
const MUTED_LIFE = 2.3;

/** One player on one bass, with habits of their own. */
export class LineGenerator {
  readonly notes: PlayedNote[] = [];
  /** Samples are played this far from their own pitch, which makes the bass seem larger or smaller. */
  private readonly transposition: Semitones;
  private readonly damping: Seconds;
  private readonly pace: Seconds;
  private readonly sharpness: Semitones;
  /** How much shorter than the others the first period is, on average and from note to note. */
  private readonly snap: Semitones;
  private readonly snapSpread: Semitones;
  private readonly clumsiness: number;
  private readonly slurring: number;
  /** The probabilities that a note is muted, and that its string is left to ring under the next note. */
  private readonly muting: number;
  private readonly ringing: number;
  private readonly noises: AttackNoises;
  /** The last string rings until then. */
  private ringsUntil: Seconds = 0;

  constructor(
    private readonly scene: Float32Array,
    private readonly set: SampleSet,
    private readonly tuning: Semitones,
    private readonly random: Random,
  ) {
    this.transposition = random.chance(0.45) ? 0 : random.integer(-5, 6);
    this.damping = random.logBetween(0.005, 0.034);
    this.pace = random.logBetween(0.12, 0.36);
    this.sharpness = random.chance(0.3) ? random.between(-0.45, 0.45) : 0;
    this.snap = random.chance(0.35) ? random.between(-0.7, 0.7) : 0;
    this.snapSpread = random.chance(0.3) ? random.between(0, 0.4) : 0;
    this.clumsiness = random.chance(0.5) ? random.next() : 0;
    this.slurring = random.chance(0.35) ? 0.45 : 0.03;
    this.muting = random.chance(0.15) ? random.next() : 0.02;
    this.ringing = random.chance(0.3) ? random.between(0, 0.5) : 0;
    this.noises = new AttackNoises(scene, random);
  }

  play(): void {
    const { random } = this;
    let pitch = this.anyPitch();
    let time = random.chance(0.06) ? random.between(0, 0.004) : random.logBetween(0.03, 0.5);
    while (samplesIn(time) < this.scene.length) {
      time = this.pluck(time, pitch);
      const last = this.notes[this.notes.length - 1].pitch;
      do pitch = this.pitchAfter(last);
      while (this.ringsUntil > time && Math.abs(pitch - last) < ANOTHER_STRING);
    }
  }

  private anyPitch(): Pitch {
    const { random } = this;
    const choice = random.next();
    if (choice < 0.55) return random.integer(26, 45);
    return choice < 0.85 ? random.integer(23, 62) : random.integer(LOWEST_PITCH, HIGHEST_PITCH);
  }

  private pitchAfter(pitch: Pitch): Pitch {
    const { random } = this;
    const choice = random.next();
    if (choice < 0.2) return pitch;
    const next = pitch + random.pick(choice < 0.5 ? STEPS : LEAPS);
    return choice < 0.72 && next >= 23 && next <= 70 ? next : this.anyPitch();
  }

  /** Plays one stroke with the slurs that follow from it, and returns the time of the next. */
  private pluck(onset: Seconds, pitch: Pitch): Seconds {
    const { random, scene } = this;
    const sample = sampleNear(this.set, pitch - this.transposition, random);
    const wanted = random.chance(0.07) ? random.between(0.5, 2) : this.pace * random.logBetween(0.65, 1.6);
    const slurs = this.slursAfter(onset, pitch, onset + lengthAt(sample, pitch + 3) - 0.1);
    const last = slurs.at(-1) ?? { onset, pitch };
    // A palm on the string, or a finger that lands too lightly, makes the last note die quickly.
    const muting = random.chance(slurs.length > 0 ? 0.2 : this.muting) ? random.logBetween(0.05, 0.2) : Infinity;
    const end = onset + lengthAt(sample, Math.max(pitch, ...slurs.map((slur) => slur.pitch))) - 0.015;
    const intended = Math.max(this.ringsUntil + 0.03, last.onset + Math.min(wanted, MUTED_LIFE * muting));
    const offset = Math.max(last.onset + SHORTEST_NOTE, Math.min(end, intended));
    const path = [{ onset, pitch }, ...slurs];
    this.notes.push(...path.map((note, i) => ({ ...note, offset: path[i + 1]?.onset ?? offset })));

    const gain = toAmplitude(random.chance(0.14) ? random.between(-16, 0) : random.between(-6, 0));
    const ring = random.chance(this.ringing) && muting === Infinity ? random.logBetween(0.03, 0.22) : 0;
    // The left hand may reach its next fret while the string still rings, which sounds for a moment and is not labelled.
    const stray = ring === 0 && random.chance(0.2 * this.clumsiness) ? random.pick(STEPS) : 0;
    const damping = stray ? random.between(0.015, 0.04) : this.damping * random.logBetween(0.7, 1.4);
    const fingering = this.fingering(onset, offset + ring, pitch, slurs);
    const pitchAt = (age: Seconds): Pitch => fingering(age) + stray * clamp((onset + age - offset) / 0.004, 0, 1);
    const swellAt = this.dynamics(onset, slurs, muting);
    const stroke = { sample, onset, offset: offset + ring, damping, gain, pitchAt, swellAt };
    splice(scene, stroke);
    // The string's other plane of motion is tuned a little apart, which makes the note beat.
    const apart = random.bell(0.06);
    if (random.chance(0.15))
      splice(scene, { ...stroke, gain: gain * random.bell(0.2), pitchAt: (age) => stroke.pitchAt(age) + apart });
    if (ring === 0) this.dampBadly(stroke, last.pitch);
    this.noises.add(onset, pitch, gain);
    this.addStrayNoises(path, offset + ring, gain);
    this.ringsUntil = ring > 0 ? offset + ring : 0;
    return Math.max(last.onset + 0.075, ring > 0 ? offset : offset + this.gap());
  }

  /** A finger that stops a string may leave a little of the note, or sound a harmonic for a moment. Neither is a note. */
  private dampBadly(stroke: Stroke, pitch: Pitch): void {
    const { random, scene } = this;
    const { offset, gain } = stroke;
    if (random.chance(0.3 * this.clumsiness))
      splice(scene, { ...stroke, gain: gain * random.logBetween(0.02, 0.1), damping: random.logBetween(0.05, 0.2) });
    if (!random.chance(0.04 + 0.3 * this.clumsiness)) return;
    const lastPeriods = scene.subarray(samplesIn(offset - 0.035), samplesIn(offset));
    const harmonic = pitch + random.between(7, 34);
    splice(scene, {
      sample: sampleNear(this.set, harmonic, random),
      onset: offset,
      offset,
      damping: random.logBetween(0.008, 0.035),
      gain: Math.max(0, ...lastPeriods.map(Math.abs)) * random.logBetween(0.12, 0.6),
      pitchAt: () => harmonic,
    });
  }

  /** From the damping of one note to the attack of the next, which may come first. */
  private gap(): Seconds {
    const { random } = this;
    const choice = random.next();
    if (choice < (this.noises.scraping > 0 ? 0.5 : 0.2)) return -0.06 * random.next() ** 2;
    return choice < 0.72 ? random.between(0, 0.035) : random.logBetween(0.03, 0.4);
  }

  /** The gain through one stroke: each slur takes from the string or adds to it, and the last note may be muted. */
  private dynamics(onset: Seconds, slurs: readonly { onset: Seconds }[], muting: Seconds): (age: Seconds) => number {
    const changes = slurs.map(() => (this.random.chance(0.5) ? this.random.between(-5, 3) : 0));
    const mutedFrom = slurs.at(-1)?.onset ?? onset;
    return (age) => {
      let level = 0;
      slurs.forEach((slur, i) => (level += changes[i] * clamp((onset + age - slur.onset) / 0.006, 0, 1)));
      return toAmplitude(level) * Math.exp(Math.min(0, mutedFrom - onset - age) / muting);
    };
  }

  private slursAfter(onset: Seconds, pitch: Pitch, latest: Seconds): Omit<PlayedNote, 'offset'>[] {
    const { random } = this;
    const slurs: Omit<PlayedNote, 'offset'>[] = [];
    const slide = random.chance(0.2) ? random.pick([-1, 1]) : 0;
    let time = onset + (random.chance(0.2) ? random.between(0.3, 1.5) : random.between(0.09, 0.3));
    while (time < latest && random.chance(slide && slurs.length ? 0.8 : this.slurring)) {
      pitch = clamp(pitch + (slide || random.pick(STEPS)), LOWEST_PITCH, HIGHEST_PITCH);
      if (pitch === LOWEST_PITCH || pitch === HIGHEST_PITCH) break;
      const glide = random.chance(0.8) ? random.between(0.001, 0.014) : random.between(0.014, 0.06);
      slurs.push({ onset: time, pitch, glide });
      time += glide + (slide ? random.between(0.05, 0.13) : random.between(0.08, 0.25));
    }
    return slurs;
  }

  /** The pitch through one stroke: sharp at first, then with slurs and vibrato, and sagging as the finger lifts. */
  private fingering(
    onset: Seconds,
    offset: Seconds,
    pitch: Pitch,
    slurs: Omit<PlayedNote, 'offset'>[],
  ): (age: Seconds) => Pitch {
    const { random } = this;
    const intonation = this.tuning + random.bell(0.04);
    const sharpness = this.sharpness * random.next() * clamp((55 - pitch) / 25, 0.2, 1);
    const snap = this.snap * random.between(0.3, 1.7) + random.bell(this.snapSpread);
    const firstPeriod = 1 / frequencyOf(pitch);
    const settling = random.logBetween(0.02, 0.15);
    const vibrato = random.chance(0.12) ? random.between(0.05, 0.3) : 0;
    const vibratoRate = 2 * Math.PI * random.between(4, 7);
    const sag = random.chance(0.6 * this.clumsiness) ? random.between(-0.7, 1.5) : 0;
    return (age) => {
      let fret = pitch;
      for (const slur of slurs)
        fret += (slur.pitch - fret) * clamp((onset + age - slur.onset) / (slur.glide ?? 0), 0, 1);
      const wobble = vibrato * Math.min(1, 4 * age) * Math.sin(vibratoRate * age);
      const lift = sag * clamp((onset + age - offset) / 0.02, 0, 1);
      const attack =
        sharpness * Math.exp(-age / settling) + (age > 0 ? 1.3 * snap * Math.exp(-((age / firstPeriod) ** 2)) : 0);
      return fret + intonation + attack + wobble - lift;
    };
  }

  /** The sounds around a note that are not notes: fingers landing and lifting, dead strokes and open strings. */
  private addStrayNoises(path: { onset: Seconds }[], offset: Seconds, gain: number): void {
    const { random, scene, clumsiness } = this;
    const knock = (at: Seconds, loudest: number): void => {
      const level = gain * loudest * random.logBetween(0.1, 1);
      addKnock(scene, at, random.logBetween(60, 4000), random.logBetween(0.001, 0.015), level, random);
    };
    if (random.chance(0.6 * clumsiness)) knock(path[0].onset - random.between(0.008, 0.07), 0.2);
    if (random.chance(0.4 * clumsiness)) knock(path[0].onset, 0.7);
    if (random.chance(0.7 * clumsiness)) knock(offset + random.between(-0.003, 0.03), 0.25);
    if (random.chance(0.15 * clumsiness)) knock(offset + random.between(0.03, 0.25), 0.7);
    for (const slur of path.slice(1)) if (random.chance(0.45)) knock(slur.onset, 0.35);
    if (!random.chance(0.05 + 0.4 * clumsiness)) return;
    const open = random.pick(OPEN_STRINGS) + random.pick([0, 0, 0, 12, 19, 24]);
    splice(scene, {
      sample: sampleNear(this.set, open, random),
      onset: path[0].onset,
      offset: offset + random.between(0, 0.5),
      damping: 0.04,
      gain: gain * random.logBetween(0.008, 0.06),
      pitchAt: () => open + this.tuning,
      swellAt: (age) => clamp(age / 0.05, 0, 1),
    });
  }
}
