// A tempo map as columns of packed numbers. A player's drift gives it a mark for every beat.
import { MOST_NOTES } from '../../music/limits';
import type { Field } from '../../util/field';
import type { TempoMap } from '../time/tempo-map';
import { differences, packIntegers, runningSums, unpackIntegers } from '../../util/integers';

/** The steps in which a second, a quarter note and one beat a minute are counted. */
const PER_SECOND = 100_000;
const PER_QUARTER = 960_000;
const PER_BPM = 1000;

export interface PackedTempo {
  readonly count: number;
  readonly position: string;
  readonly bpm: string;
  /** Each mark's time, less the time that the previous mark's tempo predicts for it. */
  readonly time: string;
}

/** The time from the mark before to this one, in steps. Only exact arithmetic is used, so every engine agrees. */
function span(positions: readonly number[], bpms: readonly number[], i: number): number {
  const quarters = (positions[i] - positions[i - 1]) / PER_QUARTER;
  return i > 0 ? Math.round((quarters * 60 * PER_SECOND * PER_BPM) / bpms[i - 1]) : 0;
}

export function packTempo(map: TempoMap): PackedTempo {
  const positions = map.map(({ position }) => Math.round(position * PER_QUARTER));
  const bpms = map.map(({ bpm }) => Math.round(bpm * PER_BPM));
  const times = map.map(({ time }) => Math.round(time * PER_SECOND));
  return {
    count: map.length,
    position: packIntegers(differences(positions)),
    bpm: packIntegers(differences(bpms)),
    time: packIntegers(differences(times).map((step, i) => step - span(positions, bpms, i))),
  };
}

/** The marks are not yet checked against their ranges. */
export function unpackTempo(field: Field): TempoMap {
  const count = field.get('count').integer(1, MOST_NOTES);
  const [positions, bpms] = ['position', 'bpm'].map((name) => runningSums(unpackIntegers(field.get(name), count)));
  const times = runningSums(unpackIntegers(field.get('time'), count).map((step, i) => step + span(positions, bpms, i)));
  return times.map((time, i) => ({
    time: time / PER_SECOND,
    position: positions[i] / PER_QUARTER,
    bpm: bpms[i] / PER_BPM,
  }));
}
