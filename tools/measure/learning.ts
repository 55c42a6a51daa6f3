// What `learn` gains on soundfont instruments of kinds that the network bank was not trained on. It needs fluidsynth.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { INSTRUMENTS } from '../../music/instrument';
import { type Note, USUAL_VELOCITY } from '../../music/note';
import { readAudio } from '../../processor/audio-files/read-audio';
import { fitProfile } from '../../processor/profile-fitting/fit-profile';
import type { Take } from '../../processor/take/take';
import { transcribe } from '../../processor/take/transcribe';
import { writeScore } from '../../score/files/scores';
import { arrange } from '../../score/piece';
import { range } from '../../util/arrays';
import { rounded } from '../../util/math';
import { Random } from '../../util/random';
import { fMeasure } from '../corpus/take-score';
import { SOUNDFONT_FOLDER, SOUNDFONTS } from '../trainer/soundfont';

const PROGRAMS = { 'Church organ': 19, Accordion: 21, Vibraphone: 11, Marimba: 12, Clarinet: 71 };
const [LOWEST, HIGHEST] = [50, 84];
const PATH = '.cache/learning';

async function play(notes: readonly Note[], program: number): Promise<Take> {
  writeFileSync(
    `${PATH}.mid`,
    writeScore(arrange(notes, { instrument: { ...INSTRUMENTS.piano, program, voices: 1 }, bpm: 120 }), 'midi'),
  );
  execFileSync('fluidsynth', [
    '-niq',
    '-r',
    '24000',
    '-g',
    '0.5',
    '-F',
    `${PATH}.wav`,
    join(SOUNDFONT_FOLDER, SOUNDFONTS[0]),
    `${PATH}.mid`,
  ]);
  return readAudio(readFileSync(`${PATH}.wav`));
}

const random = new Random(1);
const scale = range(LOWEST, HIGHEST).map((pitch, i) => ({
  onset: 0.3 + 0.7 * i,
  offset: 0.85 + 0.7 * i,
  pitch,
  velocity: USUAL_VELOCITY,
}));
const chords = range(0, 59).flatMap((i) => {
  const root = random.integer(LOWEST, HIGHEST - 16);
  const shape = random.pick([[0], [0], [0, 4], [0, 9], [0, 4, 7], [0, 3, 7], [0, 7, 16], [0, 3, 8, 15]]);
  return shape.map((interval) => ({
    onset: 0.3 + 0.45 * i,
    offset: 0.68 + 0.45 * i,
    pitch: root + interval,
    velocity: random.integer(70, 105),
  }));
});

mkdirSync('.cache', { recursive: true });
const rows: Record<string, object> = {};
for (const [name, program] of Object.entries(PROGRAMS)) {
  const [scaleTake, piece] = [await play(scale, program), await play(chords, program)];
  const started = performance.now();
  const learned = await fitProfile(scaleTake, { from: LOWEST });
  const seconds = rounded((performance.now() - started) / 1000, 0);
  const score = async (instrument: typeof learned): Promise<number> =>
    rounded(fMeasure(chords, (await transcribe(piece, { instrument, polyphonic: true })).notes), 1);
  rows[name] = {
    notes: learned.highest - learned.lowest + 1,
    seconds,
    'F as piano': await score(INSTRUMENTS.piano),
    'F in its range': await score({ ...learned, learned: undefined }),
    'F learned': await score(learned),
  };
}
console.table(rows);
