import type { Samples } from '../../music/units';
import { ANALYSIS_RATE, HOP, hopsIn, samplesIn } from '../dsp/analysis-rate';
import type { InputLevel } from '../dsp/input-level';
import { type Alignment, SLIGHT_DEFICIT } from './alignment';
import { SIGN_STEP } from './band';
import { BandHistory } from './band-history';
import { LoopMemory } from './loop-memory';
import { OPENING_LENGTH } from './opening';
import { RULES } from './rules';
import { Search } from './search';
import { type SignIndex, wordAt } from './sign-index';

/** While `bridging`, the take plays from where it should be, until the audio has shown whether it is. */
type State = 'searching' | 'locked' | 'bridging';

/** A place that is found within this time of the last one's end was reached by a jump. */
const LONGEST_JUMP = samplesIn(2);
/** A smaller change of place is a correction, over which notes are held. */
const SHORTEST_JUMP = samplesIn(0.03);
/** A sound is noticed by the slice that it begins in, which is at most this long. */
const START_TOLERANCE = samplesIn(0.012);
/** The take counts as sounding if its signs change among these, which reach a few past the present. */
const NEAR = { ahead: 5, signs: 9 };
/** Around a rest of digital silence, a sound may seem to be missing for a little less than this. */
const LONGEST_MISSING = hopsIn(0.035);
/** The evidence against a place, from the first wrong sign, takes at most this long to add up. */
const NOTICING = samplesIn(0.15);

/** Knows whether the input is the take's own audio, and where in it. Times count samples at the analysis rate. */
export class Locator {
  state: State = 'searching';
  /** The take's time at the end of the last hop, and its rate of change. */
  position: Samples = 0.5;
  speed = 0.5;
  /** Counts the times that the position has leapt. */
  jumps = 0;
  /** When the input last began, or left the take. */
  brokeAt: Samples = -Infinity;
  /** The player has gone ahead to the loop's start, and it is that place's sound which must not be missing. */
  hasJumpedAhead = false;
  readonly input = new BandHistory();
  readonly loop = new LoopMemory();
  private readonly search = new Search();
  private take: SignIndex | undefined;
  private followed: Alignment | undefined;
  /** For how many hops the input has been silent where the take sounds. */
  private missingHops = 0;
  private lockedAt: Samples = 0.5;
  private soundBeganAt: Samples = -Infinity;
  private bridgesUntil: Samples = 0.5;
  private suspectsUntil: Samples = -Infinity;
  private expectsDropoutsUntil: Samples = -Infinity;
  /** Where the take was last taken up, and where and when it was last left. */
  private lastStart: Samples = NaN;
  private lastEnd: Samples = NaN;
  private leftAt: Samples = -Infinity;

  /** No note may begin: the input is turning from the take, unless that was foreseen, or lacks a sound that the take has. */
  get isInDoubt(): boolean {
    const deficit = this.hasJumpedAhead ? 0 : (this.followed?.deficit ?? 0);
    return deficit > RULES.doubt.deficit || this.missingHops > 0;
  }

  /** No note may go on either. */
  get isSoundMissing(): boolean {
    return this.missingHops === LONGEST_MISSING;
  }

  /** Forgets all that it knew. */
  setTake(take: SignIndex | undefined): void {
    this.take = take;
    this.unlock();
    this.search.reset();
    this.loop.passes = 0;
    this.lastStart = this.lastEnd = NaN;
    this.leftAt = this.brokeAt = this.suspectsUntil = this.expectsDropoutsUntil = -Infinity;
  }

  update(hop: Float32Array, level: InputLevel): void {
    const { take, input, search } = this;
    if (!take) return;
    const wasSilent = input.isSilent;
    input.push(hop, level);
    this.position += this.speed * HOP;
    this.missingHops = level.isSilent && this.takeSounds ? Math.min(LONGEST_MISSING, this.missingHops + 1) : 0;
    if (this.isSoundMissing) this.loop.interrupt();
    if (wasSilent && !level.isSilent) this.noteSound(take);
    if (input.now > this.brokeAt + RULES.guesses.triedFor * ANALYSIS_RATE) search.guesses.fill(NaN);
    search.advance(take, input);
    if (!this.followed || this.followed.deficit > SLIGHT_DEFICIT) search.look(take, input);
    if (input.now - this.soundBeganAt < OPENING_LENGTH + START_TOLERANCE) search.tryOpening(take, input);
    if (this.followed?.isAlive) return this.keepTo(this.followed);
    if (this.followed) this.leave(take, this.followed);
    const surest = this.surest();
    if (surest) this.lockTo(surest);
    else if (this.state === 'bridging' && this.hasBridgeFailed) this.state = 'searching';
  }

  private get takeSounds(): boolean {
    const position = this.position - (this.hasJumpedAhead ? this.loop.length : 0);
    const place = (position / SIGN_STEP + NEAR.ahead) | 0;
    const signs = this.take ? wordAt(this.take, place) >> (32 - NEAR.signs) : 0;
    return signs !== 0 && signs !== -1;
  }

  private get hasBridgeFailed(): boolean {
    return this.input.now > this.bridgesUntil || (this.input.hasStopped && this.takeSounds);
  }

  private noteSound(take: SignIndex): void {
    this.soundBeganAt = this.input.now - HOP;
    if (!this.followed) this.guessFrom(take, this.soundBeganAt);
  }

  private guessFrom({ opening }: SignIndex, time: Samples): void {
    const { guesses } = this.search;
    this.brokeAt = time;
    guesses[0] = this.lastStart - time;
    guesses[1] = this.lastEnd - time;
    guesses[2] = opening.start - time;
    guesses[3] = Number.isNaN(this.lastEnd) ? NaN : this.position - this.input.now;
  }

  /** Wrong signs pull an alignment about, so the position runs on by itself until they are made up for. */
  private keepTo({ place, time, step, deficit }: Alignment): void {
    if (deficit > SLIGHT_DEFICIT) return;
    this.speed = SIGN_STEP / step;
    this.position = place * SIGN_STEP + (this.input.now - time) * this.speed;
    if (this.input.silentHops === 0) this.loop.confirm(Math.round(this.position));
  }

  private leave(take: SignIndex, { heldUntil }: Alignment): void {
    const { input, loop } = this;
    const { shorterThan, lasts } = RULES.suspicion;
    const isAfterRest =
      input.now - this.soundBeganAt < NOTICING && this.soundBeganAt > this.lockedAt && this.takeSounds;
    const isLoop = loop.isDueAt(this.position);
    const isDropout = input.now < this.expectsDropoutsUntil && !input.hasStopped;
    this.unlock();
    this.leftAt = Math.max(heldUntil, input.now - NOTICING);
    this.lastEnd = this.position - (input.now - this.leftAt) * this.speed;
    if (this.leftAt - this.lockedAt < shorterThan * ANALYSIS_RATE && !input.hasStopped && !isDropout)
      this.suspectsUntil = input.now + lasts * ANALYSIS_RATE;
    loop.interrupt();
    if (isLoop) {
      this.position -= loop.length;
      this.jumps++;
    }
    this.guessFrom(take, this.leftAt);
    this.bridgesUntil = input.now + RULES.bridging.duration * ANALYSIS_RATE;
    if (isLoop || isAfterRest || isDropout) this.state = 'bridging';
  }

  /** The alignment that is furthest past the proof that it needs, if any is. */
  private surest(): Alignment | undefined {
    const { alignments } = this.search;
    const isSuspect = this.input.now < this.suspectsUntil;
    let surest: Alignment | undefined;
    let margin = 0;
    for (let i = 0; i < alignments.length; i++) {
      const { isAlive, isGuessed, beganAt, proof, deficit } = alignments[i];
      if (!isAlive || deficit > SLIGHT_DEFICIT || alignments[i].isBehind(this.input)) continue;
      const isSinceBreak = beganAt < this.brokeAt + RULES.sinceBreak.within * ANALYSIS_RATE;
      const usual = isGuessed ? RULES.guesses.proof : isSinceBreak ? RULES.sinceBreak.proof : RULES.proof.anywhere;
      const excess = proof - (isSuspect ? RULES.suspicion.proof : usual);
      if (excess <= margin) continue;
      surest = alignments[i];
      margin = excess;
    }
    return surest;
  }

  private lockTo(alignment: Alignment): void {
    const { input } = this;
    const expected = this.position;
    const unbroken = this.lastEnd + (input.now - this.leftAt) * this.speed;
    this.keepTo(alignment);
    if (this.state !== 'bridging' || Math.abs(this.position - expected) > SHORTEST_JUMP) this.jumps++;
    // One that is older than the break is another copy of a pasted passage, and the audio has not jumped.
    const isNew = alignment.beganAt > this.leftAt - NOTICING;
    if (isNew && input.now - this.leftAt < LONGEST_JUMP && Math.abs(unbroken - this.position) > SHORTEST_JUMP)
      this.loop.record(this.lastEnd, unbroken - this.position);
    if (Math.abs(unbroken - this.position) < RULES.dropouts.within * ANALYSIS_RATE)
      this.expectsDropoutsUntil = input.now + RULES.dropouts.lasts * ANALYSIS_RATE;
    if (isNew && input.now - this.brokeAt < LONGEST_JUMP)
      this.lastStart = this.position - (input.now - this.brokeAt) * this.speed;
    this.search.guesses.fill(NaN);
    this.followed = alignment;
    alignment.isFollowed = true;
    this.lockedAt = isNew ? input.now : alignment.beganAt;
    this.state = 'locked';
  }

  private unlock(): void {
    if (this.followed) this.followed.isFollowed = false;
    this.followed = undefined;
    this.hasJumpedAhead = false;
    this.state = 'searching';
  }
}
