// What the look-ahead network is trained on: a bass alone, with whatever leaks in, or a bass within a song.
import { frequencyOf } from '../../../music/pitch';
import { type Decibels, type Seconds, type Semitones, toAmplitude } from '../../../music/units';
import { samplesIn } from '../../../processor/dsp/analysis-rate';
import type { Label, Scene } from '../../../processor/loss-and-targets/scene';
import type { Random } from '../../../util/random';
import type { Basses } from '../bass/basses';
import { Rig } from '../bass/rig';
import { addPop, idleScene } from '../bass/scene';
import * as effects from '../effects';
import { sampleNear, splice } from '../splice';
import { accompany, type Band, type Member } from './band';
import { bassPart, durationOf, type Style } from './bass-part';
import { chartOf } from './chart';

export interface Sources {
  readonly basses: Basses;
  readonly band: Band;
}

/** The peak to which a take is brought. A scene may be one of its quieter passages. */
const TAKE_LEVEL: Decibels = -6;
const ALONE: Style = {
  real: 0.1,
  steady: 0.3,
  low: 0.25,
  slow: 0.12,
  sliding: 0.55,
  resting: 0.3,
  tremolo: 0.07,
  fuzz: 0.1,
};
const IN_A_SONG: Style = {
  real: 0.18,
  steady: 0.85,
  low: 0.75,
  slow: 0.27,
  sliding: 0.3,
  resting: 0.35,
  tremolo: 0.01,
  fuzz: 0.02,
};
const SHARES = { idle: 0.02, noises: 0.07, click: 0.06, leak: 0.22, noBass: 0.07 };

/** Dead notes and finger noises, with no note to measure them against. */
function noiseScene({ deadNotes, fingerNoises, recorded }: Basses, duration: Seconds, random: Random): Scene {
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
  if (random.chance(0.5)) new Rig(random).process(sound);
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
function addLeak(scene: Scene, band: Band, level: Decibels, tuning: Semitones, random: Random): void {
  const members = random.pick<Member[]>([
    ['drums'],
    ['drums'],
    ['drums'],
    ['guitar'],
    ['riff'],
    ['keys'],
    ['drums', 'guitar', 'voice'],
  ]);
  const leak = accompany(band, members, scene, tuning, random);
  const nearest = members.length === 1 && members[0] === 'drums' ? 14 : 27;
  effects.setPeak(leak, level - nearest - random.between(0, 20));
  effects.addSound(scene.sound, leak, 1);
}

export function soloScene({ basses, band }: Sources, duration: Seconds, tuning: Semitones, random: Random): Scene {
  if (random.chance(SHARES.idle)) {
    const idle = idleScene(basses, duration, random);
    if (random.chance(0.6)) effects.setPeak(idle.sound, TAKE_LEVEL);
    return idle;
  }
  const hasLeak = random.chance(SHARES.leak);
  const scene = random.chance(SHARES.noises)
    ? noiseScene(basses, duration, random)
    : bassPart(basses, duration, tuning, hasLeak ? { ...ALONE, resting: 0.8 } : ALONE, random);
  const { sound } = scene;
  const level = TAKE_LEVEL + (hasLeak || random.chance(0.8) ? random.between(-8, 2) : random.between(-20, -8));
  effects.setPeak(sound, level);
  if (hasLeak) addLeak(scene, band, level, tuning, random);
  if (random.chance(SHARES.click)) addClick(scene, level, random);
  if (random.chance(0.06)) addPop(scene, level, random);
  if (random.chance(0.35)) effects.addHum(sound, level - random.between(30, 70), 0, random);
  if (random.chance(0.6)) effects.addHiss(sound, level - random.between(34, 80), random);
  return scene;
}

export function mixScene({ basses, band }: Sources, duration: Seconds, tuning: Semitones, random: Random): Scene {
  const part = bassPart(basses, duration, tuning, IN_A_SONG, random);
  const shares = Object.entries({ drums: 0.9, guitar: 0.7, riff: 0.3, keys: 0.35, voice: 0.45 }) as [Member, number][];
  const members = shares.filter(([, share]) => random.chance(share)).map(([member]) => member);
  if (random.chance(0.2)) members.push('guitar');
  const sound = accompany(band, members, part, tuning, random);
  const hasBass = members.length === 0 || !random.chance(SHARES.noBass);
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
