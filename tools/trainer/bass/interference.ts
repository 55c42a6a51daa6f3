// What reaches the plugin without being played.
import { type Decibels, type Seconds, toAmplitude } from '../../../music/units';
import { samplesIn } from '../../../processor/dsp/analysis-rate';
import type { Scene } from '../../../processor/loss-and-targets/scene';
import type { Random } from '../../../util/random';
import { addHiss, addHum, addKnock, addPing } from '../effects';
import { splice } from '../splice';
import type { Basses } from './basses';
import { durationOf } from './part';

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

/** One loud pop, as of a lead that is plugged in, at any moment but that of an attack. */
export function addPop(scene: Scene, level: Decibels, random: Random): void {
  const { sound, labels } = scene;
  const at = random.between(0, durationOf(scene));
  if (labels.some(({ onset }) => Math.abs(onset - at) < 0.06)) return;
  const peak = toAmplitude(Math.min(0, level + random.between(5, 45)));
  const [frequency, decay] = [random.logBetween(40, 3000), random.logBetween(0.0005, 0.01)];
  if (random.chance(0.5)) addPing(sound, at, frequency, decay, peak);
  else addKnock(sound, at, frequency, decay, peak, random);
}
