import { peakOfVelocity } from '../../../music/midi';
import { PARAMETERS } from '../../../music/parameters';
import { type Decibels, type Seconds, toAmplitude, toDecibels } from '../../../music/units';
import { clamp } from '../../../util/math';
import type { PhaseTracker } from './phase-tracker';
import type { StringHistory } from './string-history';

/** The RMS of a note's first periods, against its peak. */
const LEVEL_OF_PEAK = 0.44;
/** The level is the RMS of as few whole periods as last this long, so that it does not ripple. */
const SHORTEST_WINDOW: Seconds = 0.009;
/** An edited note says nothing of the string's period, so its window is longer than any. */
const ANY_PITCH_WINDOW: Seconds = 0.04;
/** By this age a pluck that comes with a take's note has been heard. */
const HEARD: Seconds = 0.02;
const SHORTEST_FIRST_WINDOW: Seconds = 0.002;
/** After this age a string only grows louder if it is plucked again, and that must not swell the old note. */
const ATTACK: Seconds = 0.07;
/** In nepers a second: 60 dB, and the 7 dB by which a note fades that has no string to follow. */
const FASTEST_SWELL = 7;
const USUAL_DECAY = 0.8;
/** A take's note stays within these of what its velocity says, so that edits of its velocity and its length are heard. */
const LEEWAY = { least: toAmplitude(-18), most: toAmplitude(6) };
/** At this share of that, something is played along with the take's note, if not its pitch. */
const PLAYED_ALONG = toAmplitude(-8);
/** How far a note may move the recording's gain: the first, and then a quarter of that each time, down to the least. */
const CALIBRATION = { first: 32 as Decibels, least: 1 as Decibels };

/** The RMS of the string that a note follows. A take's note may have none, and then its velocity stands in. */
export class LevelFollower {
  value = 0.5;
  /** A take's velocities are those of its audio at a standard level. This is the input's level against that. */
  private recordingGain = 1;
  private source: 'string' | 'velocity' | 'both' = 'string';
  /** The level that the velocity stands for, at the standard level. */
  private nominal = 0.5;
  private isCounted = false;
  private widestStep: Decibels = CALIBRATION.first;

  constructor(
    private readonly history: StringHistory,
    private readonly tracker: PhaseTracker,
  ) {}

  /** Where it is known, and need not be found from the first notes. */
  setRecordingGain(gain: number): void {
    this.recordingGain = gain;
    this.widestStep = CALIBRATION.least;
  }

  begin(velocity: number, isTrusted: boolean): void {
    this.source = isTrusted ? 'string' : 'velocity';
    this.nominal = LEVEL_OF_PEAK * toAmplitude(peakOfVelocity(velocity, PARAMETERS.sensitivity.initial));
    this.value = this.recordingGain * this.nominal;
    this.isCounted = isTrusted;
  }

  measure(): void {
    const { tracker, history } = this;
    const age = (history.frames - tracker.onset) / history.rate;
    const periods =
      Math.ceil((tracker.isKnown ? SHORTEST_WINDOW : ANY_PITCH_WINDOW) * tracker.frequency) / tracker.frequency;
    history.measure(Math.round(history.rate * clamp(age, SHORTEST_FIRST_WINDOW, periods)));
    const heard = history.level;
    const stated = this.recordingGain * this.nominal;
    const least = LEEWAY.least * stated;
    if (this.source === 'velocity' && (tracker.isKnown || (age >= HEARD && heard > PLAYED_ALONG * stated)))
      this.source = 'both';
    if (this.source === 'velocity') {
      this.value = Math.max(least, stated * Math.exp(-USUAL_DECAY * age));
      return;
    }
    const level = this.source === 'string' ? heard : clamp(heard, least, LEEWAY.most * stated);
    const isNew = age < ATTACK || tracker.elapsed === 0;
    this.value = isNew ? level : Math.min(level, (this.value + 1e-6) * Math.exp(FASTEST_SWELL * tracker.elapsed));
    if (this.isCounted || !tracker.isKnown) return;
    this.isCounted = true;
    this.recordingGain *= toAmplitude(clamp(toDecibels(heard / stated), -this.widestStep, this.widestStep));
    this.widestStep = Math.max(CALIBRATION.least, this.widestStep / 4);
  }
}
