// A fingerprint as the state holds it. Its signs are as good as random, so they are not deflated.
import { type Fingerprint, OPENING_POINTS, SIGN_RATE } from '../../music/fingerprint';
import { LONGEST_TAKE } from '../../music/limits';
import { fromBase64, toBase64 } from '../../util/base64';
import type { Field } from '../../util/field';

export function packFingerprint({ count, signs, opening }: Fingerprint): object {
  return {
    count,
    signs: toBase64(signs),
    opening: { start: opening.start, points: toBase64(Uint8Array.from(opening.points)) },
  };
}

function bytesFrom(field: Field, length: number): Uint8Array {
  const bytes = fromBase64(field.text());
  return bytes?.length === length ? bytes : field.refuse(`${length} bytes as base64: it is damaged`);
}

export function unpackFingerprint(field: Field): Fingerprint {
  const count = field.get('count').integer(1, 2 * LONGEST_TAKE * SIGN_RATE);
  const opening = field.get('opening');
  return {
    count,
    signs: bytesFrom(field.get('signs'), Math.ceil(count / 8)),
    opening: {
      start: opening.get('start').integer(0, 2 ** 30),
      points: Int8Array.from(bytesFrom(opening.get('points'), OPENING_POINTS)),
    },
  };
}
