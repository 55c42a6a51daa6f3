// Where the bar lines fall when the time signature changes.
import { barTicks, type Meter, type Ticks } from './meter';

export interface MeterChange {
  /** Counted from 0 at the first downbeat. */
  readonly bar: number;
  readonly meter: Meter;
}

export interface Meters {
  /** It holds until the first change, and for a pickup. */
  readonly meter: Meter;
  /** In order. */
  readonly meterChanges?: readonly MeterChange[];
}

export interface BarLine extends MeterChange {
  readonly start: Ticks;
}

/** The bar lines at which a time signature begins, from the first downbeat on. */
export function signaturesOf({ meter, meterChanges = [] }: Meters): BarLine[] {
  const lines: BarLine[] = [{ bar: 0, start: 0, meter }];
  for (const change of meterChanges)
    lines.push({ ...barFrom(lines[lines.length - 1], change.bar), meter: change.meter });
  return lines;
}

function barFrom({ bar: first, start, meter }: BarLine, bar: number): BarLine {
  return { bar, start: start + (bar - first) * barTicks(meter), meter };
}

export function barNumbered(signatures: readonly BarLine[], bar: number): BarLine {
  return barFrom(signatures.findLast((line) => line.bar <= bar) ?? signatures[0], bar);
}

export function barContaining(signatures: readonly BarLine[], place: Ticks): BarLine {
  const line = signatures.findLast(({ start }) => start <= place) ?? signatures[0];
  return barFrom(line, line.bar + Math.floor((place - line.start) / barTicks(line.meter)));
}
