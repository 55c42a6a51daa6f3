import { frequencyOf } from '../../../music/pitch';
import type { EnergyRatio, Pitch } from '../../../music/units';
import { clamp } from '../../../util/math';
import { HOP, HOP_SECONDS, hopsIn } from '../../dsp/analysis-rate';
import { RecentPeak } from '../../dsp/recent-peak';
import type { Rules } from './rules';

/** The envelope is the largest hop energy in a little more than a period of the low E, so that it does not ripple. */
const WINDOW = hopsIn(0.027);
/** Keeps the ratios of energies finite in digital silence. */
const LEAST_ENERGY = 1e-20;

/** Tells from the level alone when an onset is likely to be false: in the tail of a damped string, or in mains hum. */
export class GhostGuard {
  /** A ring buffer of hop energies. */
  private readonly energies = new Float64Array(WINDOW);
  private next = 0;
  private readonly recentPeak: RecentPeak;
  /** Falls at once and rises slowly. */
  private noiseFloor = 0;
  private hopsSilent = 0;
  private hopsSinceRise = 0;
  private readonly longSilence: number;
  private readonly riseHold: number;

  constructor(private readonly rules: Rules) {
    this.recentPeak = new RecentPeak(rules.faintNoteVeto.peakTimeConstant);
    this.longSilence = hopsIn(rules.humVeto.afterSilence);
    this.riseHold = hopsIn(rules.humVeto.riseHold);
  }

  process(hop: Float32Array, isNoteOn: boolean): void {
    const { energies } = this;
    const { humVeto } = this.rules;
    let envelope = LEAST_ENERGY;
    for (let i = 0; i < HOP; i++) envelope += hop[i] * hop[i];
    energies[this.next] = envelope;
    this.recentPeak.update(envelope);
    this.next = (this.next + 1) % WINDOW;
    for (let i = 0; i < WINDOW; i++) envelope = Math.max(envelope, energies[i]);
    const floorStep = (HOP_SECONDS / humVeto.floorTimeConstant) * (envelope - this.noiseFloor);
    this.noiseFloor = Math.min(envelope, this.noiseFloor + floorStep);
    const isRising = envelope > humVeto.rise * this.noiseFloor;
    this.hopsSilent = isNoteOn ? 0 : Math.min(this.longSilence, this.hopsSilent + 1);
    this.hopsSinceRise = isRising ? 0 : Math.min(this.riseHold, this.hopsSinceRise + 1);
  }

  /** What the decoder multiplies its allowed risk by, for a note of this pitch: from 0, a veto, to 1. */
  riskScale(pitch: Pitch): number {
    const { faintNoteVeto, faintNoteCaution, periodWindow } = this.rules;
    const hops = clamp(Math.ceil(1 / (frequencyOf(pitch) * HOP_SECONDS)), hopsIn(periodWindow.shortest), WINDOW);
    const ratio = this.shareOfPeak(hops);
    const isHum = this.hopsSilent === this.longSilence && this.hopsSinceRise === this.riseHold;
    return isHum || ratio < faintNoteVeto.energyBelow ? 0 : Math.min(1, ratio / faintNoteCaution.energyBelow);
  }

  get isDamped(): boolean {
    const { dampedRelease, periodWindow } = this.rules;
    return this.shareOfPeak(hopsIn(periodWindow.shortest)) < dampedRelease.energyBelow;
  }

  /** The largest energy of the last hops, against the recent peak. */
  private shareOfPeak(hops: number): EnergyRatio {
    let energy = 0;
    for (let i = 1; i <= hops; i++) energy = Math.max(energy, this.energies[(this.next + WINDOW - i) % WINDOW]);
    return energy / this.recentPeak.value;
  }
}
