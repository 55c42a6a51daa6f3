import type { Pitch, Probability } from '../../../music/units';
import { LANES } from '../../kernel/constants';
import { LOWEST_PITCH } from '../live/shape';
import { DEAD, FALLING, HELD, PLUCKED, RISING, SILENCE, SLID, SLURRED } from './shape';

/** A pitch and its probability in each frame. */
interface Contender {
  readonly pitches: Uint8Array;
  readonly probabilities: Float32Array;
}

/** That a pitch sounds, whether it begins or is held. */
export function soundingIn(classes: Float64Array, pitch: Pitch): Probability {
  const at = LANES * (pitch - LOWEST_PITCH);
  return classes[at + HELD] + classes[at + PLUCKED] + classes[at + SLURRED] + classes[at + SLID];
}

/** What is kept of the network's output for each frame: the two likeliest pitches, and sums over all of them. */
export class Posteriors {
  readonly contenders: readonly [Contender, Contender];
  /** That a note begins, in each of the three ways, or a dead note. */
  readonly plucked: Float32Array;
  readonly slurred: Float32Array;
  readonly slid: Float32Array;
  readonly dead: Float32Array;
  /** That a slide is under way. */
  readonly rising: Float32Array;
  readonly falling: Float32Array;
  /** That no note is held: in silence, a dead note or a slide. */
  readonly noNote: Float32Array;

  constructor(readonly frameCount: number) {
    const track = (): Float32Array => new Float32Array(frameCount);
    const contender = (): Contender => ({ pitches: new Uint8Array(frameCount), probabilities: track() });
    this.contenders = [contender(), contender()];
    [this.plucked, this.slurred, this.slid, this.dead] = [track(), track(), track(), track()];
    [this.rising, this.falling, this.noNote] = [track(), track(), track()];
  }

  /** `classes` has the probability of each of the network's classes. */
  record(frame: number, classes: Float64Array): void {
    const [first, second] = this.contenders;
    for (let at = 0, pitch = LOWEST_PITCH; at < SILENCE; at += LANES, pitch++) {
      this.plucked[frame] += classes[at + PLUCKED];
      this.slurred[frame] += classes[at + SLURRED];
      this.slid[frame] += classes[at + SLID];
      const probability = soundingIn(classes, pitch);
      if (probability <= second.probabilities[frame]) continue;
      const rank = probability > first.probabilities[frame] ? first : second;
      second.pitches[frame] = rank.pitches[frame];
      second.probabilities[frame] = rank.probabilities[frame];
      rank.pitches[frame] = pitch;
      rank.probabilities[frame] = probability;
    }
    this.dead[frame] = classes[DEAD];
    this.rising[frame] = classes[RISING];
    this.falling[frame] = classes[FALLING];
    this.noNote[frame] = classes[SILENCE] + classes[DEAD] + classes[RISING] + classes[FALLING];
  }

  /** 0 for a pitch that is not one of the two likeliest. */
  of(pitch: Pitch, frame: number): Probability {
    const [first, second] = this.contenders;
    if (first.pitches[frame] === pitch) return first.probabilities[frame];
    return second.pitches[frame] === pitch ? second.probabilities[frame] : 0;
  }
}
