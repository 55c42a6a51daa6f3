// Time signatures, and the ticks in which written time is counted.

/** A whole number of these makes every written value, down to triplet thirty-seconds. */
export type Ticks = number;
export const QUARTER: Ticks = 96;
export const EIGHTH: Ticks = QUARTER / 2;
export const SIXTEENTH: Ticks = QUARTER / 4;
export const WHOLE: Ticks = 4 * QUARTER;

export interface Meter {
  readonly beats: number;
  readonly unit: number;
}

export const COMMON_TIME: Meter = { beats: 4, unit: 4 };
export const METER_UNITS = [1, 2, 4, 8, 16, 32];
export const MOST_BEATS = 64;

export function isMeter({ beats, unit }: Meter): boolean {
  return Number.isInteger(beats) && beats >= 1 && beats <= MOST_BEATS && METER_UNITS.includes(unit);
}

export function parseMeter(text: string): Meter {
  const [beats, unit] = (/^(\d+)\/(\d+)$/.exec(text.replace(/\s/g, '')) ?? []).slice(1).map(Number);
  if (!isMeter({ beats, unit })) throw new Error(`"${text}" is not a time signature: write it like 4/4, 3/4 or 6/8`);
  return { beats, unit };
}

export function meterName({ beats, unit }: Meter): string {
  return `${beats}/${unit}`;
}

/** In compound time, such as 6/8, three units make a beat. */
export function isCompound({ beats, unit }: Meter): boolean {
  return beats % 3 === 0 && (beats > 3 || unit >= 8) && unit > 2;
}

export function barTicks({ beats, unit }: Meter): Ticks {
  return (beats * WHOLE) / unit;
}

/** The time signature of a bar of this length, in the unit of `usual` where that divides it. */
export function meterLasting(length: Ticks, usual: Meter): Meter {
  let { unit } = usual;
  while (!Number.isInteger((length * unit) / WHOLE)) unit *= 2;
  return { beats: (length * unit) / WHOLE, unit };
}

/** The beat that a foot taps. */
export function beatTicks(meter: Meter): Ticks {
  return ((isCompound(meter) ? 3 : 1) * WHOLE) / meter.unit;
}
