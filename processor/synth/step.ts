import type { Hertz, Samples, Seconds } from '../../music/units';

/** Envelopes, pitch and the filter are worked out this often, and gains move in straight lines between. */
export const CONTROL_STEP: Samples = 16;
/** The voices run at this rate or more, where the harmonics of a step in a wave, and of drive, have room. */
const LEAST_VOICE_RATE: Hertz = 176_400;

/** The stretch of frames that is being rendered. Voices read it from here, since a fraction that is passed to a function may be allocated. */
export class Step {
  readonly oversampling: number;
  readonly voiceRate: Hertz;
  /** Its first frame in the slice. */
  start = 0;
  frames: Samples = 0;
  /** From its start to the end of the slice, all of which has been heard. */
  framesHeard: Samples = 0;
  /** Its length at the voices' rate. */
  samples: Samples = 0;
  duration: Seconds = 0.5;

  constructor(readonly rate: Hertz) {
    this.oversampling = Math.ceil(LEAST_VOICE_RATE / rate);
    this.voiceRate = rate * this.oversampling;
  }

  moveTo(start: number, frames: Samples, framesHeard: Samples): void {
    this.framesHeard = framesHeard;
    this.start = start;
    this.frames = frames;
    this.samples = frames * this.oversampling;
    this.duration = frames / this.rate;
  }

  createBuffer(): Float64Array {
    return new Float64Array(CONTROL_STEP * this.oversampling);
  }
}
