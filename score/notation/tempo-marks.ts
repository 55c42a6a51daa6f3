// The tempo marks of a score. A step is marked where it falls, and a player's drift only where it is large and lasts.
import { firstIndexWhere } from '../../util/arrays';
import { rounded } from '../../util/math';
import { median } from '../../util/statistics';
import { barTicks, beatTicks, isCompound, type Meter, QUARTER, SIXTEENTH, type Ticks, WHOLE } from '../time/meter';
import { type TempoMap, timeAt } from '../time/tempo-map';

export interface WrittenTempo {
  /** From the bar line. */
  readonly start: Ticks;
  /** Quarter notes a minute. */
  readonly bpm: number;
}

interface Span {
  readonly start: Ticks;
  readonly skipped: Ticks;
  readonly meter: Meter;
}

const DRIFT_WORTH_MARKING = 0.06;
/** A drifting tempo is judged over this many bars. */
const LASTING = 4;

/** What a metronome mark counts: quarters, or in compound time the dotted beat. */
export function metronomeOf(bpm: number, meter: Meter): { denominator: number; isDotted: boolean; count: number } {
  const beat = isCompound(meter) ? beatTicks(meter) : QUARTER;
  const denominator = isCompound(meter) ? meter.unit / 2 : WHOLE / QUARTER;
  return { denominator, isDotted: isCompound(meter), count: Math.round((bpm * QUARTER) / beat) };
}

/** How long a tempo holds. The last is taken to be like the one before it. */
function lengthOf(tempo: TempoMap, index: number): number {
  const next = Math.min(index + 1, tempo.length - 1);
  return next > 0 ? QUARTER * (tempo[next].position - tempo[next - 1].position) : Infinity;
}

/** For each bar, the marks in it. */
export function tempoMarksOf(bars: readonly Span[], tempo: TempoMap): WrittenTempo[][] {
  const averages = bars.map(({ start, skipped, meter }) => {
    const [from, until] = [start + skipped, start + barTicks(meter)].map((ticks) => ticks / QUARTER);
    return (60 * (until - from)) / (timeAt(tempo, until) - timeAt(tempo, from));
  });
  const indexAt = (place: Ticks): number =>
    Math.max(0, firstIndexWhere(tempo, ({ position }) => QUARTER * position >= place + SIXTEENTH / 2) - 1);
  let shown = 0;
  return bars.map(({ start, skipped, meter }, i): WrittenTempo[] => {
    const [first, last] = [indexAt(start + skipped), indexAt(start + barTicks(meter) - SIXTEENTH)];
    const marks = tempo.slice(first, last + 1);
    if (
      tempo.length > Math.max(2, bars.length) ||
      marks.some((_, k) => lengthOf(tempo, first + k) <= 1.5 * beatTicks(meter))
    ) {
      const bpm = Math.round(median(averages.slice(i, i + LASTING)));
      if (Math.min(Math.abs(bpm - shown), Math.abs(averages[i] - shown)) <= DRIFT_WORTH_MARKING * shown) return [];
      return [{ start: skipped, bpm: (shown = bpm) }];
    }
    return marks.flatMap(({ position, bpm }) => {
      if (Math.abs(bpm - shown) <= 0.01) return [];
      const place = SIXTEENTH * Math.round((QUARTER * position - start) / SIXTEENTH);
      return [{ start: shown > 0 ? Math.max(skipped, place) : skipped, bpm: (shown = rounded(bpm, 3)) }];
    });
  });
}
