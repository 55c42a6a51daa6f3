import { NO_PITCH } from '../../../music/pitch';
import type { Pitch, Probability } from '../../../music/units';
import { HOP_SECONDS, hopsIn } from '../../dsp/analysis-rate';
import type { Address } from '../../kernel/loops';
import type { Probabilities } from './probabilities';
import { LOWEST_PITCH, PITCH_COUNT } from './shape';

/** A few bars of notes. Each counts a little less than the one after it. */
const LENGTH = 48;
const FADE = 0.95;
/** A note is remembered when the network has been sure of it for this long, so that a wrong first guess is not. */
const SURE: Probability = 0.9;
const CONFIRMATION = hopsIn(0.03);
/** An earlier place in the line counts this many times more for each further note before it that matches too. */
const MATCH_GAIN = 3;
const LONGEST_MATCH = 3;
/** The share of each note in the running measures of the line. */
const LEARNING_RATE = 0.12;

/**
 * What the line so far says about its next note. Bass lines repeat notes, riffs and the notes of a key, and seldom
 * play the semitone beside those. The network is told how well that has held, and learns how far to trust it.
 */
export class PitchHistory {
  /** The hops since the attack of the latest onset that the network has reported. */
  age = 0;
  /** The newest note is first. */
  private readonly notes = new Int8Array(LENGTH);
  private count = 0;
  /** By MIDI note number: each pitch's share of the notes, and of those that have followed the latest ones before. */
  private readonly shares = new Float32Array(128);
  private readonly successors = new Float32Array(128);
  private readonly pitchClassShares = new Float32Array(12);
  /** Running means over the notes as they came: of their share as successors, and of being in the history at all. */
  private predictability = 0;
  private familiarity = 0;
  /** The pitch whose onset the network has reported, until it is remembered. */
  private candidate: Pitch = NO_PITCH;
  private hopsSure = 0;
  private wasOnset = false;

  /** Call for each hop. Returns the note that was added, or `NO_PITCH`. */
  follow(probabilities: Probabilities): Pitch {
    const { likeliest } = probabilities;
    const isOnset = probabilities.onset[likeliest] > 0.5;
    const isCorrected = this.candidate !== NO_PITCH && likeliest !== this.candidate;
    if (isOnset && (!this.wasOnset || isCorrected)) {
      this.candidate = likeliest;
      this.hopsSure = 0;
      this.age = Math.max(0, Math.round(probabilities.age / HOP_SECONDS));
    } else if (this.candidate !== NO_PITCH) this.age++;
    this.wasOnset = isOnset;
    if (likeliest !== this.candidate || probabilities.of(likeliest) < SURE || ++this.hopsSure < CONFIRMATION)
      return NO_PITCH;
    this.add(likeliest);
    this.candidate = NO_PITCH;
    return likeliest;
  }

  add(pitch: Pitch): void {
    this.predictability += LEARNING_RATE * (this.successors[pitch] - this.predictability);
    this.familiarity += LEARNING_RATE * (Number(this.shares[pitch] > 0) - this.familiarity);
    this.notes.copyWithin(1, 0);
    this.notes[0] = pitch;
    this.count = Math.min(LENGTH, this.count + 1);
    this.countShares();
    this.countSuccessors();
  }

  /** Writes four inputs for each pitch, and two shared ones. */
  write(floats: Float32Array, pitchInputs: Address, stride: number, sharedInputs: Address): void {
    for (let row = 0, at = pitchInputs; row < PITCH_COUNT; row++, at += stride) {
      const pitch = LOWEST_PITCH + row;
      floats[at] = Number(pitch === this.notes[0]);
      floats[at + 1] = 2 * Math.sqrt(this.shares[pitch]);
      floats[at + 2] = 2 * Math.sqrt(this.pitchClassShares[pitch % 12]);
      floats[at + 3] = 2 * this.successors[pitch];
    }
    floats[sharedInputs] = 2 * this.predictability;
    floats[sharedInputs + 1] = this.familiarity;
  }

  private countShares(): void {
    const { notes, shares, pitchClassShares } = this;
    shares.fill(0);
    pitchClassShares.fill(0);
    for (let age = 0, weight = 1 - FADE; age < this.count; age++, weight *= FADE) {
      shares[notes[age]] += weight;
      pitchClassShares[notes[age] % 12] += weight;
    }
  }

  private countSuccessors(): void {
    const { notes, successors, count } = this;
    successors.fill(0);
    // Some weight is kept back for what has not been heard yet.
    let total = 1;
    for (let age = 1, recency = 1; age < count; age++, recency *= FADE) {
      let matched = 0;
      while (matched < LONGEST_MATCH && age + matched < count && notes[age + matched] === notes[matched]) matched++;
      const weight = matched > 0 ? recency * MATCH_GAIN ** (matched - 1) : 0;
      successors[notes[age - 1]] += weight;
      total += weight;
    }
    for (let pitch = 0; pitch < successors.length; pitch++) successors[pitch] /= total;
  }
}
