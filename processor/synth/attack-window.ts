import type { Settings } from '../../music/parameters';
import { type Hertz, type Samples, type Seconds, toAmplitude } from '../../music/units';
import { AttackDetector } from './string/attack-detector';

/** What the live tracker makes of the input: that the last note or silence goes on, that it may not, or that a string was plucked. */
export type Verdict = 'steady' | 'doubt' | 'pluck';

/** With the fade after it, the string is gone 60 ms after its attack, whether a note has come or not. */
const LONGEST: Seconds = 0.047;
/** While a note is known to be coming, the last one stays silent for up to this long. Its pitch may be wrong by now. */
const LONGEST_WAIT: Seconds = 0.1;
/** Where the note will not have the string's pitch, only so much of it is let through as has no pitch yet. */
const PITCHLESS: Seconds = 0.005;
/** After the window has closed, the same attack may still be rising. */
const REFRACTORY_PERIOD: Seconds = 0.035;
/** A rise of this strength is enough if the tracker falls into doubt within this time. */
const HINT = { strength: 0.45, lasts: 0.009 as Seconds };

/** The time from a pluck until its note is known. */
export class AttackWindow {
  isOpen = false;
  /** The string is heard only at first. */
  isAudible = false;
  /** Whether it has opened, or begun again, in the last slice. */
  isNew = false;
  /** Whether it has had the steep rise of a pluck, and whether the tracker has heard one in it. */
  isSteep = false;
  isHeard = false;
  /** How long it has been open, or 0 if it is not. */
  age: Seconds = 0;
  private readonly detector: AttackDetector;
  private longest: Seconds = LONGEST;
  private sinceHint: Seconds = Infinity;
  private sinceClosed: Seconds = Infinity;
  private wasPluck = false;
  private wasRising = false;

  constructor(
    private readonly rate: Hertz,
    longestSlice: Samples,
  ) {
    this.detector = new AttackDetector(rate, longestSlice);
  }

  configure({ gate, transpose, scale }: Settings): void {
    this.detector.gate = toAmplitude(gate);
    this.longest = transpose % 12 === 0 && scale === 0 ? LONGEST : PITCHLESS;
  }

  /** Takes the slice that is about to be rendered, so that the sound begins with the slice that has the pluck. */
  listen(slice: Float32Array, length: Samples, verdict: Verdict, isNoteHeld: boolean): void {
    const { detector } = this;
    const duration = length / this.rate;
    detector.process(slice, length);
    this.sinceHint = detector.strength > HINT.strength ? 0 : this.sinceHint + duration;
    this.sinceClosed += duration;
    const isPluck = verdict === 'pluck';
    const isRising = detector.strength >= 1;
    const isHinted = verdict !== 'steady' && this.sinceHint < HINT.lasts;
    const isAttack = isRising || isHinted || (isPluck && !this.wasPluck);
    const isReady = !this.isOpen && this.sinceClosed > REFRACTORY_PERIOD;
    // The noise of a finger may come first, and the pluck then has its own time.
    const isAfterNoise = isRising && !this.wasRising && (this.isOpen || !isNoteHeld);
    this.wasPluck = isPluck;
    this.wasRising = isRising;
    this.isNew = (isAttack && isReady) || isAfterNoise;
    if (this.isNew) this.open();
    else if (this.isOpen && this.age >= (this.isHeard && verdict !== 'steady' ? LONGEST_WAIT : LONGEST)) this.close();
    this.isSteep ||= isRising;
    this.isHeard ||= isPluck;
    this.isAudible = this.isOpen && this.age < this.longest;
    this.age = this.isOpen ? this.age + duration : 0;
  }

  close(): void {
    this.isOpen = this.isAudible = this.isNew = false;
    this.age = this.sinceClosed = 0;
  }

  private open(): void {
    this.isSteep &&= this.isOpen;
    this.isHeard &&= this.isOpen;
    this.isOpen = true;
    this.age = 0;
  }
}
