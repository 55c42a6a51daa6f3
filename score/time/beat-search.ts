// A beam search for where in the beat each attack falls. Each hypothesis has a Kalman filter that follows its tempo.
// Its cost is the negative log-likelihood of the attacks' timing and of their places in the beat.
import type { Seconds } from '../../music/units';
import { groupBy, range } from '../../util/arrays';
import { modulo } from '../../util/math';

/** Places are counted in twelfths of a beat, which hold both quarters and thirds. */
export const STEPS = 12;

/** For each way to divide the beat: its prior, and the probability of an attack at each place. */
const SIMPLE = [
  { share: 0.82, places: { 0: 0.8, 3: 0.1, 6: 0.45, 9: 0.16 } },
  { share: 0.1, places: { 0: 0.9, 3: 0.6, 6: 0.8, 9: 0.65 } },
  { share: 0.08, places: { 0: 0.85, 4: 0.4, 8: 0.7 } },
];
const COMPOUND = [{ share: 1, places: { 0: 0.9, 2: 0.06, 4: 0.45, 6: 0.08, 8: 0.65, 10: 0.08 } }];
/** The cost of dividing a beat otherwise than the one before. */
const SWITCH_COST = 1;

/** Standard deviations: of a player's timing, and of the tempo's relative drift in one beat. */
const TIMING_DEVIATION: Seconds = 0.018;
const TEMPO_DRIFT = 0.009;
const INITIAL_TEMPO_DEVIATION = 0.03;
/** No attack costs more than this for its timing, so that an outlier cannot ruin a good hypothesis. */
const OUTLIER_COST = 7;
/** The beat that listeners prefer, and the cost for each attack of being an octave from it. */
const PREFERRED_BEAT: Seconds = 0.52;
const PREFERENCE = 0.8;
const FIRST_BEAM = 240;
const BEAM = 40;

export interface Hypothesis {
  readonly place: number;
  readonly division: number;
  /** The filter's state: the time of that place, the length of a beat, and their covariance matrix. */
  readonly time: Seconds;
  readonly beat: Seconds;
  readonly covariance: { readonly time: number; readonly cross: number; readonly beat: number };
  readonly cost: number;
  readonly isOutlier?: boolean;
  readonly before?: Hypothesis;
}

interface Division {
  readonly cost: number;
  /** The cost of an attack at each place, and the summed cost of silence at the places before it. */
  readonly attack: readonly number[];
  readonly silenceBefore: readonly number[];
}

function divisionsOf(isCompound: boolean): Division[] {
  return (isCompound ? COMPOUND : SIMPLE).map(({ share, places }) => {
    const probabilities = range(0, STEPS - 1).map((place) => (places as Partial<Record<number, number>>)[place] ?? 0);
    const silenceBefore = [0];
    for (const probability of probabilities)
      silenceBefore.push(silenceBefore[silenceBefore.length - 1] - Math.log(1 - probability));
    return {
      cost: -Math.log(share) / 2,
      attack: probabilities.map((probability) => -Math.log(probability)),
      silenceBefore,
    };
  });
}

function rhythmCost(divisions: readonly Division[], from: Hypothesis, place: number, division: number): number {
  const [old, now] = [divisions[from.division], divisions[division]];
  const beats = Math.floor(place / STEPS) - Math.floor(from.place / STEPS);
  const passed = old.silenceBefore[modulo(from.place, STEPS) + 1];
  const arrival = now.silenceBefore[place % STEPS] + now.attack[place % STEPS];
  if (beats === 0) return old === now ? arrival - passed : Infinity;
  // A long rest is no more surprising than a short one.
  const rests = Math.min(2, beats - 1) * divisions[0].silenceBefore[STEPS] * 0.5;
  return old.silenceBefore[STEPS] - passed + rests + arrival + now.cost + (old === now ? 0 : SWITCH_COST);
}

function kalmanUpdate(from: Hypothesis, attack: Seconds, place: number, division: number, cost: number): Hypothesis {
  const beats = (place - from.place) / STEPS;
  const { time: timeVariance, cross, beat: beatVariance } = from.covariance;
  const drift = (TEMPO_DRIFT * from.beat) ** 2 * beats;
  const predictedVariance = timeVariance + 2 * beats * cross + beats ** 2 * (beatVariance + drift / 3);
  const predictedCross = cross + beats * (beatVariance + drift / 2);
  const innovationVariance = predictedVariance + TIMING_DEVIATION ** 2;
  const expected = from.time + beats * from.beat;
  const error = attack - expected;
  return {
    place,
    division,
    time: expected + (error * predictedVariance) / innovationVariance,
    beat: from.beat + (error * predictedCross) / innovationVariance,
    covariance: {
      time: predictedVariance * (1 - predictedVariance / innovationVariance),
      cross: predictedCross * (1 - predictedVariance / innovationVariance),
      beat: beatVariance + drift - predictedCross ** 2 / innovationVariance,
    },
    cost: cost + error ** 2 / (2 * innovationVariance) + Math.log(innovationVariance / TIMING_DEVIATION ** 2) / 2,
    before: from,
  };
}

function continuations(from: Hypothesis, attack: Seconds, divisions: readonly Division[]): Hypothesis[] {
  const cost = from.cost + PREFERENCE * Math.log2(from.beat / PREFERRED_BEAT) ** 2;
  const hypotheses: Hypothesis[] = [{ ...from, cost: cost + OUTLIER_COST, isOutlier: true, before: from }];
  const nearest = from.place + Math.round((STEPS * (attack - from.time)) / from.beat);
  const reach = Math.min(STEPS / 2, 2 + Math.floor((nearest - from.place) / (2 * STEPS)));
  for (let place = Math.max(from.place + 1, nearest - reach); place <= nearest + reach; place++) {
    for (let division = 0; division < divisions.length; division++) {
      const rhythm = rhythmCost(divisions, from, place, division);
      if (rhythm < Infinity) hypotheses.push(kalmanUpdate(from, attack, place, division, cost + rhythm));
    }
  }
  return hypotheses;
}

/** The best hypothesis at each attack, in order, starting from any of the given beat lengths. */
export function searchBeats(attacks: readonly Seconds[], beats: readonly Seconds[], isCompound: boolean): Hypothesis[] {
  const divisions = divisionsOf(isCompound);
  let beam = beats.flatMap((beat) =>
    divisions.flatMap(({ attack, cost }, division) =>
      range(0, STEPS - 1)
        .filter((place) => attack[place] < Infinity)
        .map((place): Hypothesis => {
          const covariance = { time: TIMING_DEVIATION ** 2, cross: 0, beat: (INITIAL_TEMPO_DEVIATION * beat) ** 2 };
          return {
            place,
            division,
            time: attacks[0],
            beat,
            covariance,
            cost: cost + attack[place] + (place > 0 ? 2 : 0),
          };
        }),
    ),
  );
  for (let i = 1; i < attacks.length; i++) {
    const hypotheses = beam
      .flatMap((from) => continuations(from, attacks[i], divisions))
      .sort((a, b) => a.cost - b.cost);
    const alike = groupBy(
      hypotheses,
      ({ place, division, beat }) => 1000 * (STEPS * division + (place % STEPS)) + Math.round(25 * Math.log(beat)),
    );
    beam = [...alike.values()].slice(0, Math.max(BEAM, FIRST_BEAM - 10 * i)).map(([best]) => best);
  }
  const path: Hypothesis[] = [];
  for (let hypothesis: Hypothesis | undefined = beam[0]; hypothesis; hypothesis = hypothesis.before)
    path.push(hypothesis);
  return path.reverse();
}
