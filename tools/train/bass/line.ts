// Improvises a bass line from samples, with the noises and untidiness of real playing.
import { frequencyOf } from '../../../music/pitch';
import { clamp, type Pitch, type Seconds, type Semitones, toAmplitude } from '../../../music/units';
import { samplesIn } from '../../../processor/dsp/analysis-rate';
import type { Random } from '../../../processor/dsp/random';
import { LOWEST_PITCH, PITCH_COUNT } from '../../../processor/pitch/hybrid/shape';
import type { SampleSet } from '../sample';
import { lengthAt, sampleNear, splice } from '../splice';
import { addKnock } from '../studio';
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

/** One player on one bass, with habits of their own. */
export class Bassist {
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
  private readonly noises: AttackNoises;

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
    this.noises = new AttackNoises(scene, random);
  }

  play(): void {
    const { random } = this;
    let pitch = this.anyPitch();
    let time = random.chance(0.06) ? random.between(0, 0.004) : random.logBetween(0.03, 0.5);
    while (samplesIn(time) < this.scene.length) {
      time = this.pluck(time, pitch);
      pitch = this.pitchAfter(this.notes[this.notes.length - 1].pitch);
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
    const wanted = random.chance(0.06) ? random.between(0.5, 2) : this.pace * random.logBetween(0.65, 1.6);
    const slurs = this.slursAfter(onset, pitch, onset + lengthAt(sample, pitch + 3) - 0.1);
    const last = slurs.at(-1) ?? { onset, pitch };
    const end = onset + lengthAt(sample, Math.max(pitch, ...slurs.map((slur) => slur.pitch))) - 0.015;
    const offset = Math.max(last.onset + SHORTEST_NOTE, Math.min(end, last.onset + wanted));
    const path = [{ onset, pitch }, ...slurs];
    this.notes.push(...path.map((note, i) => ({ ...note, offset: path[i + 1]?.onset ?? offset })));

    const gain = toAmplitude(random.chance(0.12) ? random.between(-14, 0) : random.between(-6, 0));
    // The left hand may reach its next fret while the string still rings, which is heard for a moment and is no note.
    const stray = random.chance(0.2 * this.clumsiness) ? random.pick(STEPS) : 0;
    const damping = stray ? random.between(0.02, 0.05) : this.damping * random.logBetween(0.7, 1.4);
    const fingering = this.fingering(onset, offset, pitch, slurs);
    const pitchAt = (age: Seconds): Pitch => fingering(age) + stray * clamp((onset + age - offset) / 0.004, 0, 1);
    const stroke = { sample, onset, offset, damping, gain, pitchAt };
    splice(scene, stroke);
    // The string's other plane of motion is tuned a little apart, which makes the note beat.
    const apart = random.bell(0.06);
    if (random.chance(0.15))
      splice(scene, { ...stroke, gain: gain * random.bell(0.2), pitchAt: (age) => stroke.pitchAt(age) + apart });
    this.noises.add(onset, pitch, gain);
    this.fumble(path, offset, gain);

    const choice = random.next();
    if (choice < (this.noises.scraping > 0 ? 0.5 : 0.2))
      return Math.max(last.onset + 0.075, offset - 0.06 * random.next() ** 2);
    return Math.max(
      last.onset + 0.075,
      offset + (choice < 0.72 ? random.between(0, 0.035) : random.logBetween(0.03, 0.4)),
    );
  }

  private slursAfter(onset: Seconds, pitch: Pitch, latest: Seconds): Omit<PlayedNote, 'offset'>[] {
    const { random } = this;
    const slurs: Omit<PlayedNote, 'offset'>[] = [];
    const slide = random.chance(0.2) ? random.pick([-1, 1]) : 0;
    let time = onset + random.between(0.09, 0.3);
    while (time < latest && random.chance(slide && slurs.length ? 0.8 : this.slurring)) {
      pitch = clamp(pitch + (slide || random.pick(STEPS)), LOWEST_PITCH, HIGHEST_PITCH);
      if (pitch === LOWEST_PITCH || pitch === HIGHEST_PITCH) break;
      const glide = random.chance(0.8) ? random.between(0.001, 0.014) : random.between(0.014, 0.06);
      slurs.push({ onset: time, pitch, glide });
      time += glide + (slide ? random.between(0.05, 0.1) : random.between(0.08, 0.25));
    }
    return slurs;
  }

  /** The pitch through one stroke: sharp at first, then slurred, shaken, and sagging as the finger lifts. */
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
      const shake = vibrato * Math.min(1, 4 * age) * Math.sin(vibratoRate * age);
      const lift = sag * clamp((onset + age - offset) / 0.02, 0, 1);
      const attack =
        sharpness * Math.exp(-age / settling) + (age > 0 ? 1.3 * snap * Math.exp(-((age / firstPeriod) ** 2)) : 0);
      return fret + intonation + attack + shake - lift;
    };
  }

  /** The sounds around a note that are not notes: fingers landing and lifting, dead strokes and open strings. */
  private fumble(path: { onset: Seconds }[], offset: Seconds, gain: number): void {
    const { random, scene, clumsiness } = this;
    const knock = (at: Seconds, loudest: number): void => {
      const level = gain * loudest * random.logBetween(0.1, 1);
      addKnock(scene, at, random.logBetween(60, 4000), random.logBetween(0.001, 0.015), level, random);
    };
    if (random.chance(0.6 * clumsiness)) knock(path[0].onset - random.between(0.008, 0.07), 0.2);
    if (random.chance(0.4 * clumsiness)) knock(path[0].onset, 0.7);
    if (random.chance(0.7 * clumsiness)) knock(offset + random.between(-0.003, 0.03), 0.25);
    if (random.chance(0.15 * clumsiness)) knock(offset + random.between(0.03, 0.25), 0.7);
    for (const slur of path.slice(1)) if (random.chance(0.4)) knock(slur.onset, 0.2);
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
