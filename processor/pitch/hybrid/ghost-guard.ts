import { frequencyOf } from '../../../music/pitch';
import type { Pitch } from '../../../music/units';
import { clamp } from '../../../util/math';
import { HOP, HOP_SECONDS, hopsIn } from '../../dsp/analysis-rate';

/** The present energy is the highest of a little more than the longest usual period; a note's, of its own period. */
const PRESENT = hopsIn(0.027);
const BRIEFEST = 3;
/** Shares of the loudest recent energy: a note 15 dB under it is a ghost, and one 5 dB under it is above suspicion. */
const FAINTEST = 0.03;
const FULL = 0.3;
/** The loudest energy is forgotten at 22 dB a second. */
const FORGETTING = Math.exp(-HOP_SECONDS / 0.2);
/** A click counts as at most this many times the mean energy, or it would make a ghost of its own note. */
const CREST = 2;
/** After this much silence, a note must also stand this far above the floor, which falls at once and rises slowly. */
const LONG_SILENCE = hopsIn(0.25);
const RISE = 1.5;
/** A rise counts for this long, since a note may be far softer than the click that began it. */
const AFTER_RISE = hopsIn(0.1);
const FLOOR_SPEED = HOP_SECONDS / 0.15;

/** Knows by the level alone when a note is unlikely to be beginning: in the tail of a damped string, or in a hum. */
export class GhostGuard {
  private readonly energies = new Float64Array(PRESENT);
  /** The loudest recent energy, and the floor. */
  private readonly levels = new Float64Array(2);
  private next = 0;
  private hopsSilent = 0;
  private hopsSinceRise = 0;

  hear(hop: Float32Array, isNoteOn: boolean): void {
    const { energies, levels } = this;
    let present = 1e-20;
    for (let i = 0; i < HOP; i++) present += hop[i] * hop[i];
    energies[this.next] = present;
    this.next = (this.next + 1) % PRESENT;
    let total = 0;
    for (let i = 0; i < PRESENT; i++) {
      present = Math.max(present, energies[i]);
      total += energies[i];
    }
    levels[0] = Math.max(Math.min(present, (CREST * total) / PRESENT), FORGETTING * levels[0]);
    levels[1] = Math.min(present, levels[1] + FLOOR_SPEED * (present - levels[1]));
    this.hopsSilent = isNoteOn ? 0 : Math.min(LONG_SILENCE, this.hopsSilent + 1);
    this.hopsSinceRise = present > RISE * levels[1] ? 0 : Math.min(AFTER_RISE, this.hopsSinceRise + 1);
  }

  /** How far the level bears out a new note of this pitch, from 0 to 1. */
  credence(pitch: Pitch): number {
    const hops = clamp(Math.ceil(1 / (frequencyOf(pitch) * HOP_SECONDS)), BRIEFEST, PRESENT);
    let energy = 0;
    for (let i = 1; i <= hops; i++) energy = Math.max(energy, this.energies[(this.next + PRESENT - i) % PRESENT]);
    const share = energy / this.levels[0];
    const isStagnant = this.hopsSilent === LONG_SILENCE && this.hopsSinceRise === AFTER_RISE;
    return isStagnant || share < FAINTEST ? 0 : Math.min(1, share / FULL);
  }
}
