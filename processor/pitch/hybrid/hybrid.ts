import type { Settings } from '../../../music/parameters';
import { CONCERT_PITCH, NO_PITCH, pitchOf } from '../../../music/pitch';
import type { Pitch, Seconds, Semitones } from '../../../music/units';
import { clamp } from '../../../util/math';
import { HOP, hopsIn, samplesIn } from '../../dsp/analysis-rate';
import { History } from '../../dsp/history';
import type { DifferenceCurve } from '../difference-curve';
import type { Beginning, Estimator } from '../estimator';
import { Decision } from './decision';
import { Follower } from './follower';
import { GhostGuard } from './ghost-guard';
import { Judge } from './judge';
import { Lull } from './lull';
import { Player } from './player';
import { stretchOf } from './stretch';

/** The judge goes on this long after the gate closes, so that it rests in a state of silence. */
const SETTLING = hopsIn(0.15);
/** Reaches back to the attack of a note when it is first measured. */
const HISTORY = 2048;
const HOPS_PER_MEASUREMENT = 6;
/** A note that has settled is measured less often: enough for its vibrato if that is sent as bend, or else for a tuner. */
const HOPS_WHEN_SETTLED = { bent: 12, unbent: 36 };
/** The first of a note is left out of its measurements, being noisy and sharp. */
const ATTACK = samplesIn(0.02);
/** Measurements within this of the note are its fine pitch; this many in a row beyond it correct the note. */
const SAME_NOTE: Semitones = 0.75;
const MEASUREMENTS_TO_CORRECT = 3;
/** A correction needs the judge to give the measured pitch at least this chance. */
const PLAUSIBLE = 0.2;
/** The player's habits are learned from a note once two measurements agree this well, which a slide's do not. */
const SETTLED: Semitones = 0.1;

/** A small network decides from the first period, after Fonseca; Montorio's function then confirms and follows. */
export class HybridEstimator implements Estimator {
  finePitch: Pitch = NO_PITCH;
  delay: Seconds = 0;
  readonly judge = new Judge();
  private readonly decision = new Decision();
  private readonly follower = new Follower();
  private readonly guard = new GhostGuard();
  private readonly lull = new Lull();
  private readonly player = new Player();
  private readonly history = new History(HISTORY);
  private reference: Semitones = 0;
  private hopsClosed = 0;
  private untilMeasurement = 0;
  private hopsWhenSettled = 0;
  private disagreements = 0;
  private isLessonDue = false;
  private hasAttack = false;

  get pitch(): Pitch {
    return this.decision.pitch;
  }

  get tuning(): Semitones {
    return this.player.tuning;
  }

  get curve(): DifferenceCurve {
    return this.follower.curve;
  }

  configure(settings: Settings): void {
    const reference = pitchOf(settings.referencePitch) - pitchOf(CONCERT_PITCH);
    if (reference !== this.reference) this.player.forget();
    this.reference = reference;
    this.hopsWhenSettled = settings.bend ? HOPS_WHEN_SETTLED.bent : HOPS_WHEN_SETTLED.unbent;
    this.decision.configure(settings);
    this.follower.configure(settings);
    this.judge.evidence.setWindow(settings.window);
    this.retune();
  }

  hear(hop: Float32Array, isGateOpen: boolean): Beginning | undefined {
    const { judge, decision } = this;
    this.history.push(hop);
    this.hopsClosed = isGateOpen ? 0 : Math.min(SETTLING, this.hopsClosed + 1);
    judge.evidence.hear(hop);
    this.guard.hear(hop, decision.pitch !== NO_PITCH);
    if (this.hopsClosed === SETTLING) return undefined;
    judge.evidence.compare();
    if (!this.lull.isSkippable(this.history.samples, judge.verdict)) judge.weigh();

    const before = decision.pitch;
    const beginning = decision.update(judge.verdict, this.guard);
    if (!isGateOpen || decision.pitch === NO_PITCH) {
      this.release();
      return undefined;
    }
    if (!beginning) return --this.untilMeasurement > 0 ? undefined : this.confirm();
    this.delay = clamp(judge.verdict.age, 0.003, 0.1);
    this.finePitch = NO_PITCH;
    this.disagreements = 0;
    this.hasAttack = beginning !== 'slurred';
    // A slow bend crosses into the next semitone looking settled, and would be taken for the bass's tuning.
    if (this.hasAttack || Math.abs(decision.pitch - before) > 1) this.isLessonDue = true;
    this.follower.expect(decision.pitch + this.tuning);
    this.lull.period = this.follower.period;
    const wait = this.hasAttack ? ATTACK + this.follower.frame - samplesIn(this.delay) : 0;
    this.untilMeasurement = Math.ceil(wait / HOP);
    return beginning;
  }

  release(): void {
    this.decision.dismiss();
    this.lull.period = 0;
    this.finePitch = NO_PITCH;
  }

  private confirm(): Beginning | undefined {
    const { follower } = this;
    const { begun, held } = this.judge.verdict;
    this.untilMeasurement = HOPS_PER_MEASUREMENT;
    follower.measure(this.history.samples, HISTORY, this.isLessonDue && this.player.isNew);
    const { measured } = follower;
    if (measured === NO_PITCH) return undefined;

    const departure = Math.abs(measured - this.tuning - this.pitch);
    this.disagreements = departure < SAME_NOTE ? 0 : this.disagreements + 1;
    if (departure < 2 * SAME_NOTE) {
      const isSettled = Math.abs(measured - this.finePitch) < SETTLED;
      this.finePitch = measured;
      follower.expect(measured);
      this.lull.period = follower.period;
      if (isSettled) this.untilMeasurement = this.hopsWhenSettled;
      if (isSettled && this.isLessonDue) this.learn();
    }
    const corrected = Math.round(measured - this.tuning);
    const isPlausible = begun[corrected] + held[corrected] > PLAUSIBLE;
    if (this.disagreements < MEASUREMENTS_TO_CORRECT || !isPlausible) return undefined;
    this.finePitch = measured;
    follower.expect(measured);
    return this.decision.begin(corrected, 'slurred');
  }

  private learn(): void {
    const { samples } = this.history;
    const { period } = this.follower.curve;
    const attack = HISTORY - this.decision.hopsSinceNote * HOP - samplesIn(this.delay);
    this.isLessonDue = false;
    this.player.learnTuning(this.finePitch, this.pitch, stretchOf(samples, period));
    if (this.hasAttack) this.player.learnAttack(samples, attack, period);
    this.retune();
  }

  private retune(): void {
    this.judge.evidence.setPlayer(this.reference, this.player);
  }
}
