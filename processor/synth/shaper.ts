import type { Decibels, Hertz, Milliseconds, Pitch, Seconds } from '../../music/units';
import { Envelope } from './envelope';
import { Filter } from './filter';
import type { Patch } from './patch';
import type { Step } from './step';

/** The gain of a voice at full velocity. */
const LOUDNESS = 0.45;
/** The RMS of a firm pluck. A note of that level is as loud, and as bright, as it would be if it did not follow the bass. */
export const FIRM_LEVEL = 0.125;
const FAINTEST_LEVEL = 1e-3;
/** The corners of the gain are rounded off within this time, or less where the attack is nearly a step. */
const ROUNDING: Milliseconds = 1;
/** **Filter follow** is how far the filter moves over this range of levels, of which a firm pluck is the top. */
const FOLLOWED_RANGE: Decibels = 30;
/** The filter follows the keyboard by half, from this note. */
const FILTER_ROOT: Pitch = 36;
const HIGHEST_CUTOFF: Hertz = 20_000;
/** A filter that jumped open under a sounding note would click. */
const SHORTEST_FILTER_ATTACK: Milliseconds = 2;

/** The filter, the amplifier and their envelopes, which the oscillators and the string's own attack both go through. */
export class Shaper {
  readonly filter: Filter;
  readonly amplitude = new Envelope();
  /** What they follow: the note, and the RMS of the string. */
  pitch: Pitch = FILTER_ROOT;
  stringLevel = 0.5;
  /** How much of the filter's envelope is used. */
  sweepShare = 1;
  /** What the envelope and the string's level make of the gain. */
  gain = 0.5;
  /** The gain that `addTo` moves to. */
  outputGain = 0.5;
  /** For `trigger`: how long ago the attack was. */
  age: Seconds = 0.5;
  private lastOutputGain = 0.5;
  private readonly brightness = new Envelope();

  constructor(
    private readonly patch: Patch,
    private readonly step: Step,
  ) {
    this.filter = new Filter(patch, step);
  }

  reset(): void {
    this.filter.reset();
    this.amplitude.value = this.brightness.value = this.gain = this.lastOutputGain = this.outputGain = 0;
  }

  /** From silence, the envelopes begin where they would be by now. */
  trigger(velocity: number): void {
    const { amplitude, brightness } = this;
    const { velocityDepth, filterAttack } = this.patch.settings;
    amplitude.peak = brightness.peak = 1 - (velocityDepth / 100) * (1 - velocity / 127);
    amplitude.trigger();
    brightness.trigger();
    if (amplitude.value > 0) return;
    if (filterAttack === 0) brightness.value = brightness.peak;
    amplitude.duration = brightness.duration = this.age;
    this.advanceEnvelopes();
  }

  /** The filter's envelope goes on, and is only heard for as long as the release. */
  release(): void {
    this.amplitude.end();
  }

  /** Works out the cutoff and the gain for the end of the step. */
  advance(): void {
    const { patch, amplitude, brightness, filter } = this;
    amplitude.duration = brightness.duration = this.step.duration;
    this.advanceEnvelopes();
    const level = (patch.trim.value * this.stringLevel) / FIRM_LEVEL + FAINTEST_LEVEL;
    const opening = Math.max(0, 1 + (20 * Math.log10(level)) / FOLLOWED_RANGE);
    const followed = patch.filterFollow.value * (opening - 1);
    const octaves =
      patch.cutoff +
      patch.sweep.value * this.sweepShare * brightness.value +
      followed +
      (this.pitch - FILTER_ROOT) / 24;
    filter.corner = Math.min(HIGHEST_CUTOFF, 2 ** octaves);
    const gain = LOUDNESS * patch.gain * amplitude.value * level ** patch.levelFollow.value;
    const rounding = Math.min(ROUNDING, (patch.settings.attack - 1) / 4);
    this.gain += Math.min(1, (1000 * this.step.duration) / rounding) * (gain - this.gain);
  }

  /** Filters `buffer`, and adds it to `bus`. */
  addTo(bus: Float32Array, buffer: Float64Array): void {
    const { samples, start, oversampling } = this.step;
    this.filter.process(buffer);
    const slope = (this.outputGain - this.lastOutputGain) / samples;
    for (let i = 0, at = start * oversampling, gain = this.lastOutputGain; i < samples; i++)
      bus[at + i] += (gain += slope) * buffer[i];
    this.lastOutputGain = this.outputGain;
  }

  private advanceEnvelopes(): void {
    const { amplitude, brightness } = this;
    const { settings } = this.patch;
    amplitude.attack = settings.attack;
    amplitude.decay = settings.decay;
    amplitude.sustain = settings.sustain / 100;
    amplitude.release = settings.release;
    amplitude.advance();
    brightness.attack = Math.max(SHORTEST_FILTER_ATTACK, settings.filterAttack);
    brightness.decay = settings.filterDecay > 0 ? settings.filterDecay : settings.decay;
    brightness.sustain = settings.filterSustain / 100;
    brightness.advance();
  }
}
