// Between the seconds of a recording and the quarter notes of its score.
import type { Quarters, Seconds } from '../../music/units';
import { firstIndexWhere } from '../../util/arrays';
import { median } from '../../util/statistics';

/** From this moment on, the music goes at so many quarter notes a minute. Position 0 is the first downbeat. */
export interface TempoMark {
  readonly time: Seconds;
  readonly position: Quarters;
  readonly bpm: number;
}

/** At least one mark, in order. The first also holds for all that comes before it. */
export type TempoMap = readonly TempoMark[];

export const USUAL_BPM = 120;
export const SLOWEST_BPM = 10;
export const FASTEST_BPM = 600;

export function steadyTempo(bpm: number, downbeat: Seconds = 0): TempoMap {
  return [{ time: downbeat, position: 0, bpm }];
}

export function markAt(map: TempoMap, time: Seconds): TempoMark {
  return map[Math.max(0, firstIndexWhere(map, (mark) => mark.time > time) - 1)];
}

export function positionAt(map: TempoMap, time: Seconds): Quarters {
  const mark = markAt(map, time);
  return mark.position + ((time - mark.time) * mark.bpm) / 60;
}

export function timeAt(map: TempoMap, position: Quarters): Seconds {
  const mark = map[Math.max(0, firstIndexWhere(map, (each) => each.position > position) - 1)];
  return mark.time + ((position - mark.position) * 60) / mark.bpm;
}

/** The same tempi, with the first downbeat where `position` was. */
export function withDownbeatAt(map: TempoMap, position: Quarters): TempoMap {
  return map.map((mark) => ({ ...mark, position: mark.position - position }));
}

export function typicalBpm(map: TempoMap): number {
  return median(map.map(({ bpm }) => bpm));
}

/** The map of a file that states its tempo changes, and begins at second 0 and position 0. */
export function tempoFromChanges(changes: readonly { position: Quarters; bpm: number }[]): TempoMap {
  const map = [...steadyTempo(USUAL_BPM)];
  for (const { position, bpm } of changes.toSorted((a, b) => a.position - b.position)) {
    const last = map[map.length - 1];
    if (!(bpm > 0 && bpm < Infinity) || bpm === last.bpm || position < 0) continue;
    const time = timeAt(map, position);
    if (position === last.position) map.pop();
    map.push({ time, position, bpm });
  }
  return map;
}
