// A list of whole numbers as short text: each is a zigzag varint, and the bytes are deflated and put in base64.
import { deflateSync, inflateSync } from 'fflate';
import { fromBase64, toBase64 } from './base64';
import type { Field } from './field';

/** Seven bits in each hold any safe integer. */
const MOST_BYTES_EACH = 8;
const CONTINUES = 128;

export function packIntegers(values: readonly number[]): string {
  const bytes: number[] = [];
  for (const value of values) {
    let rest = value < 0 ? -2 * value - 1 : 2 * value;
    for (; rest >= CONTINUES; rest = Math.floor(rest / CONTINUES)) bytes.push(CONTINUES + (rest % CONTINUES));
    bytes.push(rest);
  }
  return toBase64(deflateSync(Uint8Array.from(bytes), { level: 9 }));
}

function inflate(text: string, limit: number): Uint8Array | undefined {
  const deflated = fromBase64(text);
  try {
    return deflated && inflateSync(deflated, { out: new Uint8Array(limit) });
  } catch {
    return undefined;
  }
}

/** `count` is how many there must be. It also bounds the memory that damaged text can ask for. */
export function unpackIntegers(field: Field, count: number): number[] {
  const bytes = inflate(field.text(), MOST_BYTES_EACH * count + 1);
  const values: number[] = [];
  let [zigzag, weight] = [0, 1];
  for (const byte of bytes ?? []) {
    zigzag += weight * (byte % CONTINUES);
    weight *= CONTINUES;
    if (byte >= CONTINUES) continue;
    values.push(zigzag % 2 === 1 ? -(zigzag + 1) / 2 : zigzag / 2);
    [zigzag, weight] = [0, 1];
  }
  const isWhole = bytes !== undefined && values.length === count && weight === 1;
  return isWhole ? values : field.refuse(`${count} packed numbers: it is damaged`);
}

/** Each value less the one before, which is small wherever a list moves smoothly. */
export function differences(values: readonly number[]): number[] {
  return values.map((value, i) => value - (i > 0 ? values[i - 1] : 0));
}

export function runningSums(steps: readonly number[]): number[] {
  let total = 0;
  return steps.map((step) => (total += step));
}
