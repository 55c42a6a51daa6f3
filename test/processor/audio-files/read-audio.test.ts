import { describe, expect, it, vi } from 'vitest';
import { readAudio } from '../../../processor/audio-files/read-audio';
import { WavWriter } from '../../../processor/audio-files/wav-writer';
import { transcribe } from '../../../processor/take/transcribe';
import {
  aacInCaf,
  aiff,
  caf,
  chunk,
  fixture as fixtureNamed,
  rf64,
  wav,
  wave64,
  wavOf,
} from '../../support/audio-files';
import { pitchesOf, render, RIFF } from '../../support/signals';

// With no PATH there is no ffmpeg to fall back on.
vi.stubEnv('PATH', '');

const RATE = 16_000;
const riff = render(RIFF, { rate: RATE });
const DURATION = riff.length / RATE;
const scaled = (gain, offset = 0) => riff.map((sample) => gain * sample + offset);
const fixture = (extension) => fixtureNamed(`riff.${extension}`);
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
    'flac mp3 vbr.mp3 bare.mp3 aac m4a fragments.m4a alac.m4a alac.caf adpcm.wav ogg opus flac.oga webm vorbis.webm mkv mov'
      .split(' ')
      .map((extension) => [`riff.${extension}`, () => fixture(extension)]),
  ),
  'FLAC behind an ID3 tag': () => tagged(fixture('flac')),
  'MP3 with tags at its end': () => Buffer.concat([fixture('vbr.mp3'), Buffer.from('TAG'.padEnd(128, 'x'))]),
  'MP3 after half a frame': () => Buffer.concat([Buffer.alloc(50, 0x55), fixture('bare.mp3')]),
  'MP3 in WAV': () => wavOf(0x55, fixture('bare.mp3')),
  '12-bit WAV': () => wav([riff], RATE, { bits: 12 }),
  '20-bit WAV': () => wav([riff, riff], RATE, { bits: 20 }),
  'extensible 20-bit WAV': () => wav([riff], RATE, { bits: 20, isExtensible: true }),
  Wave64: () => wave64([riff, riff], RATE, 24),
  RF64: () => rf64([riff], RATE, chunk('axml', Buffer.alloc(40_000, 'loud text'))),
  'big-endian CAF': () => caf([riff, riff], RATE),
  'float CAF whose length was never set': () => caf([riff], RATE, { isFloat: true, isUnset: true }),
  'AAC in CAF': () => aacInCaf(fixture('aac'), 22_050),
  'float WAV 30 dB over full scale': () => wav([scaled(80)], RATE, { bits: 32, isFloat: true }),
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
  const take = await readAudio(FILES[name]());
  const { notes } = await transcribe(take);
  const slowing = name.includes('432') ? 440 / 432 : 1;
  expect([pitchesOf(notes), take.warnings]).toEqual([pitchesOf(RIFF), undefined]);
  notes.forEach(({ onset }, i) => expect(Math.abs(onset - slowing * RIFF[i].at)).toBeLessThan(0.008));
  // No more than a codec's last packets may be added, so no tag or chunk has been read as sound.
  expect(Math.abs(take.duration - slowing * DURATION)).toBeLessThan(0.13);
});

async function expectRiffs(file, starts) {
  const { notes, warnings } = await transcribe(await readAudio(file));
  const played = starts.flatMap((start) =>
    RIFF.map(({ at, pitch }) => ({ pitch, onset: expect.closeTo(start + at, 1.8) })),
  );
  expect(notes).toMatchObject(played);
  return warnings;
}

it.each(['late.mp4', 'late.mkv'])('keeps the sound of %s a second after the picture', async (name) => {
  expect(await expectRiffs(fixtureNamed(name), [1])).toEqual([]);
});

it.each(['ogg ogg', 'opus opus', 'ogg opus flac.oga', 'mp3 vbr.mp3', 'flac flac'])(
  'reads files that are joined, one after the other: %s',
  async (extensions) => {
    const files = extensions.split(' ').map(fixture);
    expect(
      await expectRiffs(
        Buffer.concat(files),
        files.map((_, i) => i * DURATION),
      ),
    ).toEqual([]);
  },
);

it('reads on where a recorder has left an old length, and says so', async () => {
  expect(await expectRiffs(wav([riff], RATE, { dataSize: 8000 }), [0])).toEqual([
    'it holds more sound than it states, and was read to its end',
  ]);
});

it('says which of several tracks it reads', async () => {
  expect(await expectRiffs(fixture('two-tracks.mka'), [0])).toEqual([
    'it has 2 tracks of sound, and only track 1 is read',
  ]);
});

it('leaves out what an edit has trimmed from the end of an M4A', async () => {
  const file = fixture('m4a');
  // The first edit's duration, in milliseconds.
  file.writeUInt32BE(1000, file.indexOf('elst') + 12);
  expect((await readAudio(file)).duration).toBeCloseTo(1, 2);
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
    ['half a Matroska file', fixture('vorbis.webm').subarray(0, 6000), 'cut short'],
    ['half a Wave64', wave64([riff], RATE, 16).subarray(0, 30_000), 'cut short'],
    ['half an RF64', rf64([riff], RATE, Buffer.alloc(0)).subarray(0, 30_000), 'cut short'],
    ['half a CAF', caf([riff], RATE).subarray(0, 30_000), 'cut short'],
    ['a WAV whose header contradicts itself', wav([riff], RATE).fill(3, 22, 23), 'do not agree'],
    ['a WAV of three hours', wav([new Float32Array(3 * 3600)], 1), 'limit of two hours'],
  ])('says why: %s', (_, file, message) => expect(readAudio(file)).rejects.toThrow(message));
});
