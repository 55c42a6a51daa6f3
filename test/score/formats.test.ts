// What every row of the table of formats must do.
import { describe, expect, it } from 'vitest';
import { FORMAT_NAMES, FORMATS, formatWithExtension } from '../../score/files/formats';
import { pieceFrom } from '../../score/files/imported';
import { isScore, readAnyScore, SCORE_HEAD, writeAnyScore, writeScore } from '../../score/files/scores';
import { arrange } from '../../score/piece';
import { pitchesOf } from '../support/signals';

const PITCHES = [28, 35, 38, 43];
const piece = arrange(
  PITCHES.map((pitch, i) => ({ onset: i / 2, offset: (i + 1) / 2, pitch, velocity: 90 })),
  { bpm: 120, downbeat: 0 },
);

describe.each(FORMAT_NAMES)('%s', (name) => {
  const { extensions, read } = FORMATS[name];

  it('alone has its extensions, in either case', () => {
    for (const extension of extensions) expect(formatWithExtension(extension.toUpperCase())).toBe(name);
  });

  it(read ? 'is known by its content, and read back' : 'is not taken for a score that can be read', async () => {
    const bytes = await writeAnyScore(piece, name);
    expect([bytes.length > 0, isScore(bytes.subarray(0, SCORE_HEAD))]).toEqual([true, read !== undefined]);
    if (read) expect(pitchesOf(pieceFrom(await readAnyScore(bytes)).notes)).toEqual(PITCHES);
  });
});

it('refuses to write at once a format that must first be loaded', () =>
  expect(() => writeScore(piece, 'gp')).toThrow('"format" must be'));
