import type { Settings } from '../../../music/parameters';
import { CONCERT_PITCH, NO_PITCH, pitchOf } from '../../../music/pitch';
import type { Pitch, Probability, Samples, Seconds, Semitones } from '../../../music/units';
import { clamp } from '../../../util/math';
import { HOP, samplesIn } from '../../dsp/analysis-rate';
import { History } from '../../dsp/history';
import type { DifferenceCurve } from '../../dsp/period/difference-curve';
import { PitchNetwork } from '../../networks/live/pitch-network';
import type { Estimator, OnsetKind, PlayingEvent } from '../estimators/estimator';
import { AttackSharpness } from './attack-sharpness';
import { FinePitch } from './fine-pitch';
import { FrameSkipper } from './frame-skipper';
import { GhostGuard } from './ghost-guard';
import { inharmonicityOf } from './inharmonicity';
import { NoteDecoder } from './note-decoder';
import { RULES, type Rules } from './rules';
import { TuningEstimate } from './tuning-estimate';

/** Long enough to hold a note's attack when its fine pitch has settled. */
const HISTORY: Samples = 2048;
/** The network's estimate of a note's age is kept within what it was trained on. */
const YOUNGEST: Seconds = 0.003;
const OLDEST: Seconds = 0.1;
/** An onset of any pitch that is this probable is a pluck. A damping hand often reaches a half. */
const PLUCK_ABOVE: Probability = 0.8;
/** About when it is sure of a dead note. */
const DEAD_NOTE_AGE: Seconds = 0.025;

/** A small network names the note from its first period, after Fonseca; Montorio's function then gives its fine pitch. */
export class HybridEstimator implements Estimator {
  delay: Seconds = 0;
  private readonly history = new History(HISTORY);
  private readonly skipper: FrameSkipper;
  private readonly guard: GhostGuard;
  private readonly decoder: NoteDecoder;
  private readonly fine: FinePitch;
  private readonly tuningEstimate: TuningEstimate;
  private readonly sharpness: AttackSharpness;
  /** How far the reference pitch lies above A = 440 Hz. */
  private reference: Semitones = 0;
  /** Whether the sounding note is still to be counted toward the tuning. */
  private isTuningDue = false;
  /** Whether it was plucked, so that its first period shows the player's sharpness. */
  private hasAttack = false;

  constructor(
    private readonly rules: Rules = RULES,
    readonly network: PitchNetwork = new PitchNetwork(),
  ) {
    this.skipper = new FrameSkipper(rules);
    this.guard = new GhostGuard(rules);
    this.decoder = new NoteDecoder(rules, this.guard);
    this.fine = new FinePitch(rules);
    this.tuningEstimate = new TuningEstimate(rules);
    this.sharpness = new AttackSharpness(rules);
  }

  get pitch(): Pitch {
    return this.decoder.pitch;
  }

  get finePitch(): Pitch {
    return this.fine.pitch;
  }

  get tuning(): Semitones {
    return this.tuningEstimate.offset;
  }

  get isSettled(): boolean {
    return this.decoder.isSettled(this.network.probabilities);
  }

  get hearsPluck(): boolean {
    const { rivals, onset, likeliest, isSlurred } = this.network.probabilities;
    return !isSlurred && rivals + onset[likeliest] > PLUCK_ABOVE;
  }

  get curve(): DifferenceCurve {
    return this.fine.curve;
  }

  configure(settings: Settings): void {
    const reference = pitchOf(settings.referencePitch) - pitchOf(CONCERT_PITCH);
    if (reference !== this.reference) {
      this.tuningEstimate.reset();
      this.sharpness.reset();
    }
    this.reference = reference;
    this.decoder.configure(settings);
    this.fine.configure(settings);
    this.network.features.setWindow(settings.window);
    this.network.features.adapt(reference, this.tuningEstimate, this.sharpness);
  }

  process(hop: Float32Array, isGateOpen: boolean): PlayingEvent | undefined {
    const { network, decoder } = this;
    this.history.push(hop);
    network.features.push(hop);
    this.guard.process(hop, decoder.pitch !== NO_PITCH);
    if (!isGateOpen) {
      this.release();
      return undefined;
    }

    network.features.correlate();
    this.skipper.period = decoder.pitch === NO_PITCH ? 0 : this.fine.period;
    if (!this.skipper.shouldSkip(this.history.samples, network.probabilities)) network.infer();
    network.features.follow(network.probabilities);
    const previous = decoder.pitch;
    const event = decoder.update(network.probabilities);
    if (decoder.pitch === NO_PITCH) this.release();
    else if (event === 'passing') this.passFret();
    else if (event && event !== 'dead') this.startNote(event, previous);
    else this.followNote();
    if (event === 'dead') this.delay = DEAD_NOTE_AGE;
    return event;
  }

  release(): void {
    this.decoder.mute();
    this.fine.pitch = NO_PITCH;
  }

  private startNote(onset: OnsetKind, previous: Pitch): void {
    this.delay = clamp(this.network.probabilities.age, YOUNGEST, OLDEST);
    this.hasAttack = onset !== 'slurred';
    if (this.hasAttack || Math.abs(this.pitch - previous) > this.rules.bendExclusion.interval) this.isTuningDue = true;
    this.fine.start(this.pitch + this.tuning, this.delay, this.hasAttack);
  }

  private passFret(): void {
    this.isTuningDue = false;
    this.fine.start(this.pitch + this.tuning, 0, false);
  }

  private followNote(): void {
    const { fine } = this;
    const isUnbiased = this.isTuningDue && this.tuningEstimate.noteCount < this.rules.unbiasedStart.notes;
    const isMeasured = fine.update(this.history.samples, this.pitch + this.tuning, isUnbiased);
    if (isMeasured && fine.isSettled && this.isTuningDue) this.updateTuning();
  }

  private updateTuning(): void {
    const { tuningEstimate, sharpness } = this;
    const { samples } = this.history;
    const { period } = this.fine.curve;
    const attack = HISTORY - this.decoder.hopsSinceNoteOn * HOP - samplesIn(this.delay);
    this.isTuningDue = false;
    tuningEstimate.update(this.finePitch, this.pitch, inharmonicityOf(samples, period));
    if (this.hasAttack) sharpness.update(samples, attack, period, tuningEstimate.noteCount);
    this.network.features.adapt(this.reference, tuningEstimate, sharpness);
  }
}
