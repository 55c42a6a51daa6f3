import { PARAMETERS, type Settings } from '../../../music/parameters';
import { frequencyOf, NO_PITCH } from '../../../music/pitch';
import { type PitchRange, RANGES } from '../../../music/tunings';
import type { Pitch, Probability } from '../../../music/units';
import { hopsIn } from '../../dsp/analysis-rate';
import type { OnsetKind } from '../estimator';
import { ErrorHistory } from './error-history';
import type { GhostGuard } from './ghost-guard';
import type { Probabilities } from './probabilities';
import type { Rules } from './rules';

/**
 * | From                 | When                                    | To          |
 * | -------------------- | --------------------------------------- | ----------- |
 * | Any but `attack`     | An onset is accepted, or one was missed | `attack`    |
 * | `attack`             | The refractory period is over           | `sustain`   |
 * | `sustain`            | The note is improbable                  | `releasing` |
 * | `releasing`          | It is probable again                    | `sustain`   |
 * | `releasing`          | The timeout is over                     | `silent`    |
 * | `sustain, releasing` | Silence is probable                     | `silent`    |
 * | Any but `silent`     | `mute()`, or a note out of range        | `muted`     |
 *
 * `muted` differs from `silent` in that the string may still ring, so its pitch is not taken for a missed onset.
 */
export type DecoderState = 'silent' | 'attack' | 'sustain' | 'releasing' | 'muted';

/** No setting accepts a less probable onset, so its risk need not be computed. */
const LEAST_CONFIDENCE: Probability = PARAMETERS.confidence.min;
/** Keeps the count of hops a small integer. */
const LONG_AGO = hopsIn(60);

/** The state machine that turns the network's probabilities into notes. */
export class NoteDecoder {
  state: DecoderState = 'silent';
  hopsSinceNoteOn = LONG_AGO;
  /** The pitch of the last note, which may have ended. */
  private note: Pitch = NO_PITCH;
  private readonly errors: ErrorHistory;
  /** The risk of a wrong note that the user accepts: 1 − `confidence`. */
  private acceptedRisk: Probability = 0;
  private range: PitchRange = RANGES[0];
  /** Whether the last note's P(onset) has fallen, so that it can be triggered again. */
  private isArmed = true;
  /** Whether the last note was decided from its onset. Only such a note counts as an error when it is replaced. */
  private isFromOnset = false;
  /** The likeliest pitch, and for how many hops it has been another than the note, weighted by its probability. */
  private candidate: Pitch = NO_PITCH;
  private candidateHops = 0;
  private hopsReleasing = 0;

  constructor(
    private readonly rules: Rules,
    private readonly guard: Pick<GhostGuard, 'riskScale'>,
  ) {
    this.errors = new ErrorHistory(rules);
  }

  /** The note that sounds, or `NO_PITCH`. */
  get pitch(): Pitch {
    return this.state === 'silent' || this.state === 'muted' ? NO_PITCH : this.note;
  }

  configure({ confidence, range }: Settings): void {
    this.acceptedRisk = 1 - confidence;
    this.range = RANGES[range];
  }

  /** Advances one hop. Returns the kind of onset if a note begins. */
  update(probabilities: Probabilities): OnsetKind | undefined {
    this.hopsSinceNoteOn = Math.min(LONG_AGO, this.hopsSinceNoteOn + 1);
    switch (this.state) {
      case 'attack':
        if (this.hopsSinceNoteOn < hopsIn(this.rules.refractoryPeriod.duration)) return undefined;
        this.state = 'sustain';
        break;
      case 'sustain':
      case 'releasing':
        this.state = this.stateOfHeldNote(probabilities);
        break;
      case 'silent':
      case 'muted':
        break;
    }
    return this.detectOnset(probabilities);
  }

  /** Ends the note from outside, as the gate or the host's Stop does. */
  mute(): void {
    if (this.state !== 'silent') this.state = 'muted';
  }

  private stateOfHeldNote({ onset, held, silence }: Probabilities): DecoderState {
    const { silenceRelease, timeoutRelease } = this.rules;
    const isImprobable = onset[this.note] + held[this.note] < timeoutRelease.probabilityBelow;
    this.hopsReleasing = isImprobable ? this.hopsReleasing + 1 : 0;
    if (silence > silenceRelease.silenceAbove || this.hopsReleasing > hopsIn(timeoutRelease.duration)) return 'silent';
    return isImprobable ? 'releasing' : 'sustain';
  }

  private detectOnset(probabilities: Probabilities): OnsetKind | undefined {
    const { onset, likeliest } = probabilities;
    this.isArmed ||= onset[this.note] < this.rules.retriggerHysteresis.rearmsBelow;
    const isMissed = this.detectMissedOnset(probabilities);
    const isOnset = onset[likeliest] >= LEAST_CONFIDENCE && (this.isArmed || likeliest !== this.note);
    if (!isMissed && !isOnset) return undefined;
    const riskScale = this.guard.riskScale(likeliest);
    if (riskScale === 0) return undefined;
    if (isMissed) return this.noteOn(likeliest, 'slurred', false);
    const risk = 1 - onset[likeliest] + this.errors.neighbourRisk(onset, likeliest);
    if (risk > riskScale * this.allowedRisk(probabilities)) return undefined;
    return this.noteOn(likeliest, this.kindOf(probabilities), true);
  }

  private detectMissedOnset({ onset, held, likeliest }: Probabilities): boolean {
    const { probabilityAbove: least, duration } = this.rules.missedOnset;
    const sounding = onset[likeliest] + held[likeliest];
    const isNewPitch = likeliest !== this.note || this.state === 'silent';
    const isGrowing = isNewPitch && likeliest === this.candidate && sounding > least;
    this.candidateHops = isGrowing ? this.candidateHops + (sounding - least) / (1 - least) : 0;
    this.candidate = likeliest;
    return this.candidateHops > hopsIn(duration);
  }

  private allowedRisk({ likeliest, age }: Probabilities): Probability {
    const { afterPeriods, doublingTime, largestRisk } = this.rules.thresholdDecay;
    const overdue = age - afterPeriods / frequencyOf(likeliest);
    return Math.max(this.acceptedRisk, Math.min(largestRisk, this.acceptedRisk * 2 ** (overdue / doublingTime)));
  }

  private kindOf({ likeliest, age, isSlurred }: Probabilities): OnsetKind {
    const isSameAttack = hopsIn(age) > this.hopsSinceNoteOn;
    if (isSameAttack && Math.abs(likeliest - this.pitch) === 1) return 'corrected';
    return isSlurred && likeliest !== this.pitch ? 'slurred' : 'plucked';
  }

  private noteOn(pitch: Pitch, kind: OnsetKind, isFromOnset: boolean): OnsetKind | undefined {
    const isInRange = pitch >= this.range.lowest && pitch <= this.range.highest;
    const isError = this.isFromOnset && this.hopsSinceNoteOn < hopsIn(this.rules.neighbourCaution.within);
    this.errors.record(isError ? pitch - this.note : 0);
    this.state = isInRange ? 'attack' : 'muted';
    this.note = pitch;
    this.isArmed = false;
    this.isFromOnset = isFromOnset;
    this.hopsSinceNoteOn = this.hopsReleasing = this.candidateHops = 0;
    return isInRange ? kind : undefined;
  }
}
