// The hand-set rules that turn the network's outputs into notes, each with its constants and their units.
// `npm run ablate` switches each rule off in turn; docs/figures.md has what each is worth.
import type { EnergyRatio, Probability, Seconds, Semitones } from '../../../music/units';
import { LONGEST_FRAME_GAP } from '../../networks/live/shape';

export const RULES = {
  // The note decoder

  /** After a note-on, nothing changes for a moment: a second note-on could not take the first one back. */
  refractoryPeriod: { duration: 0.03 satisfies Seconds },

  /** The same pitch cannot be triggered again until its P(onset) has been this low after the refractory period. */
  retriggerHysteresis: { rearmsBelow: 0.25 satisfies Probability },

  /** Waiting gains little once a note is over a period old, so the risk that is allowed then grows exponentially. */
  thresholdDecay: {
    afterPeriods: 1.35,
    doublingTime: 0.02 satisfies Seconds,
    largestRisk: 0.45 satisfies Probability,
    /** The share of that for a slur of a semitone, which a swing of vibrato resembles. */
    semitoneShare: 2 / 3,
  },

  /** A wrong pitch is worse than a late note. P(onset) of all other pitches counts in the risk this many times more. */
  rivalCaution: { weight: 1 },

  /** A soft pluck of the ringing string is never certain. It is sent once it has been fairly probable for a while, and no other pitch is. */
  softRepeat: {
    probabilityAbove: 0.4 satisfies Probability,
    rivalsBelow: 0.1 satisfies Probability,
    duration: 0.024 satisfies Seconds,
  },

  /** A pitch whose onset was missed is sent once it has been certain for `duration`, or less probable for longer. */
  missedOnset: { probabilityAbove: 0.4 satisfies Probability, duration: 0.03 satisfies Seconds },

  /**
   * A slide is followed to a fret within `reach` that has been certain for `duration`, and no note is sent for it.
   * If the network reports no landing, the slide ends on a fret where it has rested for `landsAfter`.
   */
  slide: { reach: 3 satisfies Semitones, duration: 0.006 satisfies Seconds, landsAfter: 0.085 satisfies Seconds },

  /** A note ends when P(silence) passes this. */
  silenceRelease: { silenceAbove: 0.95 satisfies Probability },

  /** Much less is enough when the last few hops are 25 dB under the recent peak, which only damping does. */
  dampedRelease: { silenceAbove: 0.04 satisfies Probability, energyBelow: 0.003 satisfies EnergyRatio },

  /** A note also ends when it has been improbable for a while, even if something else sounds. */
  timeoutRelease: { probabilityBelow: 0.1 satisfies Probability, duration: 0.04 satisfies Seconds },

  // The ghost guard

  /** No note begins 15 dB under the recent peak: that is the tail of a damped string. The peak falls 22 dB a second. */
  faintNoteVeto: { energyBelow: 0.03 satisfies EnergyRatio, peakTimeConstant: 0.2 satisfies Seconds },

  /** From 5 dB under the recent peak downward, the risk that is allowed shrinks with the note's energy. */
  faintNoteCaution: { energyBelow: 0.3 satisfies EnergyRatio },

  /** A note's energy is measured over its own period, but at least this long, so that the last note does not count. */
  periodWindow: { shortest: 0.008 satisfies Seconds },

  /** After a long silence, a note needs a recent rise above the noise floor. A steady hum has none. */
  humVeto: {
    afterSilence: 0.25 satisfies Seconds,
    rise: 1.5 satisfies EnergyRatio,
    riseHold: 0.1 satisfies Seconds,
    floorTimeConstant: 0.15 satisfies Seconds,
  },

  // Frame skipping. The network is trained with these values, or nearly.

  /** While the network is sure and the signal repeats, it runs once in `stride` hops. */
  frameSkipping: {
    stride: LONGEST_FRAME_GAP as number,
    /** Any less sure, and an onset that the decoder still doubts would wait for the next frame. */
    probabilityAbove: 0.99 satisfies Probability,
    /** A transient is a prediction error this far above its recent peak, and above −33 dB of the note. */
    transientRise: 1.7 satisfies EnergyRatio,
    transientAbove: 5e-4 satisfies EnergyRatio,
    peakTimeConstant: 0.06 satisfies Seconds,
    /** After a transient the network runs on every hop, for this long or until it is sure of an onset. */
    transientHold: 0.036 satisfies Seconds,
  },

  /** It runs more often just after an onset, and while the prediction error is above −12 dB, as in a slide or a damping. */
  unsteadyStride: { stride: 3, onsetAbove: 0.05 satisfies Probability, errorAbove: 0.06 satisfies EnergyRatio },

  // The fine pitch

  /** The start of a plucked note is left out of its measurements, being noisy and sharp. */
  attackBlanking: { duration: 0.02 satisfies Seconds },

  /** Once two measurements agree, they are made less often: enough for vibrato if bend is on, or else for a tuner. */
  settledInterval: {
    within: 0.1 satisfies Semitones,
    withBend: 0.032 satisfies Seconds,
    withoutBend: 0.096 satisfies Seconds,
  },

  // The tuning estimate

  /** The tuning is the circular mean of about this many settled notes. It moves the network's lags. */
  tuningEstimate: {
    isUsed: true as boolean,
    memory: 20,
    flattest: -0.52 satisfies Semitones,
    sharpest: 0.62 satisfies Semitones,
  },

  /** Notes that scatter, as on a fretless, tell little of the tuning. Their spread counts this much for the reference pitch. */
  scatteredTuning: { weight: 1 },

  /** The circular difference function is biased toward the expected pitch, so the first notes are measured without it. */
  unbiasedStart: { notes: 5 },

  /** A slur of a semitone may be a slow bend that only looks settled, so it does not count toward the tuning. */
  bendExclusion: { interval: 1 satisfies Semitones },

  /** A share of the strings' inharmonicity is taken off before the tuning is tested against its limits. */
  inharmonicity: { share: 0.6, least: -0.1 satisfies Semitones, most: 0.35 satisfies Semitones },

  /** The network is told how sharp the player's first periods are, as found within this range. */
  attackSharpness: { range: 1.5 satisfies Semitones },
};

export type Rules = typeof RULES;
