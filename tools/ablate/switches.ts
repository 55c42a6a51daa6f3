// How to switch off each rule of the hybrid tracker. The type demands an entry for every rule.
import { RULES, type Rules } from '../../processor/live/hybrid/rules';

export type RuleName = keyof Rules;

const SWITCHED_OFF: { [Name in RuleName]: Partial<Rules[Name]> } = {
  refractoryPeriod: { duration: 0 },
  retriggerHysteresis: { rearmsBelow: Infinity },
  thresholdDecay: { largestRisk: 0 },
  rivalCaution: { weight: 0 },
  softRepeat: { duration: Infinity },
  missedOnset: { duration: Infinity },
  slide: { reach: 0 },
  silenceRelease: { silenceAbove: Infinity },
  dampedRelease: { energyBelow: 0 },
  timeoutRelease: { duration: Infinity },
  faintNoteVeto: { energyBelow: 0 },
  faintNoteCaution: { energyBelow: Number.MIN_VALUE },
  periodWindow: { shortest: 0.027 },
  humVeto: { rise: 0 },
  frameSkipping: { probabilityAbove: Infinity },
  unsteadyStride: { stride: RULES.frameSkipping.stride },
  attackBlanking: { duration: 0 },
  settledInterval: { withBend: 0.016, withoutBend: 0.016 },
  tuningEstimate: { isUsed: false },
  scatteredTuning: { weight: 0 },
  unbiasedStart: { notes: 0 },
  bendExclusion: { interval: -1 },
  inharmonicity: { share: 0 },
  attackSharpness: { range: 0 },
};

export const RULE_NAMES = Object.keys(SWITCHED_OFF) as RuleName[];

export function rulesWithout(names: readonly RuleName[]): Rules {
  return names.reduce((rules, name) => ({ ...rules, [name]: { ...rules[name], ...SWITCHED_OFF[name] } }), RULES);
}
