import type { Settings } from '../../../music/parameters';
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
 * | From              | When                             | To         |
 * | ----------------- | -------------------------------- | ---------- |
 * | any but `attack`  | An onset is accepted             | `attack`   |
 * | `attack`          | The refractory period is over    | `sustain`  |
 * | `sustain`         | The note has long been uncertain | `fading`   |
 * | `fading`          | It is certain again              | `sustain`  |
 * | `sustain, fading` | Silence, or a timeout            | `silent`   |
 * | `sustain, fading` | `mute()`                         | `muted`    |
 */
export type DecoderState = 'silent' | 'attack' | 'sustain' | 'fading' | 'muted';

/** Keeps the count of hops a small integer. */
const LONG_AGO = hopsIn(60);

/** The state machine that turns the network's probabilities into notes. */
export class NoteDecoder {
  state: DecoderState = 'silent';
  /** The note that sounds, or `NO_PITCH`. */
  pitch: Pitch = NO_PITCH;
  hopsSinceNoteOn = LONG_AGO;
  private readonly errors: ErrorHistory;
  /** The risk of a wrong note that the user accepts: 1 − `confidence`. */
  private acceptedRisk: Probability = 0;
  private range: PitchRange = RANGES[0];
  /** The pitch of the last note, until its P(onset) has fallen. */
  private disarmedPitch: Pitch = NO_PITCH;
  private mutedPitch: Pitch = NO_PITCH;
  /** The last note, if it was decided from its onset. Only those count as errors when they are replaced. */
  private firstGuess: Pitch = NO_PITCH;
  /** The likeliest pitch, and for how many hops it has been another than the note, weighted by its probability. */
  private candidate: Pitch = NO_PITCH;
  private candidateHops = 0;
  private hopsImprobable = 0;
  private hopsUncertain = 0;

  constructor(
    private readonly rules: Rules,
    private readonly guard: Pick<GhostGuard, 'riskScale'>,
  ) {
    this.errors = new ErrorHistory(rules);
  }

  configure({ confidence, range }: Settings): void {
    this.acceptedRisk = 1 - confidence;
    this.range = RANGES[range];
  }

  /** Advances one hop. Returns the kind of onset if a note begins. */
  update(probabilities: Probabilities): OnsetKind | undefined {
    this.hopsSinceNoteOn = Math.min(LONG_AGO, this.hopsSinceNoteOn + 1);
    if (this.state === 'attack') {
      if (this.hopsSinceNoteOn < hopsIn(this.rules.refractoryPeriod.duration)) return undefined;
      this.state = this.pitch !== NO_PITCH ? 'sustain' : this.mutedPitch !== NO_PITCH ? 'muted' : 'silent';
    }
    if (this.state === 'sustain' || this.state === 'fading') this.detectRelease(probabilities);
    return this.detectOnset(probabilities);
  }

  /** Ends the note from outside, as the gate does. */
  mute(): void {
    if (this.pitch === NO_PITCH) return;
    if (this.rules.mutedNote.isRemembered) this.mutedPitch = this.pitch;
    this.pitch = NO_PITCH;
    if (this.state !== 'attack') this.state = 'muted';
  }

  /** Begins a note, if it lies in the range of the bass. */
  noteOn(pitch: Pitch, kind: OnsetKind): OnsetKind | undefined {
    const isInRange = pitch >= this.range.lowest && pitch <= this.range.highest;
    const isError = this.firstGuess !== NO_PITCH && this.hopsSinceNoteOn < hopsIn(this.rules.errorCaution.within);
    this.errors.record(isError ? pitch - this.firstGuess : 0);
    this.state = 'attack';
    this.pitch = isInRange ? pitch : NO_PITCH;
    this.disarmedPitch = pitch;
    this.firstGuess = this.mutedPitch = NO_PITCH;
    this.hopsSinceNoteOn = this.hopsImprobable = this.hopsUncertain = this.candidateHops = 0;
    return isInRange ? kind : undefined;
  }

  private detectRelease({ onset, held, silence }: Probabilities): void {
    const { silenceRelease, fadingRelease, timeoutRelease } = this.rules;
    const sounding = onset[this.pitch] + held[this.pitch];
    this.hopsImprobable = sounding < timeoutRelease.probabilityBelow ? this.hopsImprobable + 1 : 0;
    this.hopsUncertain = sounding < fadingRelease.probabilityBelow ? this.hopsUncertain + 1 : 0;
    this.state = this.hopsUncertain > hopsIn(fadingRelease.duration) ? 'fading' : 'sustain';
    const { silenceAbove } = this.state === 'fading' ? fadingRelease : silenceRelease;
    if (silence <= silenceAbove && this.hopsImprobable <= hopsIn(timeoutRelease.duration)) return;
    this.state = 'silent';
    this.pitch = NO_PITCH;
  }

  private detectOnset(probabilities: Probabilities): OnsetKind | undefined {
    const { retriggerHysteresis, missedOnset, pitchChange, thresholdDecay } = this.rules;
    const { onset, held, likeliest, age } = probabilities;
    if (this.disarmedPitch !== NO_PITCH && onset[this.disarmedPitch] < retriggerHysteresis.rearmsBelow)
      this.disarmedPitch = NO_PITCH;

    const sounding = onset[likeliest] + held[likeliest];
    const least = missedOnset.probabilityAbove;
    const isNewPitch = likeliest !== this.pitch && likeliest !== this.mutedPitch && sounding > least;
    if (likeliest !== this.candidate || !isNewPitch) this.candidateHops = 0;
    else this.candidateHops += (sounding - least) / (1 - least);
    this.candidate = likeliest;
    const isMissed = this.candidateHops > hopsIn(missedOnset.duration);
    const probability = isNewPitch && onset[likeliest] > pitchChange.onsetAbove ? sounding : onset[likeliest];
    if (!isMissed && (likeliest === this.disarmedPitch || probability < 0.5)) return undefined;
    const scale = this.guard.riskScale(likeliest);
    if (scale === 0) return undefined;
    if (isMissed) return this.noteOn(likeliest, 'slurred');

    const overdue = age - thresholdDecay.afterPeriods / frequencyOf(likeliest);
    const initial = this.acceptedRisk / this.errors.caution;
    const decayed = Math.min(thresholdDecay.largestRisk, initial * 2 ** (overdue / thresholdDecay.doublingTime));
    const risk = 1 - probability + this.errors.neighbourRisk(onset, likeliest);
    if (risk > Math.max(initial, decayed) * scale) return undefined;
    const kind = this.noteOn(likeliest, this.kindOf(probabilities));
    this.firstGuess = likeliest;
    return kind;
  }

  private kindOf({ likeliest, age, isSlurred }: Probabilities): OnsetKind {
    const isSameAttack = hopsIn(age) > this.hopsSinceNoteOn;
    if (isSameAttack && Math.abs(likeliest - this.pitch) === 1) return 'corrected';
    return isSlurred && likeliest !== this.pitch ? 'slurred' : 'plucked';
  }
}
