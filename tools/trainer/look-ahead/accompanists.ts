// The guitars, keys and voices of a band, from soundfonts. They play the bass's chords, and may double its line.
import type { Pitch, Seconds, Semitones } from '../../../music/units';
import { ANALYSIS_RATE } from '../../../processor/dsp/analysis-rate';
import { Biquad } from '../../../processor/dsp/biquad';
import { range } from '../../../util/arrays';
import { modulo } from '../../../util/math';
import type { Random } from '../../../util/random';
import { chorus, equalise, overdrive, reverberate } from '../effects';
import type { SampleSet } from '../sample';
import { SOUNDFONTS, soundfontSet } from '../soundfont';
import { sampleNear, splice } from '../splice';
import type { Beat } from './chart';

export type Accompanists = Record<'guitars' | 'keys' | 'voices', readonly SampleSet[]>;

/** General MIDI programs, from 0. Keys take in organs, strings and pads; voices take in horns and leads. */
export function gatherAccompanists(): Accompanists {
  const gather = (programs: number[], lowest: Pitch, highest: Pitch): SampleSet[] => {
    const notes = range(0, (highest - lowest) / 3).map((i) => ({ pitch: lowest + 3 * i, velocity: i % 2 ? 115 : 80 }));
    return SOUNDFONTS.flatMap((font) => programs.map((program) => soundfontSet({ font, program, notes, length: 2 })));
  };
  const usable = (sets: SampleSet[]): SampleSet[] => sets.filter((set) => set.length > 0);
  return {
    guitars: usable(gather([24, 25, 26, 27, 28, 29, 30], 38, 77)),
    keys: usable(gather([0, 1, 4, 5, 7, 16, 18, 48, 50, 89], 33, 81)),
    voices: usable(gather([52, 53, 54, 57, 61, 66, 81], 43, 76)),
  };
}

/** The lowest pitch of a class that is not under `lowest`. */
function above(lowest: Pitch, pitchClass: Pitch): Pitch {
  return lowest + modulo(pitchClass - lowest, 12);
}

/** When a player strikes and lets go: on a share of the beats, and whenever the chord changes. */
function strikes(beats: readonly Beat[], density: number, random: Random): (Beat & { end: Seconds })[] {
  const [lag, looseness] = [random.bell(0.012), random.logBetween(0.002, 0.018)];
  const [favoursBass, held] = [random.pick([1, 1, 0.3, 3]), random.chance(0.65) ? 1 : random.between(0.3, 0.9)];
  return beats
    .filter(
      ({ root, hasBass }, i) => root !== beats[i - 1]?.root || random.chance(density * (hasBass ? favoursBass : 1)),
    )
    .map((beat) => ({ ...beat, time: Math.max(0, beat.time + lag + random.bell(looseness)) }))
    .map((beat, i, all) => ({ ...beat, end: beat.time + held * ((all.at(i + 1)?.time ?? beat.time + 1) - beat.time) }));
}

/** One player's track. */
export class Accompanist {
  constructor(
    private readonly sound: Float32Array,
    private readonly notes: SampleSet,
    private readonly tuning: Semitones,
    private readonly random: Random,
  ) {}

  /** Power chords, open chords or single low notes. Distorted, a chord also sounds an octave under its root. */
  playGuitar(beats: readonly Beat[]): void {
    const { random, sound } = this;
    const isDistorted = random.chance(0.55);
    const voicing = random.pick(
      isDistorted ? ['power', 'power', 'open', 'single'] : ['open', 'open', 'power', 'single'],
    );
    const [lowest, strum] = [random.pick([38, 40, 40, 40, 45, 52]), random.logBetween(0.001, 0.012)];
    for (const { time, end, root, chord } of strikes(beats, random.logBetween(0.15, 1.5), random)) {
      const intervals = voicing === 'open' ? [0, 7, ...chord.map((each) => each + 12)] : [0, 7, 12];
      const gain = random.between(0.6, 1);
      intervals
        .slice(0, voicing === 'single' ? 1 : undefined)
        .forEach((interval, i) => this.play(above(lowest, root) + interval, time + i * strum, end, gain));
    }
    if (isDistorted) {
      Biquad.highPass(ANALYSIS_RATE, random.logBetween(60, 500), 0.5).process(sound);
      overdrive(sound, random.logBetween(3, 60), random.bell(0.3));
      Biquad.lowPass(ANALYSIS_RATE, random.logBetween(2000, 4800)).process(sound);
    }
    Biquad.highPass(ANALYSIS_RATE, random.logBetween(50, 140), random.between(0.6, 1.5)).process(sound);
    this.produce();
  }

  /** A line of its own on the lowest strings, perhaps with a muting palm, a fifth or a sixth above, and some drive. */
  playRiff(beats: readonly Beat[]): void {
    const { random, sound } = this;
    const [lowest, wandering] = [random.pick([38, 40, 40, 40, 43]), random.between(0, 0.7)];
    const [ring, upper] = [random.chance(0.4) ? random.logBetween(0.05, 0.2) : Infinity, random.pick([0, 0, 1])];
    for (const { time, end, root, chord } of strikes(beats, random.between(0.6, 1.5), random)) {
      const pitch = above(lowest, root + (random.chance(wandering) ? random.pick([...chord, 2, 9]) : 0));
      const [offset, gain] = [Math.min(end, time + ring), random.between(0.5, 1)];
      this.play(pitch, time, offset, gain);
      if (upper) this.play(pitch + random.pick([7, 7, 9]), time + 0.004, offset, 0.7 * gain);
    }
    if (random.chance(0.4)) overdrive(sound, random.logBetween(1.5, 15), random.bell(0.2));
    Biquad.highPass(ANALYSIS_RATE, random.logBetween(50, 110)).process(sound);
    this.produce();
  }

  /** Chords or their tones in turn, over a left hand that may lie as low as the bass. */
  playKeys(beats: readonly Beat[]): void {
    const { random } = this;
    const [left, right] = [random.pick([33, 36, 40, 43, 48, NaN, NaN]), random.integer(48, 64)];
    const isBroken = random.chance(0.25);
    for (const { time, end, root, chord } of strikes(beats, isBroken ? 0.9 : random.logBetween(0.05, 0.8), random)) {
      for (const interval of isBroken ? [random.pick(chord)] : chord)
        this.play(above(right, root + interval), time, end, random.between(0.6, 1));
      if (left && random.chance(isBroken ? 0.3 : 0.8)) this.play(above(left, root), time, end, random.between(0.4, 1));
    }
    if (random.chance(0.6)) Biquad.highPass(ANALYSIS_RATE, random.logBetween(50, 200)).process(this.sound);
    this.produce();
  }

  /** A melody that scoops up to its notes, with vibrato, as low as a baritone's. */
  sing(beats: readonly Beat[]): void {
    const { random } = this;
    const lowest = random.integer(43, 62);
    for (const { time: onset, end: offset, root, chord } of strikes(beats, random.between(0.25, 0.8), random)) {
      if (random.chance(0.15)) continue;
      const pitch = above(lowest, root + random.pick(chord) + random.pick([0, 0, 0, 2])) + this.tuning;
      const [scoop, drift, vibrato] = [random.between(-0.5, 2.5), random.bell(0.6), random.between(0, 0.5)];
      splice(this.sound, {
        sample: sampleNear(this.notes, pitch, random),
        onset,
        offset,
        damping: 0.03,
        gain: random.between(0.4, 1),
        pitchAt: (age) => pitch - scoop * Math.exp(-age / 0.05) + drift * age + vibrato * Math.sin(35 * age),
      });
    }
    Biquad.highPass(ANALYSIS_RATE, random.logBetween(70, 180)).process(this.sound);
    this.produce();
  }

  private play(pitch: Pitch, onset: Seconds, offset: Seconds, gain: number): void {
    const sounding = pitch + this.tuning + this.random.bell(0.04);
    const sample = sampleNear(this.notes, pitch, this.random);
    splice(this.sound, { sample, onset, offset, damping: 0.015, gain, pitchAt: () => sounding });
  }

  private produce(): void {
    const { random, sound } = this;
    if (random.chance(0.7)) equalise(sound, 90, 4000, random);
    if (random.chance(0.12)) chorus(sound, random);
    if (random.chance(0.3)) reverberate(sound, random.between(0.3, 1.6), random.logBetween(0.1, 0.6), random);
  }
}
