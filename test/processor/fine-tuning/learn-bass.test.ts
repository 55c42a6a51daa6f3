import { beforeAll, describe, expect, it } from 'vitest';
import { keepExamples } from '../../../processor/fine-tuning/examples';
import { learnBass } from '../../../processor/fine-tuning/learn-bass';
import { takeFrom } from '../../../processor/take/take';
import { readLearnedBass, writeLearnedBass } from '../../../score/stored/learned-bass-file';
import { oddLine, onAnotherLine } from '../../support/odd-bass';
import { hum, noise, RATE, render, RIFF } from '../../support/signals';

const takeOf = ({ audio }) => takeFrom([audio], 12_000);
const another = oddLine(30, 2);

describe('a bass whose plucks begin sharp', () => {
  const progress = [];
  let bass;
  beforeAll(async () => {
    ({ bass } = await learnBass(takeOf(oddLine(16, 1)), {
      name: ' Old P ',
      onProgress: (done) => progress.push(done),
    }));
  });

  it('is tracked 5 ms sooner in another line once it is learned, and right', async () => {
    const [before, after] = [await onAnotherLine(), await onAnotherLine(bass)];
    expect(after.delay).toBeLessThan(before.delay - 5);
    expect(after.right).toBeGreaterThan(95);
  });

  it('reports progress that only grows, up to 1', () => {
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect(progress.at(-1)).toBe(1);
  });

  it('is saved in at most 25 kB, and read back whole', () => {
    const bytes = new TextEncoder().encode(writeLearnedBass(bass));
    expect(bytes.length).toBeLessThanOrEqual(25_000);
    expect(readLearnedBass(bytes)).toEqual({ ...bass, name: 'Old P' });
  });

  it('is not replaced by a try that does no better', async () => {
    const { bass: fresh, before, after } = await learnBass(takeOf(oddLine(16, 1)), { previous: bass });
    expect([fresh, before, after]).toEqual([undefined, bass.after, bass.after]);
  });
});

it('keeps enough attacks to learn from again, however noisy they are', () => {
  const sound = noise(another.audio.length, 1).map(Math.sign);
  const notes = another.notes.map(({ at, length, pitch }) => ({ onset: at, offset: at + length, pitch }));
  const examples = keepExamples({ sound, notes });
  expect(examples.notes.length).toBeGreaterThanOrEqual(12);
  expect(JSON.stringify(examples).length).toBeLessThanOrEqual(13_000);
});

it.each([
  ['silence', new Float32Array(RATE), 'it is silent'],
  ['hum', hum(50, 3, 0.003), 'it has no clear notes, and 12 are needed: play single notes for 30 seconds'],
  ['too little playing', render(RIFF), 'it has only 6 clear notes, and 12 are needed'],
])('says that it cannot learn from %s', (_, audio, message) =>
  expect(learnBass(takeFrom([audio], RATE))).rejects.toThrow(message),
);
