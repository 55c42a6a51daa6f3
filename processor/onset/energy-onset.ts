import { toAmplitude } from '../../music/units';
import { HOP, hopsIn } from '../dsp/analysis-rate';

/** Longer than the longest period, so that the crests of one note are not taken for attacks. */
const MEMORY = hopsIn(0.037);
/** An attack doubles the energy; a damped string loses nine tenths of it from one memory to the next. */
const RISE = 2;
const FALL = 0.1;
const REST_AFTER_ATTACK = hopsIn(0.07);
/** Sound that is there from the start counts as an attack only above this, the energy of a loud hum. */
const ASSUMED_BEFORE = HOP * toAmplitude(-44) ** 2;

/** Fonseca's (2020) onset: a rise in short-term energy. It also notices the fall when a string is damped. */
export class EnergyOnset {
  isAttack = false;
  isDamped = false;
  hopsSinceAttack = 1_000_000;
  /** The energy of each recent hop, newest first. */
  private readonly energies = new Float64Array(2 * MEMORY + 2).fill(ASSUMED_BEFORE);
  private readonly levels = new Float64Array(3);

  /** A rise under the gate is no attack, and must not mask the real one that follows it. */
  hear(hop: Float32Array, isGateOpen: boolean): void {
    const { energies, levels } = this;
    energies.copyWithin(1, 0);
    energies[0] = 0;
    for (let i = 0; i < HOP; i++) energies[0] += hop[i] * hop[i];

    levels.fill(0);
    for (let i = 0; i < energies.length; i++) {
      const stretch = i < 2 ? 0 : i < MEMORY + 2 ? 1 : 2;
      levels[stretch] = Math.max(levels[stretch], energies[i]);
    }
    this.isAttack = isGateOpen && levels[0] > RISE * levels[1] && this.hopsSinceAttack > REST_AFTER_ATTACK;
    this.isDamped = Math.max(levels[0], levels[1]) < FALL * levels[2];
    this.hopsSinceAttack = this.isAttack ? 0 : Math.min(1_000_000, this.hopsSinceAttack + 1);
  }
}
