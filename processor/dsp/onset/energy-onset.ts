import { toAmplitude } from '../../../music/units';
import { HOP, hopsIn } from '../analysis-rate';

/** Longer than the longest period, so that the crests of one note are not taken for attacks. */
const WINDOW = hopsIn(0.037);
/** The hops that are compared with the window before them. */
const NEWEST = 2;
/** An attack doubles the energy; a damped string loses nine tenths of it from one window to the next. */
const RISE = 2;
const FALL = 0.1;
const REFRACTORY_PERIOD = hopsIn(0.07);
/** Sound that is there from the start counts as an attack only above this, the energy of a loud hum. */
const ASSUMED_BEFORE = HOP * toAmplitude(-44) ** 2;

/** Fonseca's (2020) onset: a rise in short-term energy. It also notices the fall when a string is damped. */
export class EnergyOnset {
  isAttack = false;
  isDamped = false;
  hopsSinceAttack = 1_000_000;
  /** The energy of each recent hop, newest first. */
  private readonly energies = new Float64Array(NEWEST + 2 * WINDOW).fill(ASSUMED_BEFORE);

  /** A rise under the gate is no attack, and must not mask the real one that follows it. */
  process(hop: Float32Array, isGateOpen: boolean): void {
    const { energies } = this;
    energies.copyWithin(1, 0);
    energies[0] = 0;
    for (let i = 0; i < HOP; i++) energies[0] += hop[i] * hop[i];

    let newest = 0;
    let recent = 0;
    let earlier = 0;
    for (let i = 0; i < energies.length; i++) {
      if (i < NEWEST) newest = Math.max(newest, energies[i]);
      else if (i < NEWEST + WINDOW) recent = Math.max(recent, energies[i]);
      else earlier = Math.max(earlier, energies[i]);
    }
    this.isAttack = isGateOpen && newest > RISE * recent && this.hopsSinceAttack > REFRACTORY_PERIOD;
    this.isDamped = Math.max(newest, recent) < FALL * earlier;
    this.hopsSinceAttack = this.isAttack ? 0 : Math.min(1_000_000, this.hopsSinceAttack + 1);
  }
}
