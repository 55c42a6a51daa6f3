import { HOP, HOP_SECONDS, hopsIn } from '../../dsp/analysis-rate';

/** The present energy is the highest of a little more than the longest usual period. */
const PRESENT = hopsIn(0.027);
/** A note must reach this share of the loudest recent energy, 15 dB under it. That is forgotten at 22 dB a second. */
const FAINTEST = 0.03;
const FORGETTING = Math.exp(-HOP_SECONDS / 0.2);
/** After this much silence, a note must also stand this far above the floor, which falls at once and rises slowly. */
const LONG_SILENCE = hopsIn(0.25);
const RISE = 1.5;
const FLOOR_SPEED = HOP_SECONDS / 0.15;

/** Knows by the level alone when no note can be beginning: in the tail of a damped string, and in a steady hum. */
export class GhostGuard {
  isNotePossible = true;
  private readonly energies = new Float64Array(PRESENT);
  /** The loudest recent energy, and the floor. */
  private readonly levels = new Float64Array(2);
  private next = 0;
  private hopsSilent = 0;

  hear(hop: Float32Array, isNoteOn: boolean): void {
    const { energies, levels } = this;
    let present = 1e-20;
    for (let i = 0; i < HOP; i++) present += hop[i] * hop[i];
    energies[this.next] = present;
    this.next = (this.next + 1) % PRESENT;
    for (let i = 0; i < PRESENT; i++) present = Math.max(present, energies[i]);
    levels[0] = Math.max(present, FORGETTING * levels[0]);
    levels[1] = Math.min(present, levels[1] + FLOOR_SPEED * (present - levels[1]));
    this.hopsSilent = isNoteOn ? 0 : Math.min(LONG_SILENCE, this.hopsSilent + 1);
    const isStagnant = this.hopsSilent === LONG_SILENCE && present < RISE * levels[1];
    this.isNotePossible = present > FAINTEST * levels[0] && !isStagnant;
  }
}
