const SHALLOW = 0.3;
const RISE = 0.1;

/**
 * Montorio's (2010) onset: a new note spoils the period of the frame that it falls in, so the dip turns shallow.
 * The depth must pass 0.3, be the highest of the last three frames, and be 0.1 above that of one frame earlier.
 */
export class DipOnset {
  private readonly depths: Float64Array;

  /** The paper's frames lie half their length apart; `stepsPerFrame` measurements are made in that time. */
  constructor(private readonly stepsPerFrame: number) {
    this.depths = new Float64Array(3 * stepsPerFrame);
  }

  update(depth: number): boolean {
    const { depths } = this;
    let isOnset = depth > SHALLOW && depth - depths[this.stepsPerFrame - 1] > RISE;
    for (let i = 0; i < depths.length; i++) isOnset &&= depth > depths[i];
    depths.copyWithin(1, 0);
    depths[0] = depth;
    return isOnset;
  }
}
