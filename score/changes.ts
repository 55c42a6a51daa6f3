// A piece's later time signatures and keys. Each begins on a bar line, and differs from the one before.
import { MOST_BARS } from '../music/limits';
import type { Quarters } from '../music/units';
import { type Key, type KeyChange, keyName } from './notation/key';
import { barContaining, barNumbered, type MeterChange, type Meters, signaturesOf } from './time/bars';
import { barTicks, isMeter, type Meter, meterLasting, meterName, QUARTER, type Ticks } from './time/meter';
import { positionAt, type TempoMap, timeAt } from './time/tempo-map';

export interface Keys {
  /** It holds until the first change. */
  readonly key: Key;
  /** In order. */
  readonly keyChanges?: readonly KeyChange[];
}

/** A signature at a position from the first downbeat, as a file states it. */
export type Stated<Signature> = readonly (readonly [position: Quarters, signature: Signature])[];

type Signed = Meters & Keys & { readonly tempo: TempoMap };

/** A signature that is cut off is written as a short bar, if that is a whole number of these. */
const SHORTEST_BAR: Ticks = QUARTER / 8;

export function keyInBar({ key, keyChanges = [] }: Keys, bar: number): Key {
  return keyChanges.findLast((change) => change.bar <= bar)?.key ?? key;
}

/** The bar in which a moment of the recording lies. A note that is a little early counts to the next. */
export function barAt(piece: Meters & { readonly tempo: TempoMap }, time: number): number {
  return barContaining(signaturesOf(piece), QUARTER * positionAt(piece.tempo, time) + SHORTEST_BAR).bar;
}

/** Of several changes in one bar the last holds, and one that changes nothing is left out. */
function needed<Change extends { readonly bar: number }>(
  first: Change,
  changes: readonly Change[],
  nameOf: (change: Change) => string,
): { first: Change; later: Change[] | undefined } {
  const all = [first, ...changes.filter(({ bar }) => bar < MOST_BARS).toSorted((a, b) => a.bar - b.bar)];
  const [opening, ...later] = all
    .filter(({ bar }, i) => i === all.length - 1 || all[i + 1].bar > Math.max(0, bar))
    .filter((change, i, kept) => i === 0 || nameOf(change) !== nameOf(kept[i - 1]));
  return { first: opening, later: later.length > 0 ? later : undefined };
}

function metersOf(meter: Meter, changes: readonly MeterChange[]): Meters {
  const { first, later } = needed({ bar: 0, meter }, changes, (change) => meterName(change.meter));
  return { meter: first.meter, meterChanges: later };
}

function keysOf(key: Key, changes: readonly KeyChange[]): Keys {
  const { first, later } = needed({ bar: 0, key }, changes, (change) => keyName(change.key));
  return { key: first.key, keyChanges: later };
}

function nearestBar(meters: Meters, position: Quarters): number {
  const { bar, start, meter } = barContaining(signaturesOf(meters), QUARTER * position);
  return bar + Math.round((QUARTER * position - start) / barTicks(meter));
}

/** The stated signatures must be in order. One that comes in mid-bar cuts that bar short. */
export function metersFromStated(meter: Meter, stated: Stated<Meter>): Meters {
  const changes: MeterChange[] = [];
  let line = { bar: 0, start: 0, meter };
  for (const [position, next] of stated) {
    if (position <= 0 || meterName(next) === meterName(line.meter)) continue;
    const place = SHORTEST_BAR * Math.round((QUARTER * position) / SHORTEST_BAR);
    const { bar, start } = barContaining([line], place);
    const short = place > start ? meterLasting(place - start, line.meter) : undefined;
    if (short && isMeter(short)) {
      changes.push({ bar, meter: short });
      line = { bar: bar + 1, start: place, meter: next };
    } else line = { bar, start, meter: next };
    changes.push({ bar: line.bar, meter: next });
  }
  return metersOf(meter, changes);
}

/** Each stated key moves to the nearest bar line. */
export function keysFromStated(key: Key, stated: Stated<Key>, meters: Meters): Keys {
  const later = stated.filter(([position, next], i) => position > 0 && next !== stated[i - 1]?.[1]);
  return keysOf(
    key,
    later.map(([position, next]) => ({ bar: Math.max(1, nearestBar(meters, position)), key: next })),
  );
}

/** After a change of tempo or of bars, each change of signature moves to the bar line nearest to its old moment. */
export function reanchored<Whole extends Signed>(before: Signed, after: Whole): Whole {
  const signatures = signaturesOf(before);
  const positionOf = (bar: number): Quarters =>
    positionAt(after.tempo, timeAt(before.tempo, barNumbered(signatures, bar).start / QUARTER));
  let meters: Meters = { meter: after.meter, meterChanges: after.meterChanges };
  if (after.meterChanges === before.meterChanges) {
    meters = { meter: after.meter, meterChanges: undefined };
    for (const { bar, meter } of before.meterChanges ?? [])
      meters = metersOf(meters.meter, [
        ...(meters.meterChanges ?? []),
        { bar: nearestBar(meters, positionOf(bar)), meter },
      ]);
  }
  const keys = (after.keyChanges ?? []).map(({ bar, key }) => ({ bar: nearestBar(meters, positionOf(bar)), key }));
  return { ...after, ...meters, ...keysOf(after.key, keys) };
}

/** The time signature holds from a bar until the next change. */
export function withMeterFrom<Whole extends Signed>(piece: Whole, bar: number, meter: Meter): Whole {
  const meters = metersOf(piece.meter, [...(piece.meterChanges ?? []), { bar: Math.max(0, bar), meter }]);
  return reanchored(piece, { ...piece, ...meters });
}

export function withKeyFrom<Whole extends Keys>(piece: Whole, bar: number, key: Key): Whole {
  return { ...piece, ...keysOf(piece.key, [...(piece.keyChanges ?? []), { bar: Math.max(0, bar), key }]) };
}
