import { defaultSettings, PARAMETERS, type Settings } from '../../music/parameters';
import { frequencyOf, NO_PITCH } from '../../music/pitch';
import type { Hertz, Milliseconds, Pitch, Semitones } from '../../music/units';

const WAVES = PARAMETERS.synthWave.choices;
const PULSE_WIDTH = 0.3;
/** The sub is a sine, driven just enough to be heard on small speakers. */
const SUB_DRIVE = 2.2;
const LOUDNESS = 0.45;
/** The filter follows the keyboard by half, from this note. */
const FILTER_ROOT: Pitch = 36;
/** An envelope time is this many time constants. */
const TIME_CONSTANTS = 4;
const INAUDIBLE = 1e-4;
/** Pitch and filter are worked out this often. */
const CONTROL_STEP = 16;

/** The correction that keeps a waveform's discontinuity from aliasing, at `phase` after it. */
function polyBlep(phase: number, step: number): number {
  if (phase < step) return -((1 - phase / step) ** 2);
  return phase > 1 - step ? (1 + (phase - 1) / step) ** 2 : 0;
}

/** One note of the built-in synth: an oscillator, a resonant low-pass filter, and an envelope for each. */
export class Voice {
  /** The note that is held, or `NO_PITCH`. */
  note: Pitch = NO_PITCH;
  bend: Semitones = 0;
  private settings = defaultSettings();
  private target: Pitch = NO_PITCH;
  private isAttacking = false;
  private pitch: Pitch = 0.5;
  private strength = 0.5;
  private level = INAUDIBLE / 2;
  private filterEnvelope = 0.5;
  private phase = 0.5;
  private bandIntegrator = 0;
  private lowIntegrator = 0;

  constructor(private readonly rate: Hertz) {}

  get isSilent(): boolean {
    return this.note === NO_PITCH && this.level < INAUDIBLE;
  }

  configure(settings: Settings): void {
    this.settings = settings;
  }

  /** A note that comes while another is held only moves the pitch. */
  noteOn(note: Pitch, velocity: number): void {
    if (this.target === NO_PITCH || this.settings.glide === 0) this.pitch = note;
    if (this.isSilent) this.phase = 0;
    if (this.note === NO_PITCH) {
      this.isAttacking = true;
      this.filterEnvelope = this.strength = 0.2 + (0.8 * velocity) / 127;
    }
    this.note = this.target = note;
  }

  noteOff(note: Pitch): void {
    if (note !== this.note) return;
    this.note = NO_PITCH;
    this.isAttacking = false;
  }

  /** Adds its sound to `output`. */
  render(output: Float32Array, start: number, end: number): void {
    for (let at = start; at < end && !this.isSilent; at += CONTROL_STEP)
      this.renderStep(output, at, Math.min(end, at + CONTROL_STEP));
  }

  private shareOf(time: Milliseconds, samples: number): number {
    return Math.min(1, (1000 * TIME_CONSTANTS * samples) / (time * this.rate));
  }

  private renderStep(output: Float32Array, start: number, end: number): void {
    const { settings, rate } = this;
    const length = end - start;
    this.pitch += (this.target - this.pitch) * this.shareOf(settings.glide, length);
    this.filterEnvelope *= 1 - this.shareOf(settings.decay, length);
    const step = Math.min(0.45, frequencyOf(this.pitch + this.bend, settings.referencePitch) / rate);
    const cutoff = settings.cutoff * 2 ** (settings.sweep * this.filterEnvelope + (this.pitch - FILTER_ROOT) / 24);
    const gain = Math.tan(Math.PI * Math.min(0.45, cutoff / rate));
    const feedback = 1 / (1 + gain * (gain + 1.6 - 0.015 * settings.resonance));

    let { level, phase, bandIntegrator, lowIntegrator } = this;
    const isHeld = this.note !== NO_PITCH;
    const sustain = isHeld ? (this.strength * settings.sustain) / 100 + INAUDIBLE : 0;
    const rise = (1000 * length) / (settings.attack * rate);
    this.level = this.isAttacking
      ? Math.min(this.strength, level + rise)
      : level + (sustain - level) * this.shareOf(isHeld ? settings.decay : settings.release, length);
    this.isAttacking &&= this.level < this.strength;
    const slope = (this.level - level) / length;
    const wave = WAVES[settings.synthWave];
    for (let i = start; i < end; i++) {
      let sample = 2 * phase - 1 - polyBlep(phase, step);
      if (wave === 'Sub') sample = Math.tanh(SUB_DRIVE * Math.sin(2 * Math.PI * phase));
      else if (wave === 'Pulse')
        sample -= 2 * ((phase + PULSE_WIDTH) % 1) - 1 - polyBlep((phase + PULSE_WIDTH) % 1, step);
      // A state-variable filter by the trapezoidal rule, which stays stable however fast it is swept.
      const band = feedback * (bandIntegrator + gain * (sample - lowIntegrator));
      const low = lowIntegrator + gain * band;
      bandIntegrator = 2 * band - bandIntegrator;
      lowIntegrator = 2 * low - lowIntegrator;
      output[i] += LOUDNESS * (level += slope) * low;
      phase = (phase + step) % 1;
    }
    this.phase = phase;
    this.bandIntegrator = bandIntegrator;
    this.lowIntegrator = lowIntegrator;
  }
}
