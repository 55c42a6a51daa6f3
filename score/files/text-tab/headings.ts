// The lines of a text tab that state its tuning, and over a bar its tempo, time, key and feel.
import { INSTRUMENTS, type Instrument } from '../../../music/instrument';
import { inAscii } from '../../../music/pitch';
import { parseTuning, stringNames, tuningText } from '../../../music/tunings';
import type { Pitch } from '../../../music/units';
import { rounded } from '../../../util/math';
import { keyInBar } from '../../changes';
import { type Key, keyName, KEYS } from '../../notation/key';
import type { Bar } from '../../notation/sheet';
import type { Piece } from '../../piece';
import { isMeter, type Meter, meterName, QUARTER } from '../../time/meter';
import { type Swing, SWING_UNITS, swingName, TRIPLET_FEEL } from '../../time/swing';
import { FASTEST_BPM, SLOWEST_BPM } from '../../time/tempo-map';

export interface Heading {
  readonly isPickup: boolean;
  /** Each with the quarter notes before it in its bar. */
  readonly tempi: readonly { readonly position: number; readonly bpm: number }[];
  readonly meter?: Meter;
  readonly key?: Key;
  /** `null` where it ends. */
  readonly swing?: Swing | null;
}

export const TUNING_LINE = /^(.*), tuned ((?:[A-G][#b]?\d? ?)+)$/;
export const HEADING = /^(Bar \d+|Pickup)(: |$)/;

const { guitar } = INSTRUMENTS;
const FOURTH = 5;
const FEELS: readonly (Swing | undefined)[] = [
  undefined,
  ...SWING_UNITS.map((unit) => ({ unit, share: TRIPLET_FEEL })),
];

/** From the lowest. Names with no octaves are a bass's, unless there are six or more and not all a fourth or more apart. */
export function stringsNamed(names: string): readonly Pitch[] {
  const strings = parseTuning(names);
  const isGuitar =
    strings.length >= guitar.strings.length && strings.some((pitch, i) => pitch - strings[i - 1] < FOURTH);
  return isGuitar ? parseTuning(names, guitar.strings[0]) : strings;
}

/** It gives the strings' octaves only where their names would not tell them. */
export function tuningLine({ name, strings }: Instrument): string {
  const bare = inAscii(stringNames(strings).join(' '));
  const isClear = strings.length > 1 && stringsNamed(bare).join() === strings.join();
  return `${name}, tuned ${isClear ? bare : inAscii(tuningText(strings))}`;
}

/** What changes in a bar, or nothing. */
export function remarkOn(bar: Bar, piece: Piece): string {
  const remarks = [
    ...bar.tempi.map(({ start, bpm }) => {
      const place = start > bar.skipped ? ` from quarter ${rounded(1 + (start - bar.skipped) / QUARTER, 2)}` : '';
      return `${Math.round(bpm)} bpm${place}`;
    }),
    bar.statesMeter && meterName(bar.meter),
    bar.statesKey && inAscii(keyName(keyInBar(piece, bar.bar))),
    bar.statesSwing && swingName(bar.swing).toLowerCase(),
  ];
  return remarks.filter(Boolean).join(', ');
}

export function headingText(bar: number, remark: string): string {
  return `${bar >= 0 ? `Bar ${bar + 1}` : 'Pickup'}${remark && `: ${remark}`}`;
}

function tempoIn(remark: string): Heading['tempi'] {
  const match = /^(\d+(?:\.\d+)?) ?bpm(?: from quarter (\d+(?:\.\d+)?))?$/.exec(remark);
  const [bpm, quarter] = [Number(match?.[1]), Number(match?.[2] ?? 1)];
  return bpm >= SLOWEST_BPM && bpm <= FASTEST_BPM ? [{ position: quarter - 1, bpm }] : [];
}

/** Reads the lines over a staff: a heading, or such as `Tempo: 96` and `Time: 3/4`. */
export function headingIn(lines: readonly string[]): Heading {
  const remarks = lines
    .filter((line) => HEADING.test(line) || /^(tempo|bpm|time|key)\b|^\d+ ?bpm/i.test(line))
    .map((line) => line.toLowerCase().replace(/^(tempo|bpm)\s*[:=]?\s*([\d.]+)$/, '$2 bpm'))
    .flatMap((line) => line.replace(/^.*?:/, '').split(','))
    .map((remark) => remark.trim());
  const isStated = (name: string): boolean => remarks.includes(inAscii(name).toLowerCase());
  const meters = remarks.map((remark) => remark.split('/').map(Number)).map(([beats, unit]) => ({ beats, unit }));
  const feel = FEELS.findIndex((swing) => isStated(swingName(swing)));
  return {
    isPickup: lines.some((line) => HEADING.exec(line)?.[1] === 'Pickup'),
    tempi: remarks.flatMap(tempoIn),
    meter: meters.find(isMeter),
    key: KEYS.find((key) => isStated(keyName(key))),
    ...(feel >= 0 && { swing: FEELS[feel] ?? null }),
  };
}
