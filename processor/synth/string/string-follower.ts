import { NO_PITCH } from '../../../music/pitch';
import type { Pitch, Samples, Seconds, Semitones } from '../../../music/units';
import { LevelFollower } from './level-follower';
import { PhaseTracker } from './phase-tracker';
import type { StringHistory } from './string-history';

/** The string is measured no more often than this, however finely a block is sliced. */
const INTERVAL: Seconds = 0.002;
/** A pluck is sharp until this age. */
const SHARP_ATTACK: Seconds = 0.07;
/** The tuning is the mean over this much playing. A pitch that is farther from it than `BENT` is no evidence. */
const TUNING_MEMORY: Seconds = 4;
const BENT: Semitones = 0.5;
const WIDEST_TUNING: Semitones = 0.7;

/** All that the synth knows of the string that plays its latest note: its level, pitch and phase, and the bass's tuning. */
export class StringFollower {
  readonly phase: PhaseTracker;
  readonly level: LevelFollower;
  /** How far the bass lies above the reference pitch. */
  tuning: Semitones = 0;
  /** The string's own note, before any transposition, and the bend that is sent for it. */
  note: Pitch = NO_PITCH;
  bend: Semitones = 0;
  /** Counts the notes. */
  serial = 0;
  /** For `begin`: from the attack to the frame that is being rendered. */
  age: Seconds = 0.5;
  private isNew = false;
  private measuredAt: Samples = 0.5;
  private tuningEvidence: Seconds = 0;

  constructor(private readonly history: StringHistory) {
    this.phase = new PhaseTracker(history);
    this.level = new LevelFollower(history, this.phase);
  }

  /** `isTrusted` if the note was heard in this very sound. */
  begin(note: Pitch, velocity: number, isTrusted: boolean): void {
    const { phase } = this;
    this.serial = (this.serial + 1) & 0xffff;
    this.note = note;
    this.bend = 0;
    this.isNew = true;
    phase.onset = phase.position - this.age * this.history.rate;
    phase.expected = note + this.tuning;
    phase.begin(isTrusted);
    this.level.begin(velocity, isTrusted);
  }

  /** Call before each step in which a note is held. */
  measure(): void {
    const { phase, history } = this;
    phase.elapsed = this.isNew ? 0 : Math.min(3 * INTERVAL, (history.frames - this.measuredAt) / history.rate);
    if (!this.isNew && phase.elapsed < INTERVAL) return;
    this.isNew = false;
    this.measuredAt = history.frames;
    phase.expected = this.note + this.bend + this.tuning;
    phase.measure();
    this.level.measure();
    if (phase.isKnown && phase.isSteady && history.frames - phase.onset > SHARP_ATTACK * history.rate) this.retune();
  }

  private retune(): void {
    const { pitch, elapsed } = this.phase;
    const offset = pitch - this.note;
    if (Math.abs(offset - this.tuning) > BENT || Math.abs(offset) > WIDEST_TUNING || elapsed === 0) return;
    this.tuningEvidence = Math.min(TUNING_MEMORY, this.tuningEvidence + elapsed);
    this.tuning += ((offset - this.tuning) * elapsed) / this.tuningEvidence;
  }
}
