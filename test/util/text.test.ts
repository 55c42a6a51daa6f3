import { describe, expect, it } from 'vitest';
import { decodeText, fileNameOf } from '../../util/text';

describe('text', () => {
  it('reads Windows-1252 that is not declared', () => expect(decodeText(Uint8Array.of(0x93, 0xe9, 0x94))).toBe('“é”'));
  it.each([
    ['../a/b: "c"?', '_a_b_ _c__.mid'],
    ['低音 №1', '低音 №1.mid'],
    ['', 'take.mid'],
    ['CON', 'CON_.mid'],
  ])('makes a file name of %j', (title, name) => {
    expect(fileNameOf(title, 'mid')).toBe(name);
  });
});
