import type { Samples } from '../../music/units';
import { firstFrom } from '../../util/arrays';
import { ANALYSIS_RATE, HOP } from '../dsp/analysis-rate';
import { Alignment } from './alignment';
import { SIGN_STEP } from './band';
import { type BandHistory, RING } from './band-history';
import { ageOfOpening } from './opening';
import { RULES } from './rules';
import { type SignIndex, wordAt } from './sign-index';

const ALIGNMENTS = 16;
/** A sign's step is one more than a multiple of this, so a match between two tries is met exactly within four signs. */
const LOOK_UP_EVERY: Samples = 4;
/** This many entries on each side of the input's word in the index are tried, if their latest signs are right. */
const NEIGHBOURS = 2;
const LEAST_RUN = 14;
/** A match is traced back through this many words, until it has had three wrong signs too many. */
const TRACED_WORDS = 4;
const WRONG_SIGN_COST = 4;
const GIVES_UP = 3 * WRONG_SIGN_COST;
const LEAST_MATCH = 18;
/** A guessed place goes before one that matches this many signs more. */
const GUESS_BONUS = 16;
/** Alignments that are nearer than this are the same. */
const SAME: Samples = 4;

/** Keeps the likeliest alignments alive. For each hop it adds at most one, so its work does not grow with the take. */
export class Search {
  readonly alignments = Array.from({ length: ALIGNMENTS }, () => new Alignment());
  /** Places to try beside those of the index, each as the take's time less the input's. `NaN` is none. */
  readonly guesses = new Float64Array(4).fill(NaN);
  /** The best match that ends in this hop: its latest sign, how long ago that was, and how many signs it spans. */
  private readonly best = { score: 0, place: 0, age: 0, length: 0, isGuessed: false };

  private newest = this.alignments[0];

  reset(): void {
    for (let i = 0; i < ALIGNMENTS; i++) this.alignments[i].isAlive = false;
    this.guesses.fill(NaN);
  }

  advance(take: SignIndex, input: BandHistory): void {
    for (let i = 0; i < ALIGNMENTS; i++) this.alignments[i].advance(take, input);
  }

  /** Looks for a match that ends in the last hop. */
  look(take: SignIndex, input: BandHistory): void {
    if (input.silentHops > 0 || this.newest.isBehind(input)) return;
    this.best.score = LEAST_MATCH;
    for (let i = 0; i < this.guesses.length; i++) if (!Number.isNaN(this.guesses[i])) this.tryGuess(take, input, i);
    for (let age = HOP; age > 0; age -= LOOK_UP_EVERY) this.lookUp(take, input, age);
    if (this.best.score > LEAST_MATCH) this.admit(input);
  }

  /** For the hops in which a sound that has just begun may turn out to be the take's first. */
  tryOpening(take: SignIndex, input: BandHistory): void {
    const { best } = this;
    const age = ageOfOpening(take.opening, input);
    if (age === 0) return;
    best.score = 32 * TRACED_WORDS + GUESS_BONUS;
    best.place = Math.ceil(take.opening.start / SIGN_STEP);
    best.age = age + take.opening.start - best.place * SIGN_STEP;
    best.length = 1;
    best.isGuessed = true;
    const admitted = this.admit(input);
    admitted?.advance(take, input);
    if (admitted) admitted.proof += RULES.opening.proof;
  }

  private lookUp(take: SignIndex, input: BandHistory, age: Samples): void {
    const { words, places } = take;
    const word = input.words[(input.now - age) & RING];
    const next = firstFrom(words, word);
    for (let i = Math.max(0, next - NEIGHBOURS); i < Math.min(words.length, next + NEIGHBOURS); i++)
      if (Math.clz32(words[i] ^ word) >= LEAST_RUN) this.trace(take, input, places[i], age, false);
  }

  private tryGuess(take: SignIndex, input: BandHistory, guess: number): void {
    const centre = input.now - HOP / 2 + this.guesses[guess];
    const reach = RULES.guesses.reach * ANALYSIS_RATE;
    for (let place = Math.ceil((centre - reach) / SIGN_STEP) | 0; place * SIGN_STEP < centre + reach; place++) {
      const word = wordAt(take, place);
      for (let age = HOP; age > 0 && word !== 0; age -= LOOK_UP_EVERY)
        if (Math.clz32(input.words[(input.now - age) & RING] ^ word) >= LEAST_RUN)
          this.trace(take, input, place, age, true);
    }
  }

  /** Finds how far back the signs match, from one wrong sign to the next. */
  private trace(take: SignIndex, input: BandHistory, place: number, age: Samples, isGuessed: boolean): void {
    let peak = 0;
    let length = 0;
    let wrongSigns = 0;
    let at = 0;
    while (at < 32 * TRACED_WORDS && at - (WRONG_SIGN_COST + 1) * wrongSigns > peak - GIVES_UP) {
      const word = wordAt(take, place - at);
      if (word === 0) break;
      const run = Math.clz32(word ^ input.words[(input.now - age - at * SIGN_STEP) & RING]);
      at = Math.min(32 * TRACED_WORDS, at + run);
      if (at - (WRONG_SIGN_COST + 1) * wrongSigns > peak) {
        peak = at - (WRONG_SIGN_COST + 1) * wrongSigns;
        length = at;
      }
      if (run === 32) continue;
      at++;
      wrongSigns++;
    }
    const { best } = this;
    const score = peak + (isGuessed ? GUESS_BONUS : 0);
    if (score <= best.score) return;
    const known = this.alignmentAt(input, place, age);
    if (known) return void (known.isGuessed ||= isGuessed);
    best.score = score;
    best.place = place;
    best.age = age;
    best.length = length;
    best.isGuessed = isGuessed;
  }

  private alignmentAt(input: BandHistory, place: number, age: Samples): Alignment | undefined {
    for (let i = 0; i < ALIGNMENTS; i++) {
      const known = this.alignments[i];
      if (known.isAlive && Math.abs(known.time + (place - known.place) * known.step - input.now + age) < SAME)
        return known;
    }
    return undefined;
  }

  /** The new alignment takes the place of the weakest. Nothing more is looked for until it has caught up with the input. */
  private admit(input: BandHistory): Alignment | undefined {
    const { score, place, age, length, isGuessed } = this.best;
    let weakest: Alignment | undefined;
    let least = score + 0.5;
    for (let i = 0; i < ALIGNMENTS; i++) {
      const each = this.alignments[i];
      // An older match says less about the present than it has scored.
      const strength = Math.min(each.score, 32 * TRACED_WORDS) + (each.isGuessed ? GUESS_BONUS : 0) - 2 * each.deficit;
      if (each.isFollowed || (each.isAlive && strength >= least)) continue;
      weakest = each;
      least = each.isAlive ? strength : -Infinity;
    }
    weakest?.begin(place - length + 1, age + (length - 1) * SIGN_STEP, input, isGuessed);
    this.newest = weakest ?? this.newest;
    return weakest;
  }
}
