// A beam search for where in the beat each attack falls. Each hypothesis has a Kalman filter that follows its tempo.
// Its cost is the negative log-likelihood of the attacks' timing and of their places in the beat.
import type { Seconds } from '../../music/units';
import { range } from '../../util/arrays';
import { modulo } from '../../util/math';

/** Places are counted in twelfths of a beat, which hold both quarters and thirds. */
export const STEPS = 12;

type Feel = 'straight' | 'swungEighths' | 'swungSixteenths';

/** For each way to divide the beat: its feel, its prior within that feel, and the probability of an attack at each place. */
const SIMPLE: readonly DivisionPrior[] = [
  { feel: 'straight', share: 0.82, places: { 0: 0.8, 3: 0.1, 6: 0.45, 9: 0.16 } },
  { feel: 'straight', share: 0.1, places: { 0: 0.9, 3: 0.6, 6: 0.8, 9: 0.65 } },
  { feel: 'straight', share: 0.08, places: { 0: 0.85, 4: 0.4, 8: 0.7 } },
  { feel: 'swungEighths', share: 0.8, places: { 0: 0.8, 4: 0.12, 8: 0.55 } },
  { feel: 'swungSixteenths', share: 0.75, places: { 0: 0.8, 4: 0.12, 6: 0.5, 10: 0.3 } },
  { feel: 'swungSixteenths', share: 0.25, places: { 0: 0.9, 4: 0.6, 6: 0.8, 10: 0.65 } },
];
const COMPOUND: readonly DivisionPrior[] = [
  { feel: 'straight', share: 1, places: { 0: 0.9, 2: 0.06, 4: 0.45, 6: 0.08, 8: 0.65, 10: 0.08 } },
];
/** The cost of dividing a beat otherwise than the one before, of changing the feel, and of beginning in swing. */
const SWITCH_COST = 1;
const FEEL_COST = 7;
const SWING_COST = 3;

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
/** No hypothesis is kept that costs this much more than the best. */
const BEAM_WIDTH = 30;

/**
 * A step in tempo costs this much, and stays short of 3:2, which is more often a change of rhythm.
 * It pays off only slowly, so for some attacks such hypotheses have a beam of their own.
 */
const TEMPO_STEP = { cost: 16, least: 1.06, most: 1.42, attacks: 24, beam: 10 };

interface DivisionPrior {
  readonly feel: Feel;
  readonly share: number;
  readonly places: Readonly<Partial<Record<number, number>>>;
}

export interface Hypothesis {
  readonly place: number;
  readonly division: number;
  /** The filter's state: the time of that place, the length of a beat, and their covariance matrix. */
  readonly time: Seconds;
  readonly beat: Seconds;
  readonly covariance: { readonly time: number; readonly cross: number; readonly beat: number };
  readonly cost: number;
  readonly isOutlier?: boolean;
  /** How many attacks ago its tempo last stepped: 0 if that was on the way to this one. */
  readonly sinceStep: number;
  readonly before?: Hypothesis;
}

interface Division {
  readonly feel: Feel;
  readonly cost: number;
  /** The cost of an attack at each place, and the summed cost of silence at the places before it. */
  readonly attack: readonly number[];
  readonly silenceBefore: readonly number[];
}

function divisionsOf(isCompound: boolean): Division[] {
  return (isCompound ? COMPOUND : SIMPLE).map(({ feel, share, places }) => {
    const probabilities = range(0, STEPS - 1).map((place) => places[place] ?? 0);
    const silenceBefore = [0];
    for (const probability of probabilities)
      silenceBefore.push(silenceBefore[silenceBefore.length - 1] - Math.log(1 - probability));
    return {
      feel,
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
  const switching = old === now ? 0 : old.feel === now.feel ? SWITCH_COST : FEEL_COST;
  return old.silenceBefore[STEPS] - passed + rests + arrival + now.cost + switching;
}

function kalmanUpdate(from: Hypothesis, attack: Seconds, place: number, cost: number): Hypothesis {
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
    division: from.division,
    time: expected + (error * predictedVariance) / innovationVariance,
    beat: from.beat + (error * predictedCross) / innovationVariance,
    covariance: {
      time: predictedVariance * (1 - predictedVariance / innovationVariance),
      cross: predictedCross * (1 - predictedVariance / innovationVariance),
      beat: beatVariance + drift - predictedCross ** 2 / innovationVariance,
    },
    cost: cost + error ** 2 / (2 * innovationVariance) + Math.log(innovationVariance / TIMING_DEVIATION ** 2) / 2,
    sinceStep: from.sinceStep + 1,
    before: from,
  };
}

function initialCovariance(beat: Seconds): Hypothesis['covariance'] {
  return { time: TIMING_DEVIATION ** 2, cross: 0, beat: (INITIAL_TEMPO_DEVIATION * beat) ** 2 };
}

function costWithTempo({ cost, beat }: Hypothesis): number {
  return cost + PREFERENCE * Math.log2(beat / PREFERRED_BEAT) ** 2;
}

/** Those that cost no more than `limit`. */
function continuations(from: Hypothesis, attack: Seconds, divisions: readonly Division[], limit: number): Hypothesis[] {
  const cost = costWithTempo(from);
  const hypotheses: Hypothesis[] = [
    { ...from, cost: cost + OUTLIER_COST, isOutlier: true, sinceStep: from.sinceStep + 1, before: from },
  ];
  const nearest = from.place + Math.round((STEPS * (attack - from.time)) / from.beat);
  const reach = Math.min(STEPS / 2, 2 + Math.floor((nearest - from.place) / (2 * STEPS)));
  for (let place = Math.max(from.place + 1, nearest - reach); place <= nearest + reach; place++) {
    let timed: Hypothesis | undefined;
    for (let division = 0; division < divisions.length; division++) {
      if (divisions[division].attack[place % STEPS] === Infinity) continue;
      timed ??= kalmanUpdate(from, attack, place, cost);
      const total = timed.cost + rhythmCost(divisions, from, place, division);
      if (total <= limit) hypotheses.push({ ...timed, division, cost: total });
    }
  }
  return hypotheses;
}

/** Each place that the attack could have at another tempo. After a long gap only the beats are tried. */
function tempoSteps(from: Hypothesis, attack: Seconds, divisions: readonly Division[]): Hypothesis[] {
  const distance = (STEPS * (attack - from.time)) / from.beat;
  const [nearest, furthest] = [Math.ceil(distance / TEMPO_STEP.most), Math.floor(distance * TEMPO_STEP.most)];
  const division = divisions.findIndex(({ feel }) => feel === divisions[from.division].feel);
  return range(from.place + Math.max(1, nearest), from.place + Math.min(furthest, nearest + 8 * STEPS))
    .filter((place) => distance < 2 * STEPS || place % STEPS === 0)
    .map((place): Hypothesis => {
      const beat = (STEPS * (attack - from.time)) / (place - from.place);
      const cost = costWithTempo(from) + TEMPO_STEP.cost + rhythmCost(divisions, from, place, division);
      return {
        place,
        division,
        time: attack,
        beat,
        covariance: initialCovariance(beat),
        cost,
        sinceStep: 0,
        before: from,
      };
    })
    .filter(({ beat, cost }) => cost < Infinity && Math.abs(Math.log(beat / from.beat)) > Math.log(TEMPO_STEP.least));
}

/** The cheapest few, with no two alike. They must be sorted by cost. */
function bestOf(hypotheses: readonly Hypothesis[], count: number): Hypothesis[] {
  const best = new Map<number, Hypothesis>();
  for (const hypothesis of hypotheses) {
    const { place, division, beat } = hypothesis;
    const kind = 1000 * (STEPS * division + (place % STEPS)) + Math.round(25 * Math.log(beat));
    if (!best.has(kind) && best.set(kind, hypothesis).size === count) break;
  }
  return [...best.values()];
}

/** The best hypothesis at each attack, in order, starting from any of the given beat lengths. */
export function searchBeats(attacks: readonly Seconds[], beats: readonly Seconds[], isCompound: boolean): Hypothesis[] {
  const divisions = divisionsOf(isCompound);
  let beam = beats.flatMap((beat) =>
    divisions.flatMap(({ feel, attack, cost }, division) =>
      range(0, STEPS - 1)
        .filter((place) => attack[place] < Infinity)
        .map((place): Hypothesis => ({
          place,
          division,
          time: attacks[0],
          beat,
          covariance: initialCovariance(beat),
          cost: cost + attack[place] + (place > 0 ? 2 : 0) + (feel === 'straight' ? 0 : SWING_COST),
          sinceStep: Infinity,
        })),
    ),
  );
  for (let i = 1; i < attacks.length; i++) {
    const limit = beam[0].cost + BEAM_WIDTH;
    const hypotheses = [
      ...beam.flatMap((from) =>
        continuations(from, attacks[i], divisions, Math.min(limit, from.cost + 2 * OUTLIER_COST)),
      ),
      ...(i > 1 ? tempoSteps(beam[0], attacks[i], divisions) : []),
    ].sort((a, b) => a.cost - b.cost);
    const stepped = hypotheses.filter(({ sinceStep }) => sinceStep < TEMPO_STEP.attacks);
    const kept = [...bestOf(hypotheses, Math.max(BEAM, FIRST_BEAM - 10 * i)), ...bestOf(stepped, TEMPO_STEP.beam)];
    beam = [...new Set(kept)];
  }
  const path: Hypothesis[] = [];
  for (let hypothesis: Hypothesis | undefined = beam[0]; hypothesis; hypothesis = hypothesis.before)
    path.push(hypothesis);
  return path.reverse();
}
