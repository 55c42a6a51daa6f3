import { PARAMETERS, type Settings } from '../../../music/parameters';
import { frequencyOf, NO_PITCH } from '../../../music/pitch';
import { isInRange, type PitchRange, RANGES } from '../../../music/tunings';
import type { Pitch, Probability } from '../../../music/units';
import { hopsIn } from '../../dsp/analysis-rate';
import type { Probabilities } from '../../networks/live/probabilities';
import type { OnsetKind, PlayingEvent } from '../estimators/estimator';
import type { GhostGuard } from './ghost-guard';
import type { Rules } from './rules';

/**
 * | From                 | When                                    | To          |
 * | -------------------- | --------------------------------------- | ----------- |
 * | Any but `attack`     | An onset is accepted, or one was missed | `attack`    |
 * | `attack`             | The refractory period is over           | `sustain`   |
 * | `sustain`            | The note is improbable                  | `releasing` |
 * | `releasing`          | It is probable again                    | `sustain`   |
 * | `releasing`          | The timeout is over                     | `silent`    |
 * | A sounding note      | A fret nearby is probable, as no onset  | `sliding`   |
 * | `sliding`            | It has come to rest                     | `attack`    |
 * | `sliding`            | It is back at the note                  | `sustain`   |
 * | A sounding note      | Silence is probable                     | `silent`    |
 * | Any but `silent`     | `mute()`, or a note out of range        | `muted`     |
 *
 * `muted` differs from `silent` in that the string may still ring, so its pitch is not taken for a missed onset.
 */
export type DecoderState = 'silent' | 'attack' | 'sustain' | 'releasing' | 'sliding' | 'muted';

/** No setting accepts a less probable onset, so its risk need not be computed. */
const LEAST_CONFIDENCE: Probability = PARAMETERS.confidence.min;
/** A dead note is reported when its probability passes this, unless a note has just been sent for the same pluck. */
const DEAD_ABOVE: Probability = 0.5;
const SAME_PLUCK = hopsIn(0.07);
const SETTLED_ABOVE: Probability = 0.9;
/** Keeps the count of hops a small integer. */
const LONG_AGO = hopsIn(60);

/** The state machine that turns the network's probabilities into notes. */
export class NoteDecoder {
  state: DecoderState = 'silent';
  hopsSinceNoteOn = LONG_AGO;
  /** The pitch of the last note, which may have ended. */
  private note: Pitch = NO_PITCH;
  /** The fret that sounds: the note's own, or one that a slide from it has reached, and for how long, by its certainty. */
  private fret: Pitch = NO_PITCH;
  private hopsOnFret = 0;
  private wasDead = false;
  /** The risk of a wrong note that the user accepts: 1 − `confidence`. */
  private acceptedRisk: Probability = 0;
  private range: PitchRange = RANGES[0];
  /** Whether the last note's P(onset) has fallen, so that it can be triggered again. */
  private isArmed = true;
  /** The likeliest pitch, and for how many hops it has been another than the note, weighted by its probability. */
  private candidate: Pitch = NO_PITCH;
  private candidateHops = 0;
  private hopsReleasing = 0;
  /** For how many hops a repeat of the sounding note has been fairly probable. */
  private hopsRepeating = 0;

  constructor(
    private readonly rules: Rules,
    private readonly guard: Pick<GhostGuard, 'riskScale' | 'isDamped'>,
  ) {}

  /** The fret that sounds, or `NO_PITCH`. */
  get pitch(): Pitch {
    return this.state === 'silent' || this.state === 'muted' ? NO_PITCH : this.fret;
  }

  configure({ confidence, range }: Settings): void {
    this.acceptedRisk = 1 - confidence;
    this.range = RANGES[range];
  }

  /** Advances one hop. */
  update(probabilities: Probabilities): PlayingEvent | undefined {
    this.hopsSinceNoteOn = Math.min(LONG_AGO, this.hopsSinceNoteOn + 1);
    this.followRepeat(probabilities);
    switch (this.state) {
      case 'attack':
        if (this.hopsSinceNoteOn < hopsIn(this.rules.refractoryPeriod.duration)) return undefined;
        this.state = 'sustain';
        break;
      case 'sustain':
      case 'releasing':
      case 'sliding':
        this.state = this.stateOfHeldNote(probabilities);
        break;
      case 'silent':
      case 'muted':
        break;
    }
    this.followCandidate(probabilities);
    return this.detectOnset(probabilities) ?? this.followSlide(probabilities) ?? this.detectDeadNote(probabilities);
  }

  /** Whether the network is sure that what was last decided goes on. */
  isSettled(probabilities: Probabilities): boolean {
    const { silence, held } = probabilities;
    if (this.pitch === NO_PITCH) return silence > SETTLED_ABOVE;
    return this.state !== 'sliding' && (this.isArmed ? held[this.fret] : probabilities.of(this.fret)) > SETTLED_ABOVE;
  }

  /** Ends the note from outside, as the gate or the host's Stop does. */
  mute(): void {
    if (this.state !== 'silent') this.state = 'muted';
  }

  private stateOfHeldNote(probabilities: Probabilities): DecoderState {
    const { silenceRelease, dampedRelease, timeoutRelease } = this.rules;
    const { silenceAbove } = this.guard.isDamped ? dampedRelease : silenceRelease;
    const isImprobable = probabilities.of(this.fret) < timeoutRelease.probabilityBelow;
    this.hopsReleasing = isImprobable ? this.hopsReleasing + 1 : 0;
    if (probabilities.silence > silenceAbove || this.hopsReleasing > hopsIn(timeoutRelease.duration)) return 'silent';
    if (this.fret !== this.note) return 'sliding';
    return isImprobable ? 'releasing' : 'sustain';
  }

  private followRepeat({ onset, likeliest, rivals }: Probabilities): void {
    const { retriggerHysteresis, softRepeat } = this.rules;
    // P(onset) may dip between a finger's touch and its pluck, which are one attack.
    this.isArmed ||= this.state !== 'attack' && onset[this.note] < retriggerHysteresis.rearmsBelow;
    const isRepeat = this.isArmed && this.state === 'sustain' && likeliest === this.note;
    if (!isRepeat || onset[likeliest] < softRepeat.probabilityAbove) this.hopsRepeating = 0;
    else if (rivals < softRepeat.rivalsBelow) this.hopsRepeating++;
  }

  /** What a hop counts for the likeliest pitch: 1 if it is certain, and 0 if it is barely probable. */
  private certaintyOf(probabilities: Probabilities): number {
    const { probabilityAbove: least } = this.rules.missedOnset;
    return Math.max(0, probabilities.of(probabilities.likeliest) - least) / (1 - least);
  }

  private followCandidate(probabilities: Probabilities): void {
    const { likeliest } = probabilities;
    const certainty = this.certaintyOf(probabilities);
    const isNewPitch = likeliest !== this.fret || this.state === 'silent';
    // The network may hold on to a damped note. That must not count, or the next pluck would strike it again.
    const isGrowing =
      isNewPitch && likeliest === this.candidate && certainty > 0 && this.guard.riskScale(likeliest) > 0;
    this.candidateHops = isGrowing ? this.candidateHops + certainty : 0;
    this.candidate = likeliest;
  }

  private detectOnset(probabilities: Probabilities): OnsetKind | undefined {
    const { onset, likeliest, rivals } = probabilities;
    const { missedOnset, rivalCaution, slide, softRepeat } = this.rules;
    const isOnFret = this.state === 'sliding' && likeliest === this.fret;
    if (isOnFret) this.hopsOnFret += this.certaintyOf(probabilities);
    const hasLanded = isOnFret && this.hopsOnFret > hopsIn(slide.landsAfter);
    const isMissed = hasLanded || this.candidateHops > hopsIn(missedOnset.duration);
    const isOnset = onset[likeliest] >= LEAST_CONFIDENCE && (this.isArmed || likeliest !== this.note);
    const isRepeated = this.hopsRepeating > hopsIn(softRepeat.duration);
    if (!isMissed && !isRepeated && !isOnset) return undefined;
    const riskScale = this.guard.riskScale(likeliest);
    if (riskScale === 0) return undefined;
    if (isMissed) return this.noteOn(likeliest, 'slurred');
    if (isRepeated) return this.noteOn(likeliest, 'plucked');
    const risk = 1 - onset[likeliest] + rivalCaution.weight * rivals;
    if (risk > riskScale * this.allowedRisk(probabilities)) return undefined;
    return this.noteOn(likeliest, this.kindOf(probabilities));
  }

  /** A slur of a semitone is followed as a slide too, until the network is sure that it has landed. */
  private followSlide({ onset, held, likeliest, isSlurred }: Probabilities): 'passing' | undefined {
    const { reach, duration } = this.rules.slide;
    const interval = Math.abs(likeliest - this.fret);
    const isPassing = held[likeliest] > onset[likeliest] || (isSlurred && interval === 1);
    if (this.pitch === NO_PITCH || interval > reach || !isPassing || this.candidateHops < hopsIn(duration))
      return undefined;
    this.fret = likeliest;
    this.state = likeliest === this.note ? 'sustain' : 'sliding';
    this.hopsOnFret = this.hopsReleasing = this.candidateHops = 0;
    return 'passing';
  }

  private detectDeadNote({ dead }: Probabilities): 'dead' | undefined {
    const isNew = !this.wasDead;
    this.wasDead = dead > (this.wasDead ? DEAD_ABOVE / 4 : DEAD_ABOVE) && this.pitch === NO_PITCH;
    return isNew && this.wasDead && this.hopsSinceNoteOn > SAME_PLUCK ? 'dead' : undefined;
  }

  private allowedRisk({ likeliest, age, isSlurred }: Probabilities): Probability {
    const { afterPeriods, doublingTime, largestRisk, semitoneShare } = this.rules.thresholdDecay;
    const overdue = age - afterPeriods / frequencyOf(likeliest);
    const mayBeVibrato = isSlurred && this.pitch !== NO_PITCH && Math.abs(likeliest - this.note) === 1;
    const largest = mayBeVibrato ? semitoneShare * largestRisk : largestRisk;
    return Math.max(this.acceptedRisk, Math.min(largest, this.acceptedRisk * 2 ** (overdue / doublingTime)));
  }

  private kindOf({ likeliest, age, isSlurred }: Probabilities): OnsetKind {
    const isSameAttack = hopsIn(age) > this.hopsSinceNoteOn;
    if (isSameAttack && this.pitch !== NO_PITCH && Math.abs(likeliest - this.note) === 1) return 'corrected';
    return isSlurred && (likeliest !== this.pitch || this.state === 'sliding') ? 'slurred' : 'plucked';
  }

  private noteOn(pitch: Pitch, kind: OnsetKind): OnsetKind | undefined {
    const isSent = isInRange(pitch, this.range);
    this.state = isSent ? 'attack' : 'muted';
    this.note = this.fret = pitch;
    this.isArmed = false;
    this.hopsSinceNoteOn = this.hopsRepeating = this.hopsReleasing = this.candidateHops = 0;
    return isSent ? kind : undefined;
  }
}
