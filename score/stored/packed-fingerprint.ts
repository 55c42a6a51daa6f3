// A fingerprint as the state holds it. Its signs are as good as random, so they are not deflated.
import { type Fingerprint, SIGN_RATE } from '../../music/fingerprint';
import { LONGEST_TAKE } from '../../music/limits';
import { fromBase64, toBase64 } from '../../util/base64';
import type { Field } from '../../util/field';

export function packFingerprint({ count, signs }: Fingerprint): object {
  return { count, signs: toBase64(signs) };
}

export function unpackFingerprint(field: Field): Fingerprint {
  const count = field.get('count').integer(1, 2 * LONGEST_TAKE * SIGN_RATE);
  const signs = fromBase64(field.get('signs').text());
  return signs?.length === Math.ceil(count / 8)
    ? { count, signs }
    : field.get('signs').refuse(`${count} packed signs: it is damaged`);
}
