// What Lowdown has no decoder for, with a real ffmpeg on the PATH and with none.
import { execFileSync } from 'node:child_process';
import { afterEach, expect, it, vi } from 'vitest';
import { readAudio } from '../../processor/audio-files/read-audio';
import { transcribe } from '../../processor/take/transcribe';
import { fixture, wav } from '../support/audio-files';
import { render, RIFF } from '../support/signals';

const input = wav([render(RIFF, { rate: 32_000 })], 32_000);
const encoded = (flags) => execFileSync('ffmpeg', `-v error -i - ${flags} -`.split(' '), { input });
afterEach(() => vi.unstubAllEnvs());

it.each([
  ['WavPack', () => encoded('-f wv'), 0],
  ['CAF of IMA4', () => encoded('-c:a adpcm_ima_qt -f caf'), 0],
  ['AC-3 that begins a second after the picture', () => fixture('late.ac3.mkv'), 1],
])('has ffmpeg read %s', async (_, file, start) => {
  const { notes } = await transcribe(await readAudio(file()));
  expect(notes).toMatchObject(RIFF.map(({ at, pitch }) => ({ pitch, onset: expect.closeTo(start + at, 1.6) })));
});

it.each([
  [
    'what is not audio',
    () => Buffer.from('%PDF-1.7 and so on'),
    /not audio .*, and ffmpeg could not read it: Invalid data/,
  ],
  ['damage', () => encoded('-f ac3').fill(0x5a, 9000, 11_000), /this AC-3 file .* ffmpeg could not read it: \w/],
  [
    'a playlist, which names other files',
    () => Buffer.from("ffconcat version 1.0\nfile 'test/fixtures/audio/riff.flac'\n"),
    /ffmpeg could not read it/,
  ],
])('refuses %s', (_, file, message) => expect(readAudio(file())).rejects.toThrow(message));

it('stops ffmpeg when it is cancelled', async () => {
  const task = new AbortController();
  const reading = readAudio(encoded('-f wv'), {
    signal: task.signal,
    onProgress: () => task.abort(new Error('enough')),
  });
  await expect(reading).rejects.toThrow(/^enough$/);
  await expect.poll(() => process.getActiveResourcesInfo()).not.toContain('ProcessWrap');
});

it.each([
  ['this WavPack file cannot be read: Lowdown has no decoder for that format', () => encoded('-f wv')],
  ['this Matroska file cannot be read: its sound is coded as "ac3"', () => fixture('late.ac3.mkv')],
])('names the format and ffmpeg where there is none: %s', async (message, make) => {
  const file = make();
  vi.stubEnv('PATH', '');
  await expect(readAudio(file)).rejects.toThrow(new RegExp(`^${message}.*With ffmpeg on the PATH`));
});

it('refuses a WebM of over two hours that states no length, before it decodes any of it', async () => {
  // Two minutes are stamped as if they were over two hours. To a pipe, ffmpeg writes no duration.
  const flags = '-v error -f lavfi -i sine=55:r=8000:d=122 -c:a libopus -b:a 6k -bsf:a setts=ts=TS*60 -f webm -';
  const progress = [];
  const reading = readAudio(execFileSync('ffmpeg', flags.split(' ')), { onProgress: (done) => progress.push(done) });
  await expect(reading).rejects.toThrow('longer than the limit');
  expect(progress).toEqual([]);
});
