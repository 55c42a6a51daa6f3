// A bass line as it reaches the plugin, through a random rig.
import { type Decibels, type Seconds, type Semitones, toAmplitude } from '../../../music/units';
import { ANALYSIS_RATE, samplesIn } from '../../../processor/dsp/analysis-rate';
import { excerptOf, type Scene } from '../../../processor/loss-and-targets/scene';
import { range } from '../../../util/arrays';
import type { Random } from '../../../util/random';
import { addHiss, addHum, addKnock, addPing, setPeak } from '../effects';
import { splice } from '../splice';
import { AttackNoises } from './attack-noises';
import { type Basses, chooseSamples } from './basses';
import { composeMelody } from './melody';
import { ModalBass } from './modal-bass';
import { Player } from './player';
import { Rig } from './rig';
import { SampledBass } from './sampled-bass';
import { type NoiseSources, StrayNoises } from './stray-noises';
import { labelsOf, type Stroke } from './stroke';

/** Of all scenes; and of the rest, those on a modal bass. */
const SHARES = { idle: 0.04, real: 0.06, modal: 0.3 };

/** Nobody plays: there is hum, hiss, and now and then a cable or a hand on the strings. */
export function idleScene({ fingerNoises }: Basses, duration: Seconds, random: Random): Scene {
  const sound = new Float32Array(samplesIn(duration));
  const level = random.between(-75, -34);
  const pluggedIn = random.chance(0.6) ? 0 : random.between(0, duration / 2);
  if (random.chance(0.7)) addHum(sound, level, pluggedIn, random);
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
  for (let count = fingerNoises.length > 0 ? random.integer(-2, 4) : 0; count > 0; count--) {
    const [sample, shift, onset] = [random.pick(fingerNoises), random.bell(5), random.between(0, duration)];
    const gain = random.logBetween(0.001, 0.1);
    splice(sound, { sample, onset, offset: onset + 1, damping: 0.02, gain, pitchAt: () => sample.pitch + shift });
  }
  const [beep, decay, peak] = [
    random.logBetween(750, 3000),
    random.logBetween(0.003, 0.03),
    random.logBetween(0.01, 0.9),
  ];
  for (let at = random.chance(0.25) ? random.next() : duration; at < duration; at += 0.5)
    addPing(sound, at, beep, decay, peak);
  return { sound, labels: [], earlier: [] };
}

/** Adds what the hands make besides the notes. */
export function addNoises(
  sound: Float32Array,
  strokes: readonly Stroke[],
  sources: NoiseSources,
  random: Random,
): void {
  const attackNoises = new AttackNoises(sound, random);
  const strayNoises = new StrayNoises(sound, sources, random);
  for (const stroke of strokes) {
    attackNoises.add(stroke);
    strayNoises.add(stroke);
  }
}

function playedScene(basses: Basses, duration: Seconds, tuning: Semitones, isWarm: boolean, random: Random): Scene {
  const sound = new Float32Array(samplesIn(duration));
  const rig = new Rig(random);
  const notes = chooseSamples(basses, random);
  const bass = random.chance(SHARES.modal) ? new ModalBass(random) : new SampledBass(notes, basses.deadNotes, random);
  const melody = composeMelody(random);
  const earlier = range(1, isWarm && random.chance(0.85) ? 48 : 0).map(() => melody.next().value);
  const player = new Player(melody, bass, tuning, random);
  const strokes = player.play(duration);
  bass.render(strokes, sound);
  const { clumsiness } = player;
  const sources = { notes, fingerNoises: basses.fingerNoises, tuning, clumsiness, loudness: rig.boost ** -0.75 };
  addNoises(sound, strokes, sources, random);
  rig.process(sound);
  return { sound, labels: labelsOf(strokes, rig.boost), earlier };
}

export function realScene({ parts }: Basses, duration: Seconds, reference: Semitones, random: Random): Scene {
  const part = random.pick(parts);
  const from = random.between(0, part.sound.length / ANALYSIS_RATE - duration);
  const scene = excerptOf(part, from, from + duration, random.integer(-6, 4), reference + random.between(-0.3, 0.05));
  if (random.chance(0.8)) new Rig(random).process(scene.sound);
  return scene;
}

/** One loud pop, as of a lead that is plugged in, at any moment but that of an attack. */
export function addPop({ sound, labels }: Scene, level: Decibels, random: Random): void {
  const at = random.between(0, sound.length / ANALYSIS_RATE);
  if (labels.some(({ onset }) => Math.abs(onset - at) < 0.06)) return;
  const peak = toAmplitude(Math.min(0, level + random.between(5, 45)));
  const [frequency, decay] = [random.logBetween(40, 3000), random.logBetween(0.0005, 0.01)];
  if (random.chance(0.5)) addPing(sound, at, frequency, decay, peak);
  else addKnock(sound, at, frequency, decay, peak, random);
}

/** `isWarm` says that the line has been going on for a while. */
export function makeScene(
  basses: Basses,
  duration: Seconds,
  reference: Semitones,
  isWarm: boolean,
  random: Random,
): Scene {
  const choice = random.next();
  if (choice < SHARES.idle) return idleScene(basses, duration, random);
  // Until some notes have tuned the estimate, the bass may be far from the reference.
  const detuning = !isWarm && random.chance(0.6) ? random.between(-0.38, 0.42) : random.bell(0.05);
  const scene =
    choice < SHARES.idle + SHARES.real && basses.parts.length > 0
      ? realScene(basses, duration, reference, random)
      : playedScene(basses, duration, reference + detuning, isWarm, random);
  const { sound } = scene;
  const level = random.chance(0.7) ? random.between(-22, 0) : random.between(-48, -22);
  setPeak(sound, level);
  if (random.chance(0.08)) addPop(scene, level, random);
  if (random.chance(0.5)) for (let i = 0; i < sound.length; i++) sound[i] = -sound[i];
  if (random.chance(0.5)) addHum(sound, level - random.between(34, 70), 0, random);
  if (random.chance(0.75)) addHiss(sound, level - random.between(38, 85), random);
  return scene;
}
