import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readAudio } from '../../../processor/audio-files/read-audio';
import { WavWriter } from '../../../processor/audio-files/wav-writer';
import { transcribe } from '../../../processor/take/transcribe';
import { aiff, chunk, wav } from '../../support/audio-files';
import { damaged, isExplained } from '../../support/fuzz';
import { pitchesOf, render, RIFF } from '../../support/signals';

const RATE = 16_000;
const riff = render(RIFF, { rate: RATE });
const scaled = (gain, offset = 0) => riff.map((sample) => gain * sample + offset);
const fixture = (extension) => readFileSync(`test/fixtures/audio/riff.${extension}`);
const tagged = (file) => Buffer.concat([Buffer.from('ID3\x03\0\0\0\0\x01\0'), Buffer.alloc(128, 0xff), file]);

const FILES = {
  ...Object.fromEntries(
    [8, 16, 24, 32].flatMap((bits) => [
      [`${bits}-bit WAV`, () => wav([riff], RATE, { bits })],
      [`${bits}-bit AIFF`, () => aiff([riff, riff], RATE, bits)],
    ]),
  ),
  ...Object.fromEntries(
    [8000, 44_100, 192_000].map((rate) => [`WAV at ${rate} Hz`, () => wav([render(RIFF, { rate })], rate)]),
  ),
  ...Object.fromEntries(
    ['flac', 'mp3', 'm4a', 'fragments.m4a', 'ogg', 'opus'].map((extension) => [
      `${extension} with tags`,
      () => fixture(extension),
    ]),
  ),
  'FLAC behind an ID3 tag': () => tagged(fixture('flac')),
  'float WAV': () => wav([riff], RATE, { bits: 32, isFloat: true }),
  'extensible double WAV': () => wav([riff], RATE, { bits: 64, isFloat: true, isExtensible: true }),
  'stereo with a silent side': () => wav([scaled(0), riff], RATE),
  'stereo in opposite polarity, on DC': () => wav([scaled(1, 0.2), scaled(-1, 0.2)], RATE),
  'six channels with the bass on the fourth': () =>
    wav(
      [0, 0, 0, 1, 0, 0].map((gain) => scaled(gain)),
      RATE,
      { isExtensible: true },
    ),
  'a take 30 dB quieter': () => wav([scaled(1 / 32)], RATE),
  'a take on DC': () => wav([scaled(1, 0.3)], RATE),
  'a take tuned to A = 432': () => wav([riff], Math.round((RATE * 432) / 440)),
  'WAV with odd chunks around it': () =>
    wav([riff], RATE, {
      before: [chunk('bext', Buffer.alloc(7, 1)), chunk('junk', Buffer.alloc(3, 1), { pad: false })],
      after: [chunk('id3 ', Buffer.alloc(9999, 0x7f))],
    }),
  'WAV whose length was never set': () => wav([riff], RATE, { dataSize: 0 }),
  'WAV whose length is all ones': () => wav([riff], RATE, { dataSize: 0xffff_ffff }),
};

it.each(Object.keys(FILES))('gives the same notes from %s', async (name) => {
  const { notes } = await transcribe(await readAudio(FILES[name]()));
  const slowing = name.includes('432') ? 440 / 432 : 1;
  expect(pitchesOf(notes)).toEqual(pitchesOf(RIFF));
  notes.forEach(({ onset }, i) => expect(Math.abs(onset - slowing * RIFF[i].at)).toBeLessThan(0.008));
});

it('reads what the recorder writes', async () => {
  const writer = new WavWriter(RATE);
  writer.add(riff.subarray(0, 1001));
  writer.add(riff.subarray(1001));
  const [own, reference] = await Promise.all(
    [writer.finish(), wav([riff], RATE, { bits: 32, isFloat: true })].map((file) => readAudio(file)),
  );
  expect(own.samples.findIndex((sample, i) => Math.abs(sample - reference.samples[i]) > 1e-5)).toBe(-1);
  expect(own.duration).toBe(reference.duration);
});

describe('a file that cannot be read', () => {
  it.each([
    ['empty', Buffer.alloc(0), 'the file is empty'],
    ['foreign', Buffer.from('%PDF-1.7 and so on'), 'not audio in a format that Lowdown reads'],
    ['a WAV with half a header', wav([riff], RATE).subarray(0, 30), 'cut short'],
    ['a WAV with half its sound', wav([riff], RATE).subarray(0, 30_000), 'cut short'],
    ['a WAV with no sound', wav([new Float32Array(0)], RATE), 'no sound'],
    ['half a FLAC', fixture('flac').subarray(0, 14_000), 'cut short'],
    ['half an MP3', fixture('mp3').subarray(0, 5000), 'cut short'],
    ['half an Ogg', fixture('ogg').subarray(0, 5000), 'cut short'],
    ['half an M4A', fixture('m4a').subarray(0, 4000), 'cut short'],
    ['a WAV of three hours', wav([new Float32Array(3 * 3600)], 1), 'limit of two hours'],
  ])('says why: %s', (_, file, message) => expect(readAudio(file)).rejects.toThrow(message));

  it.each([
    ['WAV', wav([riff.subarray(0, 500)], RATE, { isExtensible: true }), 70],
    ['AIFF', aiff([riff.subarray(0, 500)], RATE, 16), 70],
    ['FLAC', fixture('flac'), 50],
    ['M4A', fixture('m4a'), 48],
  ])('is explained, however the header of a %s is damaged', async (_, file, within) => {
    const check = (bytes) =>
      readAudio(bytes).then(
        ({ samples }) => expect(samples.every(Number.isFinite)).toBe(true),
        (error) => expect(isExplained(error), String(error)).toBe(true),
      );
    await fc.assert(
      fc.asyncProperty(damaged(file, within), async (bytes) => void (await check(bytes))),
      { seed: 3, numRuns: 80 },
    );
  });
});
