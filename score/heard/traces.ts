// Reading a take's salience: how strong a pitch is, how likely an attack, and the note that a trace would be.
import { type Note, USUAL_VELOCITY } from '../../music/note';
import { type Attack, FULL_STRENGTH, type Salience } from '../../music/salience';
import type { Pitch, Probability, Seconds } from '../../music/units';
import { firstIndexWhere } from '../../util/arrays';
import { mean } from '../../util/statistics';

/** A trace must be this strong to be taken for a note. Strengths run from 0 to 1 here. */
const FAINTEST = 0.15;
/** A trace ends where it has fallen to this share of its strength at the place that is asked about. */
const EDGE = 0.4;
/** An attack that is this likely divides a trace. */
const DIVIDING: Probability = 0.3;
/** A trace's edge is blurred by this much, so its note begins at any attack that lies so near. */
const BLUR: Seconds = 0.04;
const SHORTEST: Seconds = 0.05;

export function strengthOf({ rows, step }: Salience, pitch: Pitch, from: Seconds, until: Seconds): number {
  const first = Math.max(0, Math.round(from / step));
  const part = rows.get(pitch)?.subarray(first, Math.max(first + 1, Math.round(until / step)));
  return part?.length ? mean(part) / FULL_STRENGTH : 0;
}

function attacksWithin({ attacks }: Salience, from: Seconds, until: Seconds): Attack[] {
  const [first, last] = [from, until].map((edge) => firstIndexWhere(attacks, ({ time }) => time >= edge));
  return attacks.slice(first, last);
}

/** The likeliest attack within `reach`. Where there is none, it is `time` itself, with no probability. */
export function attackNear(salience: Salience, time: Seconds, reach: Seconds): Attack {
  return attacksWithin(salience, time - reach, time + reach).reduce(
    (best, attack) => (attack.probability > best.probability ? attack : best),
    { time, probability: 0 },
  );
}

/** The note that a pitch's trace would be at a moment, if it has one. It begins at `start`, if that is known. */
export function traceAt(salience: Salience, time: Seconds, pitch: Pitch, start?: Seconds): Note | undefined {
  const { rows, step } = salience;
  const [row, here] = [rows.get(pitch), Math.round(time / step)];
  if (!row || !(row[here] >= FAINTEST * FULL_STRENGTH)) return undefined;
  let [first, last] = [here, here];
  while (row[first - 1] > EDGE * row[here]) first--;
  while (row[last + 1] > EDGE * row[here]) last++;
  const dividers = attacksWithin(salience, first * step + BLUR, last * step - BLUR)
    .filter(({ probability }) => probability >= DIVIDING)
    .map((attack) => attack.time);
  const onset = start ?? dividers.findLast((each) => each <= time) ?? attackNear(salience, first * step, BLUR).time;
  const offset = dividers.find((each) => each > Math.max(time, onset)) ?? (last + 0.5) * step;
  return offset - onset < SHORTEST ? undefined : { onset, offset, pitch, velocity: USUAL_VELOCITY };
}
