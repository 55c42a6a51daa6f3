import type { Packed } from '../../music/learned-bass';
import { Field } from '../../util/field';
import { packIntegers, unpackIntegers } from '../../util/integers';

export function pack(values: readonly number[]): Packed {
  return { count: values.length, values: packIntegers(values) };
}

export function unpack({ count, values }: Packed): number[] {
  return unpackIntegers(new Field(values), count);
}
