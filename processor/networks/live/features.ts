import { NO_PITCH } from '../../../music/pitch';
import type { Milliseconds, Pitch, Seconds, Semitones } from '../../../music/units';
import type { Heap } from '../../kernel/heap';
import type { Address } from '../../kernel/loops';
import type { Plan } from '../plan';
import { Correlations } from './correlations';
import { ErrorHistory } from './error-history';
import { FilterBank } from './filter-bank';
import { LEVEL_INPUTS, LevelFeatures } from './level-features';
import { PitchHistory } from './pitch-history';
import type { Probabilities } from './probabilities';
import { RhythmHistory } from './rhythm-history';
import { CORRELATION_INPUTS, LONGEST_FRAME_GAP } from './shape';

/** The time constants of the second and third windows. The first is the parameter W. */
const LONGER_WINDOWS: readonly Seconds[] = [0.011, 0.035];
/** The shared inputs that follow the level features. */
const WINDOW_DECAY = LEVEL_INPUTS;
const NOTE_COUNT = LEVEL_INPUTS + 1;
const SHARPNESS_MEAN = LEVEL_INPUTS + 2;
const SHARPNESS_DEVIATION = LEVEL_INPUTS + 3;
const FRAME_GAP = LEVEL_INPUTS + 4;
const HISTORY_INPUTS = LEVEL_INPUTS + 5;
const ERROR_INPUTS = LEVEL_INPUTS + 7;
const ATTACK_MISMATCH = LEVEL_INPUTS + 9;
const TUNING_SPREAD = LEVEL_INPUTS + 10;
const RHYTHM = LEVEL_INPUTS + 11;

/** What the tracker has found of the bass's tuning: its offset, over how many notes, and their circular variance. */
export interface TuningStatistics {
  readonly offset: Semitones;
  readonly noteCount: number;
  readonly spread: number;
}

/** How much sharper than its note a first period usually is, and how little it is like the second. */
export interface SharpnessStatistics {
  readonly mean: Semitones;
  readonly deviation: Semitones;
  readonly mismatch: number;
}

/** The network's inputs: for every pitch, the normalised correlation of the newest signal with that one period earlier. */
export class Features {
  private readonly filterBank: FilterBank;
  private readonly levels: LevelFeatures;
  private readonly history = new PitchHistory();
  private readonly rhythm = new RhythmHistory();
  private readonly errors = new ErrorHistory();
  private readonly correlations: Correlations;
  private readonly pitchInputs: Address;
  private readonly sharedInputs: Address;
  private hopsSinceWrite = 0;

  /** `activations` is the address of the network's activations, whose inputs this fills. */
  constructor(
    private readonly plan: Plan,
    private readonly heap: Heap,
    activations: Address,
  ) {
    this.filterBank = new FilterBank(heap);
    this.levels = new LevelFeatures(this.filterBank);
    this.correlations = new Correlations(heap, this.filterBank);
    this.pitchInputs = activations + plan.pitchInputs;
    this.sharedInputs = activations + plan.sharedInputs;
    LONGER_WINDOWS.forEach((window, i) => this.correlations.setWindow(1 + i, window));
  }

  /** Sets W, the time constant of the shortest window. */
  setWindow(window: Milliseconds): void {
    this.heap.floats[this.sharedInputs + WINDOW_DECAY] = this.correlations.setWindow(0, window / 1000);
  }

  /** Moves the lags to the bass's tuning, against a reference pitch that lies `reference` above A = 440 Hz. */
  adapt(reference: Semitones, { offset, noteCount, spread }: TuningStatistics, sharpness: SharpnessStatistics): void {
    const { floats } = this.heap;
    this.correlations.tune(reference + offset);
    floats[this.sharedInputs + NOTE_COUNT] = noteCount / (noteCount + 1.5);
    floats[this.sharedInputs + SHARPNESS_MEAN] = 2 * sharpness.mean;
    floats[this.sharedInputs + SHARPNESS_DEVIATION] = 2 * sharpness.deviation;
    floats[this.sharedInputs + ATTACK_MISMATCH] = 3 * sharpness.mismatch;
    floats[this.sharedInputs + TUNING_SPREAD] = 2 * spread;
  }

  /** Call for each hop, with the network's latest probabilities, from which the histories of the line and of errors are kept. */
  follow(probabilities: Probabilities): void {
    this.errors.follow(probabilities);
    const pitch = this.history.follow(probabilities);
    if (pitch === NO_PITCH) return;
    this.rhythm.add(this.history.age);
    this.errors.confirm(pitch);
    this.errors.write(this.heap.floats, this.sharedInputs + ERROR_INPUTS);
    this.writeHistory();
  }

  /** Adds a note that was played before the signal begins, and `hops` before the next note or that beginning. */
  remember(pitch: Pitch, hops: number): void {
    this.history.add(pitch);
    this.rhythm.add(0);
    this.rhythm.advance(hops);
    this.writeHistory();
  }

  push(hop: Float32Array): void {
    this.filterBank.process(hop);
    this.levels.update();
    this.rhythm.advance(1);
    this.hopsSinceWrite = Math.min(LONGEST_FRAME_GAP, this.hopsSinceWrite + 1);
  }

  /** Adds the last hop to the running correlations. Call it for skipped frames too, or a slur retriggers the old note. */
  correlate(): void {
    this.correlations.update();
  }

  /** Writes the network's inputs, among them how many hops have passed since its last frame. */
  write(): void {
    const { floats } = this.heap;
    this.correlations.write(this.pitchInputs, this.plan.stride);
    this.levels.write(floats, this.sharedInputs);
    this.rhythm.write(floats, this.sharedInputs + RHYTHM);
    floats[this.sharedInputs + FRAME_GAP] = Math.log(this.hopsSinceWrite);
    this.hopsSinceWrite = 0;
  }

  private writeHistory(): void {
    this.history.write(
      this.heap.floats,
      this.pitchInputs + CORRELATION_INPUTS,
      this.plan.stride,
      this.sharedInputs + HISTORY_INPUTS,
    );
  }
}
