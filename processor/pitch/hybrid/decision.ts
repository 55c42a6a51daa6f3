import type { Settings } from '../../../music/parameters';
import { frequencyOf, NO_PITCH } from '../../../music/pitch';
import { type PitchRange, RANGES } from '../../../music/tunings';
import type { Pitch, Seconds } from '../../../music/units';
import { hopsIn } from '../../dsp/analysis-rate';
import type { Beginning } from '../estimator';
import type { GhostGuard } from './ghost-guard';
import { TrackRecord } from './track-record';
import type { Verdict } from './verdict';

/** Once a note is this many periods old, waiting teaches less and less: the doubt allowed doubles every so often. */
const PATIENT_PERIODS = 1.35;
const IMPATIENCE: Seconds = 0.012;
const MOST_DOUBT = 0.45;
/** A pitch can be struck again once its chance of having just begun has been this low. */
const SPENT = 0.1;
/** A note ends when silence is this likely, or when it has been this unlikely for so long. */
const SILENT = 0.95;
const UNLIKELY = 0.1;
const LINGERING = hopsIn(0.04);
/** A note that has been in doubt for this long is fading and not damped. It takes a surer silence, or it would flicker. */
const DOUBTED = 0.9;
const FADING = hopsIn(0.027);
const FADED = 0.99;
/** A pitch whose beginning was missed is sent once it has been sure for this long, or merely likely for longer. */
const RIVAL = 0.3;
const LATECOMER = hopsIn(0.018);
/** A note just sent stands for this long, since a second note-on cannot unsend it. */
const STANDING = hopsIn(0.03);
/** A note that gives way to another this soon was a wrong guess. */
const CORRECTION = hopsIn(0.07);
/** A new pitch that has so well just begun need not prove it: that it sounds at all is reason to send it. */
const NEWCOMER = 0.25;

/** Turns the judge's probabilities into notes. */
export class Decision {
  pitch: Pitch = NO_PITCH;
  hopsSinceNote = CORRECTION;
  private readonly record = new TrackRecord();
  private doubt = 0;
  private range: PitchRange = RANGES[0];
  /** The last note, for as long as its own beginning could be taken for another. */
  private fresh: Pitch = NO_PITCH;
  /** A note that was ended from outside, and is not sent again however long its string rings. */
  private dismissed: Pitch = NO_PITCH;
  /** The last note, if it was named from its attack. A latecomer that gives way says nothing of the player's attacks. */
  private guess: Pitch = NO_PITCH;
  private rival: Pitch = NO_PITCH;
  private hopsUnlikely = 0;
  private hopsDoubted = 0;
  private hopsOutvoted = 0;

  configure({ confidence, range }: Settings): void {
    this.doubt = 1 - confidence;
    this.range = RANGES[range];
  }

  update(verdict: Verdict, guard: GhostGuard): Beginning | undefined {
    const { begun, held, favourite } = verdict;
    this.hopsSinceNote = Math.min(hopsIn(60), this.hopsSinceNote + 1);
    if (this.hopsSinceNote < STANDING) return undefined;
    if (this.fresh !== NO_PITCH && begun[this.fresh] < SPENT) this.fresh = NO_PITCH;
    if (this.pitch !== NO_PITCH) this.listenForEnd(verdict);

    const chance = begun[favourite] + held[favourite];
    const isAnother = favourite !== this.pitch;
    const isRival = isAnother && favourite !== this.dismissed && chance > RIVAL;
    if (favourite !== this.rival || !isRival) this.hopsOutvoted = 0;
    else this.hopsOutvoted += (chance - RIVAL) / (1 - RIVAL);
    this.rival = favourite;
    const isLate = this.hopsOutvoted > LATECOMER;
    const sureness = isRival && begun[favourite] > NEWCOMER ? chance : begun[favourite];
    if (!isLate && (favourite === this.fresh || sureness < 0.5)) return undefined;
    const credence = guard.credence(favourite);
    if (credence === 0) return undefined;
    if (isLate) return this.begin(favourite, 'slurred');

    const overdue = verdict.age - PATIENT_PERIODS / frequencyOf(favourite);
    const least = this.doubt / this.record.caution;
    const doubt = Math.max(least, Math.min(MOST_DOUBT, least * 2 ** (overdue / IMPATIENCE)));
    if (1 - sureness + this.record.suspicion(begun, favourite) > doubt * credence) return undefined;
    const beginning = this.begin(favourite, this.mannerOf(verdict));
    this.guess = favourite;
    return beginning;
  }

  dismiss(): void {
    if (this.pitch !== NO_PITCH) this.dismissed = this.pitch;
    this.pitch = NO_PITCH;
  }

  /** Takes `pitch` for the sounding note, if the bass can play it. */
  begin(pitch: Pitch, beginning: Beginning): Beginning | undefined {
    const isPlayable = pitch >= this.range.lowest && pitch <= this.range.highest;
    this.pitch = isPlayable ? pitch : NO_PITCH;
    this.record.count(this.guess !== NO_PITCH && this.hopsSinceNote < CORRECTION ? pitch - this.guess : 0);
    this.fresh = pitch;
    this.guess = this.dismissed = NO_PITCH;
    this.hopsSinceNote = this.hopsUnlikely = this.hopsDoubted = this.hopsOutvoted = 0;
    return isPlayable ? beginning : undefined;
  }

  private listenForEnd({ begun, held, silence }: Verdict): void {
    const chance = begun[this.pitch] + held[this.pitch];
    this.hopsUnlikely = chance < UNLIKELY ? this.hopsUnlikely + 1 : 0;
    this.hopsDoubted = chance < DOUBTED ? this.hopsDoubted + 1 : 0;
    const isSilent = silence > (this.hopsDoubted > FADING ? FADED : SILENT);
    if (isSilent || this.hopsUnlikely > LINGERING) this.pitch = NO_PITCH;
  }

  private mannerOf({ favourite, age, isSlurred }: Verdict): Beginning {
    const isSameAttack = hopsIn(age) > this.hopsSinceNote;
    if (isSameAttack && Math.abs(favourite - this.pitch) === 1) return 'corrected';
    return isSlurred && favourite !== this.pitch ? 'slurred' : 'plucked';
  }
}
