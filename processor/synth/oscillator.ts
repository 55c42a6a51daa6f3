import type { Hertz } from '../../music/units';
import { clamp, wrapped } from '../../util/math';
import type { OscillatorPatch, Patch } from './patch';
import type { Step } from './step';
import { TABLE_SIZE, TABLES, WAVES } from './waves';

/**
 * An oscillator that is out of step catches up with this time constant, in cycles, at up to half its speed. So even half
 * a cycle is made good within one, which is heard as neither a click nor a pitch.
 */
const CATCH_UP = { cycles: 0.5, mostChange: 0.5 };
const TABLES_BY_INDEX = WAVES.map((wave) => TABLES[wave]);
const PULSE = WAVES.indexOf('Pulse');
const HIGHEST: Hertz = 18_000;

/** What all of a voice's oscillators keep in step with: a sine at the string's pitch, or at the note's. */
export class Reference {
  frequency: Hertz = 0.5;
  /** In cycles. It runs to `CYCLES`, so that oscillators some octaves under it agree on their polarity. */
  phase = 0.5;
  /** The cycles that the filter takes from the oscillators, and that they must be ahead by. */
  lead = 0.5;
  /** From it up to the note. */
  octaves = 0;

  static readonly CYCLES = 32;
}

/**
 * A rising saw whose step is smoothed over four samples by the integral of a cubic B-spline (polyBLEP), which keeps it
 * from aliasing.
 */
function saw(phase: number, increment: number): number {
  const naive = 2 * phase - 1;
  const distance = phase < 0.5 ? phase : 1 - phase;
  if (distance >= 2 * increment) return naive;
  const x = distance / increment;
  const far = (2 - x) * (2 - x);
  const residual = x < 1 ? 1 - x * (4 / 3 - x * x * (2 / 3 - x / 4)) : (far * far) / 12;
  return phase < 0.5 ? naive + residual : naive - residual;
}

export class Oscillator {
  private phase = 0.5;
  private increment = 0.5;
  /** How far detuning, or an interval that is no octave, has taken it from the reference. */
  private drift = 0.5;
  private width = 0.5;
  private readonly gains = new Float64Array(WAVES.length);

  constructor(
    private readonly own: OscillatorPatch,
    private readonly patch: Patch,
    private readonly reference: Reference,
    private readonly step: Step,
  ) {}

  /** Every note begins with the oscillators together, however far they have drifted apart. */
  restart(): void {
    this.drift = 0;
  }

  /** Sets the reference so that this oscillator is at the start of its wave. */
  leadReference(): void {
    const { reference } = this;
    const ratio = 2 ** reference.octaves;
    reference.phase = this.harmonicPhase(Math.max(1, 1 / ratio)) / Math.max(1, ratio);
  }

  /** Adds its sound to `buffer`. If it has not been heard so far, it begins where it should be. */
  render(buffer: Float64Array, isFresh: boolean): void {
    const { own, gains, step, reference } = this;
    const octaves = Math.round(own.interval / 12);
    const ratio = 2 ** (reference.octaves + octaves);
    const detuning = 2 ** (own.interval / 12 - octaves);
    // Under the reference, it is one of its harmonics that must agree with that.
    const harmonic = Math.max(1, 1 / ratio);
    const target = ratio * (reference.phase + reference.lead) - this.harmonicPhase(harmonic) / harmonic + this.drift;
    const increment = Math.min(HIGHEST, ratio * detuning * reference.frequency) / step.voiceRate;
    if (isFresh) {
      this.phase = target - Math.floor(target);
      this.width = this.patch.pulseWidth;
    }
    const change = (Math.sqrt(harmonic) * wrapped(target - this.phase)) / CATCH_UP.cycles;
    this.increment = increment * (1 + clamp(change, -CATCH_UP.mostChange, CATCH_UP.mostChange));
    this.drift = wrapped(this.drift + (detuning - 1) * ratio * reference.frequency * step.duration);
    for (let wave = 0; wave < gains.length; wave++) {
      if (isFresh) gains[wave] = own.gains[wave].value;
      if (gains[wave] > 0 || own.gains[wave].value > 0) this.addWave(buffer, wave);
      gains[wave] = own.gains[wave].value;
    }
    this.phase += this.increment * step.samples;
    this.phase -= Math.floor(this.phase);
    this.width = this.patch.pulseWidth;
  }

  /** Of a harmonic against a sine, at the start of the wave, in its own cycles. */
  private harmonicPhase(harmonic: number): number {
    const { wave } = this.own;
    if (wave === 'Pulse') return 0.25 + ((harmonic * this.patch.pulseWidth) % 1) / 2;
    return wave === 'Saw' ? 0.5 : 0;
  }

  private addWave(buffer: Float64Array, wave: number): void {
    const { increment } = this;
    const { samples } = this.step;
    const table = TABLES_BY_INDEX[wave];
    const slope = (this.own.gains[wave].value - this.gains[wave]) / samples;
    const widening = (this.patch.pulseWidth - this.width) / samples;
    let { phase, width } = this;
    for (let i = 0, gain = this.gains[wave]; i < samples; i++, gain += slope) {
      if (table) {
        const index = (phase * TABLE_SIZE) | 0;
        buffer[i] += gain * (table[index] + (phase * TABLE_SIZE - index) * (table[index + 1] - table[index]));
      } else if (wave === PULSE) {
        const later = phase + (width += widening);
        buffer[i] += gain * (saw(phase, increment) - saw(later < 1 ? later : later - 1, increment));
      } else buffer[i] += gain * saw(phase, increment);
      phase += increment;
      if (phase >= 1) phase -= 1;
    }
  }
}
