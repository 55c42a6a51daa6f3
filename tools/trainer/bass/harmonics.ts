// The harmonics that ring on when a hand damps a string at a node: as a finger lifts, and after a dead note.
import { TUNINGS } from '../../../music/tunings';
import type { Seconds } from '../../../music/units';
import { clamp } from '../../../util/math';
import type { Random } from '../../../util/random';
import type { NoiseSources } from './stray-noises';
import type { Stroke } from './stroke';
import { sampleNear, splice } from '../splice';

const HARMONICS = [12, 19, 19, 24, 28];
const RISE: Seconds = 0.02;

export function addHarmonics(
  sound: Float32Array,
  strokes: readonly Stroke[],
  sources: NoiseSources,
  random: Random,
): void {
  const { notes, tuning, loudness } = sources;
  const share = random.between(0.15, 0.7);
  strokes.forEach((stroke, i) => {
    if (stroke.isReplucked || !random.chance(share)) return;
    const pitch = random.pick(TUNINGS['4-string'].strings) + random.pick(HARMONICS);
    const onset = stroke.isDead ? stroke.onset : stroke.offset - RISE;
    const decay = random.logBetween(0.06, 0.4);
    splice(sound, {
      sample: sampleNear(notes, pitch, random),
      onset,
      offset: Math.min(onset + 3 * decay, strokes.at(i + 1)?.onset ?? Infinity),
      damping: 0.015,
      gain: loudness * stroke.gain * (stroke.isDead ? random.logBetween(0.04, 0.25) : random.logBetween(0.015, 0.12)),
      pitchAt: () => pitch + tuning,
      swellAt: (age) => clamp(age / RISE, 0, 1) * Math.exp(-age / decay),
    });
  });
}
