// The hand-set rules by which a take is recognised. Evidence is in bits: a sign that was foretold right gives one.
// `npm run measure:follow` switches each off in turn; docs/figures.md has what each is worth.
import type { Seconds } from '../../music/units';

export const RULES = {
  /** A held note is much like any other of its pitch. Signs prove nothing until this share differs from a period ago, and all from `full`. */
  novelty: { from: 0.03, full: 0.18 },

  /** The proof that a place needs. The same player's other notes reach 55. */
  proof: { anywhere: 75 },

  /** One that has matched ever since a start or a jump has had far fewer chances to do so by luck. */
  sinceBreak: { proof: 42, within: 0.04 satisfies Seconds },

  /** The take's start, the last start, the last stop and the way on are tried first, and need less still. */
  guesses: { proof: 31, reach: 0.012 satisfies Seconds, triedFor: 0.4 satisfies Seconds },

  /** The take's opening, heard out of silence with this share of its amplitude unexplained, is proof enough. Another attack seldom leaves less than 0.1. */
  opening: { residue: 0.04, proof: 40 },

  /** A sampled bass repeats single notes exactly. After a place that did not last, the next must span several notes. */
  suspicion: { shorterThan: 0.4 satisfies Seconds, proof: 200, lasts: 4 satisfies Seconds },

  /** With this much evidence against the place, no note begins. */
  doubt: { deficit: 12 },

  /** A DAW's speed changes in steps. Each wrong sign allows for one of this size, so long ago. */
  speedSteps: { size: 0.003, signsAgo: 16 },

  /** A jump is expected where the last one was: from `before` that place, until the audio has gone on for `after`. */
  loops: { before: 0.015 satisfies Seconds, after: 0.035 satisfies Seconds },

  /** After an expected jump, or a rest in which the time may have drifted, the take plays on trust for this long. */
  bridging: { duration: 0.35 satisfies Seconds },

  /** A place that was lost and then found unmoved shows a sound that differs from the take's, such as one side of a mix. For a while, every loss is then bridged. */
  dropouts: { within: 0.003 satisfies Seconds, lasts: 10 satisfies Seconds },
};
