// What the look-ahead network is trained on: a bass alone, with whatever leaks in, or a bass within a song.
import { frequencyOf } from '../../../music/pitch';
import { type Decibels, type Seconds, type Semitones, toAmplitude } from '../../../music/units';
import { samplesIn } from '../../../processor/dsp/analysis-rate';
import type { Label, Scene } from '../../../processor/loss-and-targets/scene';
import type { Random } from '../../../util/random';
import type { Basses } from '../bass/basses';
import { addPop, idleScene } from '../bass/interference';
import { bassPart, durationOf } from '../bass/part';
import { Rig } from '../bass/rig';
import type { PartShares } from '../bass/shares';
import * as effects from '../effects';
import { sampleNear, splice } from '../splice';
import { accompany, type Band, type Member } from './band';
import { chartOf } from './chart';

export interface Sources {
  readonly basses: Basses;
  readonly band: Band;
}

interface BandShares extends PartShares {
  /** A member of the band is a recording, and not a soundfont. */
  readonly recordedBand: number;
}

export interface SoloShares extends BandShares {
  /** Nobody plays; the hands make only noises. */
  readonly idle: number;
  readonly noises: number;
  /** Other instruments or a click leak in; the take fades out or in. */
  readonly leak: number;
  readonly click: number;
  readonly fade: number;
}

export interface MixShares extends BandShares {
  readonly noBass: number;
}

/** The peak to which a take is brought. A scene may be one of its quieter passages. */
const TAKE_LEVEL: Decibels = -6;

/** Dead notes and finger noises, with no note to measure them against. */
function noiseScene(basses: Basses, shares: PartShares, duration: Seconds, random: Random): Scene {
  const { deadNotes, fingerNoises, recorded } = basses;
  const sound = new Float32Array(samplesIn(duration));
  const labels: Label[] = [];
  for (let onset = random.next(); onset < duration; onset += random.logBetween(0.3, 1)) {
    const isDead = random.chance(0.55);
    const recordings = isDead ? deadNotes : fingerNoises;
    const [gain, shift] = [random.logBetween(0.1, 1), random.bell(4)];
    const stroke = { onset, offset: onset + 0.25, damping: 0.03, gain };
    if (recordings.length > 0 && random.chance(0.55)) {
      const sample = random.pick(recordings);
      splice(sound, { ...stroke, sample, pitchAt: () => sample.pitch + shift });
    } else if (isDead) {
      // A hand that lies on a string lets it swing a few times, and a harmonic a little longer.
      const [pitch, notes] = [random.between(23, 48), random.pick(recorded)];
      const sounds = (at: number, share: number, damping: Seconds): void => {
        const sample = sampleNear(notes, at, random);
        splice(sound, { sample, onset, offset: onset, damping, gain: share * gain, pitchAt: () => at });
      };
      sounds(pitch, 1, Math.min(0.055, random.between(0.5, 2.4) / frequencyOf(pitch)));
      sounds(pitch + random.pick([12, 19, 24, 28]), random.logBetween(0.02, 0.25), random.logBetween(0.02, 0.08));
    } else {
      // A finger that slides along the windings whistles at a pitch that follows its speed.
      const [frequency, glide] = [random.logBetween(150, 2500), random.bell(6)];
      for (let age = 0, end = random.logBetween(0.03, 0.3); age < end; age += Math.exp(-glide * age) / frequency)
        effects.addPing(sound, onset + age, 2500, 0.0003, gain * Math.sin((Math.PI * age) / end) * random.next());
      effects.addKnock(sound, onset, random.logBetween(60, 1000), random.logBetween(0.003, 0.04), gain / 2, random);
    }
    if (isDead) labels.push({ kind: 'dead', onset, offset: onset + 0.15, pitch: 0 });
  }
  if (random.chance(0.5)) new Rig(shares, basses, false, random).process(sound);
  return { sound, labels, earlier: [] };
}

function addClick(scene: Scene, level: Decibels, random: Random): void {
  const [frequency, decay] = [random.logBetween(400, 3000), random.logBetween(0.003, 0.03)];
  const [peak, step] = [toAmplitude(level - random.between(10, 45)), random.pick([2, 4])];
  chartOf(scene.labels, durationOf(scene), random).forEach(({ time }, i) => {
    if (i % step === 0 && time > 0) effects.addPing(scene.sound, time, frequency, decay, peak);
  });
}

/** Drums may leak loudly. A pitched leak is told from soft playing mostly by its level, and so is faint. */
function leakInto(scene: Scene, band: Band, recorded: number, tuning: Semitones, random: Random): Float32Array {
  const members = random.pick<Member[]>([
    ['drums'],
    ['drums'],
    ['drums'],
    ['guitar'],
    ['riff'],
    ['keys'],
    ['drums', 'guitar', 'voice'],
  ]);
  const leak = accompany(band, { members, recorded }, scene, tuning, random);
  const nearest = members.length === 1 && members[0] === 'drums' ? 14 : 27;
  effects.setPeak(leak, -nearest - random.between(0, 20));
  return leak;
}

/** A fader moves the level evenly in decibels, down to where a quiet take's notes are barely over its dither. */
function fade(sound: Float32Array, random: Random): void {
  const [depth, isFadeIn] = [random.between(15, 48), random.chance(0.2)];
  const step = toAmplitude(-depth / sound.length);
  for (let i = 0, gain = 1; i < sound.length; i++, gain *= step) sound[isFadeIn ? sound.length - 1 - i : i] *= gain;
}

export function soloScene(
  { basses, band }: Sources,
  shares: SoloShares,
  duration: Seconds,
  tuning: Semitones,
  random: Random,
): Scene {
  if (random.chance(shares.idle)) {
    const idle = idleScene(basses, duration, random);
    if (random.chance(0.6)) effects.setPeak(idle.sound, TAKE_LEVEL);
    return idle;
  }
  const hasLeak = random.chance(shares.leak);
  const scene = random.chance(shares.noises)
    ? noiseScene(basses, shares, duration, random)
    : bassPart(basses, hasLeak ? { ...shares, resting: 0.8 } : shares, { duration, tuning }, random);
  const { sound } = scene;
  const level = TAKE_LEVEL + (hasLeak || random.chance(0.8) ? random.between(-8, 2) : random.between(-20, -8));
  effects.setPeak(sound, level);
  if (hasLeak) effects.addSound(sound, leakInto(scene, band, shares.recordedBand, tuning, random), toAmplitude(level));
  if (random.chance(shares.click)) addClick(scene, level, random);
  if (random.chance(0.06)) addPop(scene, level, random);
  if (random.chance(0.35)) effects.addHum(sound, level - random.between(30, 70), 0, random);
  if (random.chance(0.6)) effects.addHiss(sound, level - random.between(34, 80), random);
  if (random.chance(shares.fade)) fade(sound, random);
  return scene;
}

export function mixScene(
  { basses, band }: Sources,
  shares: MixShares,
  duration: Seconds,
  tuning: Semitones,
  random: Random,
): Scene {
  const part = bassPart(basses, shares, { duration, tuning }, random);
  const presence = Object.entries({ drums: 0.9, guitar: 0.7, riff: 0.3, keys: 0.35, voice: 0.45 }) as [
    Member,
    number,
  ][];
  const members = presence.filter(([, share]) => random.chance(share)).map(([member]) => member);
  if (random.chance(0.2)) members.push('guitar');
  const sound = accompany(band, { members, recorded: shares.recordedBand }, part, tuning, random);
  const hasBass = members.length === 0 || !random.chance(shares.noBass);
  const balance = toAmplitude(random.chance(0.85) ? random.between(-9, 1) : random.between(-13, 10));
  if (hasBass) effects.addSound(sound, part.sound, (balance * effects.rmsOf(sound)) / effects.rmsOf(part.sound));
  if (random.chance(0.3)) effects.equalise(sound, 50, 4000, random);
  if (random.chance(0.4)) effects.compress(sound, random);
  if (random.chance(0.3)) effects.limit(sound, random.logBetween(1.5, 5), random);
  if (random.chance(0.15)) effects.overdrive(sound, random.logBetween(0.7, 2.5), random.bell(0.1));
  const level = TAKE_LEVEL + random.between(random.chance(0.85) ? -5 : -18, 2);
  effects.setPeak(sound, level);
  if (random.chance(0.4)) effects.addHiss(sound, level - random.between(30, 70), random);
  return { sound, labels: hasBass ? part.labels : [], earlier: [] };
}
