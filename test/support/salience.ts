import { FULL_STRENGTH } from '../../music/salience';
import { range } from '../../util/arrays';

const STEP = 0.01;

/** The salience of sounds that are each `[onset, offset, pitch, { strength, attack }]`. Both run from 0 to 1. */
export function salienceFor(sounds) {
  const length = Math.ceil(Math.max(...sounds.map(([, offset]) => offset)) / STEP) + 100;
  const rows = new Map(range(21, 76).map((pitch) => [pitch, new Uint8Array(length)]));
  for (const [onset, offset, pitch, { strength = 1 } = {}] of sounds)
    rows.get(pitch).fill(strength * FULL_STRENGTH, Math.round(onset / STEP), Math.round(offset / STEP));
  const attacks = sounds.map(([time, , , { attack = 1 } = {}]) => ({ time, probability: attack }));
  return { step: STEP, rows, attacks: attacks.sort((a, b) => a.time - b.time) };
}
