import { frequencyOf, NO_PITCH } from '../../music/pitch';
import type { Pitch, Seconds, Semitones } from '../../music/units';
import { wrapped } from '../../util/math';
import { lowPassLag } from '../dsp/low-pass-lag';
import { TIME_CONSTANTS } from './envelope';
import { Fade } from './fade';
import { Oscillator, Reference } from './oscillator';
import type { Patch } from './patch';
import { Shaper } from './shaper';
import type { Step } from './step';
import type { StringFollower } from './string/string-follower';

const INAUDIBLE = 1e-4;
/** The oscillators take over from the string's attack in this time, and give way to the next one in less. */
export const HANDOVER: Seconds = 0.008;
export const GIVING_WAY: Seconds = 0.005;
/** The time constant that smooths the string's level between its measurements. */
const LEVEL_SMOOTHING: Seconds = 0.004;
/** A note that **Scale lock** or a bend has placed runs free when the string is farther from it than this. */
const SAME_PITCH: Semitones = 0.5;

/** One note of the built-in synth: two oscillators and a sub, through the filter and the amplifier. */
export class Voice {
  /** The note that is held, or `NO_PITCH`. */
  note: Pitch = NO_PITCH;
  bend: Semitones = 0;
  /** While this is set, it fades out, and it comes back if its note is still held. */
  isMuted = false;
  /** For the next note-on: how long the string's own attack has sounded in its place. */
  age: Seconds = 0;
  readonly shaper: Shaper;
  private readonly reference = new Reference();
  private readonly oscillators: readonly Oscillator[];
  private readonly presence: Fade;
  private readonly buffer: Float64Array;
  private target: Pitch = NO_PITCH;
  /** What is left of the glide. */
  private glide: Semitones = 0;
  /** From the note to the pitch that sounds, without the bend. */
  private intonation: Semitones = 0.5;
  private vibratoPhase = 0;
  /** The follower's count of notes when this one began. Only the latest note is the string's. */
  private serial = -1;
  /** Whether nothing is heard of it, so that its phase may jump. */
  private isFresh = true;

  constructor(
    private readonly patch: Patch,
    private readonly string: StringFollower,
    private readonly step: Step,
  ) {
    this.shaper = new Shaper(patch, step);
    this.oscillators = patch.oscillators.map((own) => new Oscillator(own, patch, this.reference, step));
    this.presence = new Fade(step, HANDOVER, GIVING_WAY);
    this.buffer = step.createBuffer();
  }

  get isSilent(): boolean {
    if (this.note === NO_PITCH) return this.shaper.amplitude.value < INAUDIBLE || this.presence.gain === 0;
    return this.isMuted && this.presence.gain === 0;
  }

  /** The follower has just begun this note. One that comes while another is held only moves the pitch. */
  noteOn(note: Pitch, velocity: number): void {
    const { shaper, oscillators, reference } = this;
    const { glide } = this.patch.settings;
    const isTied = this.note !== NO_PITCH;
    const interval = note - this.string.note;
    const from = this.target === NO_PITCH || glide === 0 ? 0 : this.target + this.glide - note;
    this.glide = from * Math.exp((-1000 * TIME_CONSTANTS * this.age) / (glide + 1e-9));
    this.serial = this.string.serial;
    reference.octaves = interval % 12 === 0 ? interval / 12 : 0;
    if (!isTied && this.isSilent) this.begin();
    this.note = this.target = note;
    if (isTied) return;
    shaper.age = this.age;
    shaper.trigger(velocity);
    for (let i = 0; i < oscillators.length; i++) oscillators[i].restart();
  }

  noteOff(note: Pitch): void {
    if (note !== this.note) return;
    this.note = NO_PITCH;
    this.shaper.release();
  }

  /** Adds its sound for the step to `bus`. */
  render(bus: Float32Array): void {
    const { shaper, oscillators, buffer, presence, string, patch } = this;
    if (this.isSilent) {
      this.isFresh = true;
      return;
    }
    const isOwn = this.serial === string.serial && this.note !== NO_PITCH;
    const smoothing = this.isFresh ? 1 : this.step.duration / LEVEL_SMOOTHING;
    if (this.serial === string.serial && (isOwn || this.isFresh))
      shaper.stringLevel += smoothing * (string.level.value - shaper.stringLevel);
    shaper.pitch = this.target + this.glide;
    shaper.advance();
    this.tune(isOwn);
    if (isOwn && this.isInPhase()) this.lock();
    else if (this.isFresh) oscillators[0].leadReference();
    buffer.fill(0);
    for (let i = 0; i < oscillators.length; i++) oscillators[i].render(buffer, this.isFresh);
    this.advancePhase();
    // A released note that has given way to an attack does not come back.
    presence.advance(!this.isMuted && (this.note !== NO_PITCH || presence.gain === 1));
    shaper.filter.level = patch.oscillatorLevel.value;
    shaper.outputGain = shaper.gain * presence.gain;
    shaper.addTo(bus, buffer);
    this.isFresh = false;
  }

  private begin(): void {
    this.shaper.reset();
    this.isFresh = true;
    this.presence.jump(!this.isMuted && this.age === 0);
    this.vibratoPhase = this.reference.lead = 0;
  }

  /** Whether the note is the string's, and the string's phase is known. */
  private isOnString(): boolean {
    const { string } = this;
    if (!string.phase.isKnown || (this.target - string.note) % 12 !== 0) return false;
    const isPlaced = this.bend !== 0 || this.patch.settings.scale !== 0;
    return !isPlaced || Math.abs(string.phase.pitch - string.phase.expected) < SAME_PITCH;
  }

  /** Without **Phase lock**, a note still takes over from the string's attack in phase with it. */
  private isInPhase(): boolean {
    return (this.patch.settings.phaseLock === 1 || (this.isFresh && this.age > 0)) && this.isOnString();
  }

  private tune(isOwn: boolean): void {
    const { string, reference, patch } = this;
    const { phaseLock, matchTuning, referencePitch } = patch.settings;
    if (isOwn) string.bend = this.bend;
    if (isOwn && phaseLock === 1 && this.isOnString()) this.intonation = string.phase.pitch - string.note - this.bend;
    else if (isOwn || this.isFresh) this.intonation = matchTuning === 1 ? string.tuning : 0;
    const pitch = this.target - 12 * reference.octaves + this.intonation + this.bend + this.glide + patch.vibrato;
    reference.frequency = frequencyOf(pitch, referencePitch);
  }

  /** Puts the reference where it must be for the sound to come out in phase with the string, once the glide is over. */
  private lock(): void {
    const { reference, patch } = this;
    const { filter } = this.shaper;
    const { phase, frequency } = this.string.phase;
    const glide = (this.glide * Math.LN2) / 12;
    const glideCycles = (frequency * patch.settings.glide * (glide + glide ** 2 / 4)) / (1000 * TIME_CONSTANTS);
    // The dry bass's high-pass is two sections, whose lead is a whole cycle less their low-pass's lag.
    const dryLag = lowPassLag(frequency / (patch.dryCorner || Infinity), Math.SQRT2) / Math.PI;
    reference.phase += wrapped(phase - dryLag - glideCycles + this.vibratoPhase - reference.phase);
    // A note that begins in the middle of a cycle must fade in.
    if (this.isFresh) this.presence.jump(false);
    filter.frequency = frequency;
    filter.measureLag();
    reference.lead = filter.lag;
  }

  private advancePhase(): void {
    const { reference, patch } = this;
    const { duration } = this.step;
    const cycles = reference.frequency * duration;
    reference.phase += cycles - Reference.CYCLES * Math.floor(reference.phase / Reference.CYCLES);
    this.vibratoPhase =
      patch.vibrato === 0
        ? this.vibratoPhase * (1 - duration)
        : this.vibratoPhase + (cycles * patch.vibrato * Math.LN2) / 12;
    this.glide *= Math.exp((-1000 * TIME_CONSTANTS * duration) / (patch.settings.glide + 1e-9));
  }
}
