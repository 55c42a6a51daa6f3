// Cuts a length into the note values that a copyist would write, so that the beats stay visible.
import { barTicks, beatTicks, isCompound, type Meter, type Ticks, WHOLE } from '../time/meter';

export interface Value {
  /** From the start of the bar, and as long as it lasts. */
  readonly start: Ticks;
  readonly length: Ticks;
  /** 1 is a whole note, 4 a quarter. */
  readonly denominator: number;
  readonly isDotted: boolean;
  readonly isTriplet: boolean;
}

const SHAPES = [1, 2, 4, 8, 16, 32, 64].flatMap((denominator) =>
  [true, false].map((isDotted) => ({ denominator, isDotted, written: ((isDotted ? 1.5 : 1) * WHOLE) / denominator })),
);

function isReadable(start: Ticks, length: Ticks, isDotted: boolean, isRest: boolean, meter: Meter): boolean {
  const beat = beatTicks(meter);
  const bar = barTicks(meter);
  const end = start + length;
  const isWithinBeat = Math.floor(start / beat) === Math.ceil(end / beat) - 1;
  if (isCompound(meter)) {
    if (!isWithinBeat) return start % beat === 0 && end % beat === 0;
    return length === beat || ((length < beat / 3 || start % (beat / 3) === 0) && !(isRest && isDotted));
  }
  if (isRest) return isDotted ? isWithinBeat && start % beat === 0 : start % length === 0;
  if (isWithinBeat) return true;
  const hidesMiddle = meter.beats % 4 === 0 && start > 0 && start < bar / 2 && end > bar / 2;
  if (start % beat === 0 && end % beat === 0) return true;
  return !hidesMiddle && start % (beat / 2) === 0 && end % (beat / 2) === 0 && length < 2 * beat;
}

/** `triplets` holds the beats of the bar, counted from 0, that are divided in three. */
export function valuesOf(
  from: Ticks,
  until: Ticks,
  isRest: boolean,
  meter: Meter,
  triplets: ReadonlySet<number>,
): Value[] {
  const beat = beatTicks(meter);
  const values: Value[] = [];
  for (let start = from; start < until; start += values[values.length - 1].length) {
    const count = Math.floor(start / beat);
    const isTriplet = triplets.has(count);
    const lastBeat = Math.floor(until / beat);
    const limit = isTriplet ? Math.min(until, (count + 1) * beat) : triplets.has(lastBeat) ? lastBeat * beat : until;
    const scale = isTriplet ? 2 / 3 : 1;
    const fitting = SHAPES.filter(({ written }) => Math.round(scale * written) <= limit - start);
    const { denominator, isDotted, written } =
      fitting.find((shape) =>
        isTriplet ? !shape.isDotted : isReadable(start, shape.written, shape.isDotted, isRest, meter),
      ) ?? SHAPES[SHAPES.length - 1];
    values.push({
      start,
      length: Math.min(limit - start, Math.round(scale * written)),
      denominator,
      isDotted,
      isTriplet,
    });
  }
  return values;
}
