// Finds where in the beat each attack falls. Every reading of the rhythm has a Kalman filter that follows its tempo
// and is charged for how surprising each attack is, in its timing and in its place in the beat. The cheapest go on.
import type { Seconds } from '../../music/units';
import { groupBy, range } from '../../util/arrays';
import { modulo } from '../../util/math';

/** Places are counted in twelfths of a beat, which hold both quarters and thirds. */
export const STEPS = 12;

/** The chance of an attack at each place in the beat, given how the beat is divided, and the chance of that division. */
const SIMPLE = [
  { share: 0.82, places: { 0: 0.8, 3: 0.1, 6: 0.45, 9: 0.16 } },
  { share: 0.1, places: { 0: 0.9, 3: 0.6, 6: 0.8, 9: 0.65 } },
  { share: 0.08, places: { 0: 0.85, 4: 0.4, 8: 0.7 } },
];
const COMPOUND = [{ share: 1, places: { 0: 0.9, 2: 0.06, 4: 0.45, 6: 0.08, 8: 0.65, 10: 0.08 } }];
/** The cost of dividing a beat otherwise than the one before. */
const SWITCH = 1;

/** How far a player strays from the beat, and by what share the tempo wanders in one beat. */
const LOOSENESS: Seconds = 0.018;
const WANDER = 0.009;
const FIRST_TEMPO_DOUBT = 0.03;
/** No attack costs more than this for its timing, so that a stray one cannot ruin a good reading. */
const STRAY = 7;
/** The beat that listeners prefer, and the cost for each attack of being an octave from it. */
const PREFERRED_BEAT: Seconds = 0.52;
const PREFERENCE = 0.8;
const FIRST_BEAM = 240;
const BEAM = 40;

export interface Reading {
  readonly place: number;
  readonly division: number;
  /** The filter's belief of when that place is and how long a beat is, and the covariance of the two. */
  readonly time: Seconds;
  readonly beat: Seconds;
  readonly doubt: readonly [number, number, number];
  readonly cost: number;
  readonly isStray?: boolean;
  readonly before?: Reading;
}

interface Division {
  readonly cost: number;
  /** The cost of an attack at each place, and the summed cost of silence at the places before it. */
  readonly attack: readonly number[];
  readonly silenceBefore: readonly number[];
}

function divisionsOf(isCompound: boolean): Division[] {
  return (isCompound ? COMPOUND : SIMPLE).map(({ share, places }) => {
    const chances = range(0, STEPS - 1).map((place) => (places as Partial<Record<number, number>>)[place] ?? 0);
    const silenceBefore = [0];
    for (const chance of chances) silenceBefore.push(silenceBefore[silenceBefore.length - 1] - Math.log(1 - chance));
    return { cost: -Math.log(share) / 2, attack: chances.map((chance) => -Math.log(chance)), silenceBefore };
  });
}

function rhythmCost(divisions: readonly Division[], from: Reading, place: number, division: number): number {
  const [old, now] = [divisions[from.division], divisions[division]];
  const beats = Math.floor(place / STEPS) - Math.floor(from.place / STEPS);
  const passed = old.silenceBefore[modulo(from.place, STEPS) + 1];
  const arrival = now.silenceBefore[place % STEPS] + now.attack[place % STEPS];
  if (beats === 0) return old === now ? arrival - passed : Infinity;
  // A long rest is no more surprising than a short one.
  const rests = Math.min(2, beats - 1) * divisions[0].silenceBefore[STEPS] * 0.5;
  return old.silenceBefore[STEPS] - passed + rests + arrival + now.cost + (old === now ? 0 : SWITCH);
}

function follow(from: Reading, attack: Seconds, place: number, division: number, cost: number): Reading {
  const beats = (place - from.place) / STEPS;
  const [timeDoubt, linked, beatDoubt] = from.doubt;
  const wander = (WANDER * from.beat) ** 2 * beats;
  const timeSpread = timeDoubt + 2 * beats * linked + beats ** 2 * (beatDoubt + wander / 3);
  const link = linked + beats * (beatDoubt + wander / 2);
  const spread = timeSpread + LOOSENESS ** 2;
  const expected = from.time + beats * from.beat;
  const error = attack - expected;
  return {
    place,
    division,
    time: expected + (error * timeSpread) / spread,
    beat: from.beat + (error * link) / spread,
    doubt: [
      timeSpread * (1 - timeSpread / spread),
      link * (1 - timeSpread / spread),
      beatDoubt + wander - link ** 2 / spread,
    ],
    cost: cost + error ** 2 / (2 * spread) + Math.log(spread / LOOSENESS ** 2) / 2,
    before: from,
  };
}

function continuations(from: Reading, attack: Seconds, divisions: readonly Division[]): Reading[] {
  const cost = from.cost + PREFERENCE * Math.log2(from.beat / PREFERRED_BEAT) ** 2;
  const readings: Reading[] = [{ ...from, cost: cost + STRAY, isStray: true, before: from }];
  const nearest = from.place + Math.round((STEPS * (attack - from.time)) / from.beat);
  const reach = Math.min(STEPS / 2, 2 + Math.floor((nearest - from.place) / (2 * STEPS)));
  for (let place = Math.max(from.place + 1, nearest - reach); place <= nearest + reach; place++) {
    for (let division = 0; division < divisions.length; division++) {
      const rhythm = rhythmCost(divisions, from, place, division);
      if (rhythm < Infinity) readings.push(follow(from, attack, place, division, cost + rhythm));
    }
  }
  return readings;
}

/** The best reading of each attack, in order, starting from any of the given beat lengths. */
export function searchBeats(attacks: readonly Seconds[], beats: readonly Seconds[], isCompound: boolean): Reading[] {
  const divisions = divisionsOf(isCompound);
  let beam = beats.flatMap((beat) =>
    divisions.flatMap(({ attack, cost }, division) =>
      range(0, STEPS - 1)
        .filter((place) => attack[place] < Infinity)
        .map((place): Reading => {
          const doubt = [LOOSENESS ** 2, 0, (FIRST_TEMPO_DOUBT * beat) ** 2] as const;
          return { place, division, time: attacks[0], beat, doubt, cost: cost + attack[place] + (place > 0 ? 2 : 0) };
        }),
    ),
  );
  for (let i = 1; i < attacks.length; i++) {
    const readings = beam.flatMap((from) => continuations(from, attacks[i], divisions)).sort((a, b) => a.cost - b.cost);
    const alike = groupBy(
      readings,
      ({ place, division, beat }) => 1000 * (STEPS * division + (place % STEPS)) + Math.round(25 * Math.log(beat)),
    );
    beam = [...alike.values()].slice(0, Math.max(BEAM, FIRST_BEAM - 10 * i)).map(([best]) => best);
  }
  const path: Reading[] = [];
  for (let reading: Reading | undefined = beam[0]; reading; reading = reading.before) path.push(reading);
  return path.reverse();
}
