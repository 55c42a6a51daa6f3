// A bass line as it reaches the plugin.
import type { Scene } from '../../../processor/loss-and-targets/scene';
import type { Random } from '../../../util/random';
import type { Basses } from '../bass/basses';
import { addPop, idleScene } from '../bass/interference';
import { bassPart, type PartOptions } from '../bass/part';
import type { PartShares } from '../bass/shares';
import { addHiss, addHum, setPeak } from '../effects';

export interface LiveShares extends PartShares {
  /** Nobody plays. */
  readonly idle: number;
  /** The scene is the first that the tracker hears, and the bass may be tuned anywhere between two semitones. */
  readonly cold: number;
}

export function liveScene(basses: Basses, shares: LiveShares, options: PartOptions, random: Random): Scene {
  if (random.chance(shares.idle)) return idleScene(basses, options.duration, random);
  const scene = bassPart(basses, shares, options, random);
  const { sound } = scene;
  const level = random.chance(0.7) ? random.between(-22, 0) : random.between(-48, -22);
  setPeak(sound, level);
  if (random.chance(0.08)) addPop(scene, level, random);
  if (random.chance(0.5)) for (let i = 0; i < sound.length; i++) sound[i] = -sound[i];
  if (random.chance(0.5)) addHum(sound, level - random.between(34, 70), 0, random);
  if (random.chance(0.75)) addHiss(sound, level - random.between(38, 85), random);
  return scene;
}
