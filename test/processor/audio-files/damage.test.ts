import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { readAudio } from '../../../processor/audio-files/read-audio';
import { transcribe } from '../../../processor/take/transcribe';
import { aacInCaf, aiff, caf, fixture, rf64, wav, wave64, wavOf } from '../../support/audio-files';
import { damaged, isExplained } from '../../support/fuzz';
import { render, RIFF } from '../../support/signals';

vi.stubEnv('PATH', '');
vi.spyOn(console, 'error').mockImplementation(() => undefined);

const RATE = 16_000;
const riff = render(RIFF, { rate: RATE });
const LAST = RIFF.at(-1);
const lastNoteOf = async (take) => (await transcribe(take)).notes.at(-1);
const IN_TIME = { pitch: LAST.pitch, onset: expect.closeTo(LAST.at, 1.6) };

/** Where each frame, page, cluster or packet is found by these bytes, the middle one. */
function middleOf(file, mark) {
  const places = [];
  for (let at = file.indexOf(mark); at >= 0; at = file.indexOf(mark, at + 1)) places.push(at);
  return places[places.length >> 1];
}
const hex = (digits) => Buffer.from(digits, 'hex');
const overwritten = (file, at, length) => Buffer.from(file).fill(0x5a, at, at + length);
const cut = (file, at, length) => Buffer.concat([file.subarray(0, at), file.subarray(at + length)]);

describe('damage in the middle of a file', () => {
  const PLACES = {
    'riff.flac': (file) => middleOf(file, hex('fff8')),
    'riff.mp3': () => 5000,
    'riff.vbr.mp3': (file) => file.length >> 1,
    'riff.bare.mp3': () => 4000,
    'riff.ogg': (file) => middleOf(file, 'OggS'),
    'riff.opus': (file) => middleOf(file, 'OggS'),
    'riff.flac.oga': (file) => middleOf(file, 'OggS'),
    'riff.m4a': () => 6000,
    'riff.webm': (file) => middleOf(file, hex('1f43b675')),
    'riff.mkv': (file) => middleOf(file, hex('1f43b675')),
  };

  it.each(Object.keys(PLACES))('is named, and moves no later note: %s', async (name) => {
    const take = await readAudio(overwritten(fixture(name), PLACES[name](fixture(name)), 600));
    const [, from, until] = /^its sound is damaged or missing from 0:0(.\..) to 0:0(.\..), so/.exec(take.warnings[0]);
    expect([from > 0.5, until > from, until < LAST.at]).toEqual([true, true, true]);
    const { notes, warnings } = await transcribe(take);
    expect([notes.at(-1), warnings]).toMatchObject([IN_TIME, take.warnings]);
  });

  it.each(['riff.flac', 'riff.ogg', 'riff.opus', 'riff.webm'])(
    'is timed if the bytes are gone, too: %s',
    async (name) => {
      const take = await readAudio(cut(fixture(name), PLACES[name](fixture(name)), 600));
      expect([await lastNoteOf(take), take.warnings]).toMatchObject([IN_TIME, [expect.stringContaining('damaged')]]);
    },
  );

  it.each([
    ['AAC without a container', overwritten(fixture('riff.aac'), 3000, 600)],
    ['an MP3 that has lost bytes and states no length', cut(fixture('riff.bare.mp3'), 4000, 555)],
  ])('is refused where nothing tells its length: %s', (_, file) =>
    expect(readAudio(file)).rejects.toThrow(/damaged at 0:0[01], and does not tell how much time is lost/),
  );

  it('is named where the last fragment of an MP4 has lost its table', async () => {
    const file = fixture('riff.fragments.m4a');
    file.write('free', file.lastIndexOf('trun'));
    expect((await readAudio(file)).warnings).toEqual(['some of its fragments are damaged, and its sound ends at 0:02']);
  });

  it('is named where samples are not numbers', async () => {
    const take = await readAudio(
      wav([riff.slice().fill(NaN, RATE + 800, RATE + 900)], RATE, { bits: 32, isFloat: true }),
    );
    expect([await lastNoteOf(take), take.warnings]).toMatchObject([
      IN_TIME,
      [expect.stringContaining('from 0:01.0 to 0:01.1')],
    ]);
  });

  it.each([...Object.keys(PLACES), 'riff.aac', 'riff.fragments.m4a'])(
    'never changes the length of %s in silence',
    async (name) => {
      const file = fixture(name);
      const { duration } = await readAudio(file);
      const place = fc.integer({ min: Math.round(0.45 * file.length), max: Math.round(0.65 * file.length) });
      const check = async (spoil, at, length) => {
        const outcome = await readAudio(spoil(file, at, length)).catch((error) => ({ error }));
        if (outcome.error) expect(isExplained(outcome.error), String(outcome.error)).toBe(true);
        else if (!outcome.warnings) expect(Math.abs(outcome.duration - duration)).toBeLessThan(0.02);
        else expect(outcome.warnings[0]).toMatch(/0:0\d/);
      };
      await fc.assert(
        fc.asyncProperty(fc.constantFrom(overwritten, cut), place, fc.integer({ min: 1, max: 900 }), check),
        {
          seed: 5,
          numRuns: 12,
        },
      );
    },
  );
});

const short = [riff.subarray(0, 500)];
it.each([
  ['WAV', wav(short, RATE, { isExtensible: true }), 70],
  ['RF64', rf64(short, RATE, Buffer.alloc(0)), 80],
  ['Wave64', wave64(short, RATE, 24), 140],
  ['ADPCM WAV', fixture('riff.adpcm.wav'), 90],
  ['MP3 in WAV', wavOf(0x55, fixture('riff.bare.mp3').subarray(0, 2000)), 200],
  ['AIFF', aiff(short, RATE, 16), 70],
  ['CAF', caf(short, RATE), 70],
  ['CAF of AAC', aacInCaf(fixture('riff.aac'), 22_050), 70],
  ['CAF of Apple Lossless', fixture('riff.alac.caf'), 250],
  ['FLAC', fixture('sweep.20.flac'), 200],
  ['MP3', fixture('riff.vbr.mp3'), 300],
  ['ADTS', fixture('riff.aac'), 300],
  ['Ogg', fixture('riff.opus'), 200],
  ['M4A', fixture('riff.m4a'), 48],
  ['fragmented M4A', fixture('riff.fragments.m4a'), 1000],
  ['WebM', fixture('riff.webm'), 600],
  ['Matroska', fixture('riff.mkv'), 900],
])('explains itself, however the header of a %s file is damaged', async (_, file, within) => {
  const check = (bytes) =>
    readAudio(bytes).then(
      ({ samples }) => expect(samples.every(Number.isFinite)).toBe(true),
      (error) => expect(isExplained(error), String(error)).toBe(true),
    );
  await fc.assert(
    fc.asyncProperty(damaged(file, within), async (bytes) => void (await check(bytes))),
    { seed: 3, numRuns: 40 },
  );
});
