import { NO_PITCH } from '../../music/pitch';
import { type Seconds, toAmplitude } from '../../music/units';
import { clamp } from '../../util/math';
import type { AttackWindow } from './attack-window';
import { Fade } from './fade';
import type { Patch } from './patch';
import { FIRM_LEVEL, Shaper } from './shaper';
import type { Step } from './step';
import type { StringHistory } from './string/string-history';
import { GIVING_WAY, HANDOVER, type Voice } from './voice';

/** After a rest. Over a note, it comes as fast as that gives way. */
const OPENING: Seconds = 0.0015;
/** The window of its level: from the attack, and at most a period of the low E. */
const WINDOW = { shortest: 0.001 as Seconds, longest: 0.024 as Seconds };
const SMOOTHING: Seconds = 0.002;
/** The tracker may hear the note when the string is already loud, and a quicker swell would click. */
const SWELL: Seconds = 0.004;
/** The gain into the waveshaper that gives the string the edges of a saw or a pulse, for an RMS of 1. */
const SQUARING = 3;
/** The last note gives way once the attack has this share of its level. A finger noise leaves it alone. */
const OVERTAKES = 0.25;
/** Against the level of the last notes: under the first it is a noise, and from the second a pluck. */
const PLUCK = { from: toAmplitude(-14), sure: toAmplitude(-6) };
/** How much of the way to each note's level that of the last notes moves. */
const NOTE_WEIGHT = 0.3;

/** The string's own low band, through the filter and the amplifier, at the start of the attack's window. */
export class AttackVoice {
  private readonly shaper: Shaper;
  private readonly fade: Fade;
  private readonly buffer: Float64Array;
  private hasOvertaken = false;
  /** The RMS of the attack, and of the last notes' attacks. */
  private level = 0.5;
  private usualLevel = FIRM_LEVEL;
  private noteWeight = 1;
  /** From 0, for a noise, to 1. */
  private pluck = 0.5;
  /** From 0 to 1, as the tracker hears a note coming. A dead note is a pluck with none. */
  private promise = 0.5;
  /** The level of the note that it interrupts, against the string's. 0 if there is none. */
  private heldGain = 0.5;

  constructor(
    private readonly patch: Patch,
    private readonly history: StringHistory,
    private readonly window: AttackWindow,
    private readonly voice: Voice,
    private readonly step: Step,
  ) {
    this.shaper = new Shaper(patch, step);
    this.fade = new Fade(step, OPENING, HANDOVER);
    this.buffer = step.createBuffer();
  }

  get isSilent(): boolean {
    return !this.window.isAudible && this.fade.gain === 0;
  }

  /** Whether the last note should give way to it. */
  get isLeading(): boolean {
    const { isOpen, isAudible, isHeard } = this.window;
    return this.hasOvertaken && (isAudible || (isOpen && isHeard));
  }

  /** Call before the first step of the slice in which the window has opened. */
  begin(): void {
    const { shaper, voice, patch, history } = this;
    if (this.fade.gain === 0) {
      shaper.reset();
      shaper.pitch = voice.shaper.pitch;
      this.level = this.pluck = this.promise = 0;
      this.hasOvertaken = false;
      this.fade.rise = voice.isSilent ? OPENING : GIVING_WAY;
      history.measure(Math.round(history.rate * WINDOW.longest));
      const held = (voice.shaper.outputGain * patch.oscillatorLevel.value) / history.lowLevel;
      this.heldGain = voice.note === NO_PITCH || voice.isSilent ? 0 : held;
    }
    shaper.age = 0;
    shaper.trigger(127);
  }

  /** The attack was a note's. */
  confirm(): void {
    this.usualLevel += this.noteWeight * (this.level - this.usualLevel);
    this.noteWeight = NOTE_WEIGHT;
  }

  render(bus: Float32Array): void {
    const { shaper, patch, fade, window } = this;
    if (this.isSilent) return;
    if (window.isAudible) this.measure();
    shaper.stringLevel = shaper.filter.level = this.level;
    shaper.sweepShare = this.pluck;
    shaper.advance();
    fade.advance(window.isAudible);
    // A noise is no louder than it was played, however the filter rings, or than the note that it interrupts.
    // A pluck may be a dead note, so only once the tracker hears a note is it louder than it was played.
    const asNote = (shaper.gain * patch.oscillatorLevel.value) / this.level;
    const asNoise = this.heldGain > 0 ? this.heldGain : Math.min(1, Math.sqrt(patch.damping.value));
    const unheard = Math.min(asNote, Math.max(asNoise, this.pluck * patch.headroom));
    shaper.outputGain = fade.gain * (unheard + this.promise * this.pluck * (asNote - unheard));
    this.square();
    shaper.addTo(bus, this.buffer);
  }

  private measure(): void {
    const { history, voice, window } = this;
    history.measure(Math.round(history.rate * clamp(window.age, WINDOW.shortest, WINDOW.longest)));
    const level = history.lowLevel;
    const pluck =
      window.isSteep || window.isHeard ? (level / this.usualLevel - PLUCK.from) / (PLUCK.sure - PLUCK.from) : 0;
    const smoothing = Math.min(1, this.step.duration / SMOOTHING);
    this.level += (this.level === 0 ? 1 : smoothing) * (level - this.level);
    this.pluck += smoothing * (clamp(pluck, 0, 1) - this.pluck);
    this.promise += Math.min(1, this.step.duration / SWELL) * ((window.isHeard ? 1 : 0) - this.promise);
    const lastNote = voice.isSilent ? 0 : voice.shaper.outputGain * this.patch.oscillatorLevel.value;
    this.hasOvertaken ||= this.level * Math.max(1, this.heldGain) > OVERTAKES * lastNote;
  }

  /** Reads the step at the voices' rate. The curve is concave in power, so it cannot raise the RMS. */
  private square(): void {
    const { buffer, history } = this;
    const { framesHeard, samples, oversampling } = this.step;
    const drive = SQUARING * this.patch.edge.value * this.pluck;
    const hardness = (drive / this.level) ** 2;
    const makeUp = Math.sqrt(1 + drive ** 2);
    for (let i = 0; i < samples; i++) {
      const sample = history.lowAt(framesHeard - (i + 1) / oversampling);
      buffer[i] = (makeUp * sample) / Math.sqrt(1 + hardness * sample * sample);
    }
  }
}
