// A bass line as it reaches the plugin, through a random rig.
import type { Seconds, Semitones } from '../../../music/units';
import { ANALYSIS_RATE, samplesIn } from '../../../processor/dsp/analysis-rate';
import { Biquad } from '../../../processor/dsp/biquad';
import type { Random } from '../../../processor/dsp/random';
import { addHiss, addHum, addKnock, compress, echo, equalise, overdrive, reverberate, setPeak } from '../effects';
import type { SampleSet } from '../sample';
import type { Basses } from './basses';
import { LineGenerator, type PlayedNote } from './line';

export interface Scene {
  readonly sound: Float32Array;
  readonly notes: readonly PlayedNote[];
}

function amplify(sound: Float32Array, random: Random): void {
  if (random.chance(0.3)) echo(sound, random.logBetween(0.0003, 0.003), random.between(-0.9, 0.9));
  if (random.chance(0.8)) equalise(sound, 50, 3000, random);
  if (random.chance(0.35))
    Biquad.lowPass(ANALYSIS_RATE, random.logBetween(300, 4000), random.between(0.5, 1.5)).process(sound);
  // Dead strings, or the tone rolled right off, leave little but the fundamental.
  if (random.chance(0.1)) Biquad.lowPass(ANALYSIS_RATE, random.logBetween(70, 250), 0.6).process(sound);
  if (random.chance(0.35))
    Biquad.highPass(ANALYSIS_RATE, random.logBetween(20, 140), random.between(0.5, 1.1)).process(sound);
  if (random.chance(0.3))
    Biquad.allPass(ANALYSIS_RATE, random.logBetween(40, 1200), random.between(0.3, 1)).process(sound);
  if (random.chance(0.25)) compress(sound, random);
  if (random.chance(0.3)) overdrive(sound, random.logBetween(0.5, 6), random.bell(0.4));
  if (random.chance(0.08)) reverberate(sound, random.between(0.1, 0.5), random.logBetween(0.03, 0.25), random);
}

/** Nobody plays: there is hum, hiss, and now and then a cable or a hand on the strings. */
function idleScene(sound: Float32Array, random: Random): Scene {
  const duration = sound.length / ANALYSIS_RATE;
  const level = random.between(-75, -34);
  const pluggedIn = random.chance(0.6) ? 0 : random.between(0, duration / 2);
  if (random.chance(0.85)) addHum(sound, level, pluggedIn, random);
  addHiss(sound, level - random.between(8, 45), random);
  for (let knocks = random.integer(-2, 4); knocks > 0; knocks--) {
    const at = knocks === 1 ? pluggedIn : random.between(0, duration);
    addKnock(
      sound,
      at,
      random.logBetween(50, 4000),
      random.logBetween(0.0005, 0.08),
      random.logBetween(0.003, 0.8),
      random,
    );
  }
  return { sound, notes: [] };
}

function chooseBass({ recorded, restrung, sampled, modelled }: Basses, random: Random): SampleSet {
  const choice = random.next();
  return random.pick(choice < 0.52 ? recorded : choice < 0.7 ? restrung : choice < 0.84 ? sampled : modelled);
}

export function makeScene(basses: Basses, duration: Seconds, tuning: Semitones, random: Random): Scene {
  const sound = new Float32Array(samplesIn(duration));
  if (random.chance(0.04)) return idleScene(sound, random);
  const line = new LineGenerator(sound, chooseBass(basses, random), tuning, random);
  line.play();
  if (random.chance(0.7)) amplify(sound, random);
  const level = random.chance(0.7) ? random.between(-22, 0) : random.between(-48, -22);
  setPeak(sound, level);
  if (random.chance(0.5)) for (let i = 0; i < sound.length; i++) sound[i] = -sound[i];
  if (random.chance(0.5)) addHum(sound, level - random.between(34, 70), 0, random);
  if (random.chance(0.75)) addHiss(sound, level - random.between(42, 85), random);
  return { sound, notes: line.notes };
}
