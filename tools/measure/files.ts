// The time that each reader and writer takes at one and at ten times a size, which shows any that is not linear.
// See docs/figures.md.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { MOST_NOTES } from '../../music/limits';
import type { Note } from '../../music/note';
import type { Milliseconds, Seconds } from '../../music/units';
import { readState, writeState } from '../../plugin/state';
import { readAudio } from '../../processor/audio-files/read-audio';
import { draftOf } from '../../score/draft';
import { FORMAT_NAMES, FORMATS } from '../../score/files/formats';
import { pieceFrom } from '../../score/files/imported';
import { writeNoteList } from '../../score/files/note-list/writer';
import { missingFrom, readAnyScore, writeAnyScore } from '../../score/files/scores';
import { arrange, type Piece } from '../../score/piece';
import { UNPLACED } from '../../score/placement';
import { range } from '../../util/arrays';
import { rounded } from '../../util/math';
import { Random } from '../../util/random';
import { messageOf } from '../../util/text';

const SCALES = [1, 10];
const AUDIO: Seconds = 30;
/** Each is made by ffmpeg, with that codec. */
const AUDIO_FORMATS = {
  wav: 'pcm_s24le',
  aiff: 'pcm_s16be',
  caf: 'alac',
  flac: 'flac',
  mp3: 'libmp3lame',
  aac: 'aac',
  m4a: 'aac',
  ogg: 'libvorbis',
  webm: 'libopus',
};

const { values } = parseArgs({ options: { notes: { type: 'string', default: '2000' } } });
const times = new Map<string, (Milliseconds | string)[]>();

/** A refusal is shown in place of the time. */
async function timed<Result>(name: string, work: () => Promise<Result> | Result): Promise<Result | undefined> {
  const [start, row] = [performance.now(), times.get(name) ?? []];
  times.set(name, row);
  try {
    const result = await work();
    row.push(Math.round(performance.now() - start));
    return result;
  } catch (error) {
    row.push(messageOf(error));
    return undefined;
  }
}

/** Sixteenths, or faster where that would last more than the longest take. */
function pieceOf(count: number): Piece {
  const [random, step] = [new Random(1), Math.min(0.125, 7000 / count)];
  const notes = range(0, count - 1).map((i): Note => {
    const onset = step * (i + random.between(0, 0.05));
    return { onset, offset: onset + 0.9 * step, pitch: Math.round(random.between(28, 52)), velocity: 90 };
  });
  return arrange(notes, { bpm: 15 / Math.max(step, 0.0625), downbeat: 0, swing: 'off' });
}

async function measureScores(piece: Piece, formats = FORMAT_NAMES, suffix: string = ''): Promise<void> {
  for (const format of formats) {
    const fresh = { ...piece };
    const write = (): Promise<Uint8Array> => (missingFrom(fresh, format), writeAnyScore(fresh, format));
    const bytes = await timed(`write ${format}${suffix}`, write);
    if (bytes && FORMATS[format].read)
      await timed(`read ${format}${suffix}`, async () => pieceFrom(await readAnyScore(bytes)));
  }
}

await measureScores(pieceOf(200));
times.clear();
for (const scale of SCALES) {
  const piece = pieceOf(scale * Number(values.notes));
  await measureScores(piece);
  await timed('write note list', () => writeNoteList(piece.notes));
  const take = draftOf(piece, { placement: UNPLACED, isTempoSet: true, isKeySet: true });
  const state = await timed('write state', () => writeState({ settings: {}, takeOptions: {}, take }));
  await timed('read state', () => readState(state));
  await measureScores(pieceOf((scale * MOST_NOTES) / 10), ['midi'], ', up to the limit');
}

const folder = mkdtempSync(join(tmpdir(), 'lowdown-'));
for (const [extension, codec] of Object.entries(AUDIO_FORMATS)) {
  for (const scale of SCALES) {
    const path = join(folder, `${scale}.${extension}`);
    const { status } = spawnSync('ffmpeg', [
      '-f',
      'lavfi',
      '-i',
      `sine=55:r=48000:d=${scale * AUDIO}`,
      '-c:a',
      codec,
      path,
    ]);
    if (status !== 0) throw new Error(`ffmpeg is needed, with the codec ${codec}`);
    await timed(`read ${extension}`, () => readAudio(readFileSync(path)));
  }
}
rmSync(folder, { recursive: true });

console.log(`Milliseconds for ${values.notes} notes or ${AUDIO} s of audio, and for ten times that.`);
console.table(
  Object.fromEntries(
    [...times].map(([name, [small, large]]) => [
      name,
      { '× 1': small, '× 10': large, ratio: rounded(Number(large) / Number(small), 1) },
    ]),
  ),
);
