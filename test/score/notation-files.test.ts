// Swing, changes of signature, tunings and chosen strings, through every format that has them.
import { readFileSync } from 'node:fs';
import { exporter, importer } from '@coderline/alphatab';
import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { writeMidi } from 'midi-file';
import { describe, expect, it } from 'vitest';
import { marksOf } from '../../music/techniques';
import { readGuitarPro, writeGuitarPro } from '../../score/files/guitar-pro';
import { pieceFrom } from '../../score/files/imported';
import { readAnyScore, readScore, writeAnyScore, writeScore } from '../../score/files/scores';
import { fingeringOf } from '../../score/fingering';
import { arrange } from '../../score/piece';
import { quantise, quantisedNotes } from '../../score/time/quantise';
import { damaged, isExplained } from '../support/fuzz';
import { line, musicXml, perform, xmlNote } from '../support/scores';
import { pitchesOf } from '../support/signals';

const opened = (name) => pieceFrom(readScore(readFileSync(`test/fixtures/${name}.json`)));
const piece = opened('export-1-notation');
const marked = opened('export-1-techniques');
const through = async (music, format, options) =>
  pieceFrom(await readAnyScore(await writeAnyScore(music, format, options)));
const written = (music) => quantise(music).map(({ played, start, end }) => [played.pitch, start, end]);
const stops = (music) => [...fingeringOf(music).stops.values()];
const text = (music, format) => new TextDecoder().decode(writeScore(music, format));
const CHANGES = {
  meter: { beats: 4, unit: 4 },
  meterChanges: [{ bar: 2, meter: { beats: 3, unit: 4 } }],
  key: { fifths: -3, mode: 'major' },
  keyChanges: [{ bar: 1, key: { fifths: 2, mode: 'minor' } }],
};

it('opens the saved export whole, and writes it again as it was', () => {
  expect(piece).toMatchObject({ ...CHANGES, swing: { unit: '1/8' }, instrument: { strings: [27, 32, 37, 42] } });
  // Its tab is not the one that would be chosen now, and is kept by binding each note to its string.
  const saved = JSON.parse(readFileSync('test/fixtures/export-1-notation.json', 'utf8'));
  expect(JSON.parse(text(piece, 'json'))).toEqual({
    ...saved,
    notes: saved.notes.map((row) => ({ ...row, isStringSet: true })),
  });
});

it('keeps only the user’s strings bound in an export whose tab is the one that it would choose', async () => {
  const chosen = piece.notes.map((note) => ({ ...note, string: note.pitch === 44 ? 3 : undefined }));
  const { notes } = await through({ ...piece, notes: chosen }, 'json');
  expect(notes.filter(({ string }) => string)).toMatchObject([{ pitch: 44, string: 3 }]);
});

it.each(['musicxml', 'gp', 'txt'])('brings the notation back from %s, and plays it swung', async (format) => {
  const back = await through(piece, format);
  expect(back).toMatchObject({ ...CHANGES, swing: piece.swing, instrument: { strings: piece.instrument.strings } });
  expect([written(back), stops(back)]).toEqual([written(piece), stops(piece)]);
  expect(back.tempo.map(({ bpm }) => bpm)).toEqual([100, 120]);
  expect(back.notes.map(({ onset }) => onset)).toEqual(
    quantisedNotes(piece).map(({ onset }) => expect.closeTo(onset, 4)),
  );
});

it.each([{}, { quantize: true }, { quantize: true, projectBpm: 110 }])(
  'brings it back from MIDI with %j',
  async (options) => {
    const back = await through(piece, 'midi', options);
    expect(back).toMatchObject({ ...CHANGES, swing: { unit: '1/8' } });
    expect(written(back)).toEqual(written(piece));
  },
);

it('reads short notes under a swing mark back as they were written', async () => {
  const notes = perform(line([0.25, -0.25, 0.25, -0.25, 3]), { held: 1, start: 0 });
  const short = arrange(notes, { bpm: 100, downbeat: 0, swing: '1/8' });
  expect(written(await through(short, 'musicxml')).map(([, ...span]) => span)).toEqual([
    [0, 24],
    [48, 72],
    [96, 384],
  ]);
});

it('drops the changes that an option overrules, and keeps the others with their music', () => {
  const file = readScore(writeScore(piece, 'musicxml'));
  const { meterChanges, keyChanges } = pieceFrom(file, { time: '2/4' });
  expect([meterChanges, keyChanges]).toMatchObject([undefined, [{ bar: 2 }]]);
  expect(pieceFrom(file, { key: 'G' }).keyChanges).toBeUndefined();
});

it('cuts a bar short where a MIDI file changes its time signature within it', () => {
  const signature = (deltaTime, numerator) => ({ deltaTime, type: 'timeSignature', numerator, denominator: 4 });
  const track = [
    signature(0, 4),
    { deltaTime: 0, type: 'noteOn', channel: 0, noteNumber: 33, velocity: 90 },
    signature(10 * 96, 3),
    { deltaTime: 288, type: 'noteOff', channel: 0, noteNumber: 33, velocity: 0 },
  ];
  const file = readScore(Uint8Array.from(writeMidi({ header: { format: 0, ticksPerBeat: 96 }, tracks: [track] })));
  expect(file.meterChanges.map(({ bar, meter }) => [bar, meter.beats])).toEqual([
    [2, 2],
    [3, 3],
  ]);
});

it.each([
  ['Swing', 1 / 3],
  ['Swing low, sweet chariot', 1 / 4],
])('plays the eighths of a MusicXML score that says "%s"', (words, second) => {
  const bar = `<attributes><divisions>2</divisions></attributes><direction><direction-type><words>${words}</words></direction-type></direction>`;
  const { notes } = pieceFrom(readScore(Buffer.from(musicXml({ Bass: [bar + xmlNote('A1', 1) + xmlNote('A1', 7)] }))));
  expect(notes[1].onset).toBeCloseTo(second, 5);
});

describe('Guitar Pro', () => {
  const fromTex = (tex) => new exporter.Gp7Exporter().export(importer.ScoreLoader.loadAlphaTex(tex));

  it('keeps a slide into a note', async () => {
    const slid = opened('export-1-slides-in');
    expect((await through(slid, 'gp')).notes.map(marksOf)).toEqual(slid.notes.map(marksOf));
  });

  it('keeps every technique', async () => {
    const marks = (music) => music.notes.map((note) => [note.pitch, marksOf(note)]);
    expect(marks(await through(marked, 'gp'))).toEqual(marks(marked));
  });

  it('keeps a pickup, a tie over the bar, and the voices of a piano', async () => {
    const voices = [line([1, 3, 2, 3], [72, 74, 76, 77], -1), line([4, 4], [48, 43])];
    const notes = voices.flatMap((each, voice) => perform(each, { start: 1 }).map((note) => ({ ...note, voice })));
    const music = arrange(notes, { instrument: 'piano', bpm: 100, downbeat: 1 });
    expect(written(await through(music, 'gp'))).toEqual(written(music));
  });

  it('keeps a title as text', async () => {
    const bytes = await writeGuitarPro({ ...piece, title: '<b>低 & ]]><Artist>' });
    expect(strFromU8(unzipSync(bytes)['Content/score.gpif']).match(/<Title>.*?\]\]>/)[0]).toContain('Artist');
    expect((await readGuitarPro(bytes)).title).toBe('<b>低 & ]] ><Artist>');
  });

  it('plays out repeats and endings, and finds the bass among the tracks', async () => {
    const file = await readGuitarPro(
      fromTex(String.raw`\track "Lead" \tuning (E4 B3 G3 D3 A2 E2) \ro 0.1.1 | \ae 1 \rc 2 1.1.1 | \ae 2 2.1.1
        \track "Low" \instrument 33 \tuning (G2 D2 A1 D1) 0.4.1 | 3.4.1 | 5.3.1`),
    );
    const { notes, instrument } = pieceFrom(file, { part: 'bass' });
    expect([pitchesOf(notes), instrument.strings]).toEqual([
      [26, 29, 26, 38],
      [26, 33, 38, 43],
    ]);
    expect(notes.at(-1).string).toBe(3);
  });

  it('refuses repeats without end, and says which reader to use', async () => {
    await expect(readGuitarPro(fromTex(String.raw`\ro 0.1.1 | 0.1.1 | \rc 19000 0.1.1`))).rejects.toThrow(
      'limit of 20,000 bars',
    );
    const bytes = await writeGuitarPro(piece);
    expect(() => readScore(bytes)).toThrow('readGuitarPro');
    await expect(readGuitarPro(Buffer.from('\x18FICHIER GUITAR PRO v5.00'))).rejects.toThrow('damaged');
  });

  it('reads or explains any damaged file', async () => {
    const check = (bytes) =>
      readAnyScore(bytes).then(pieceFrom, (error) => expect(isExplained(error), error.stack).toBe(true));
    await fc.assert(
      fc.asyncProperty(damaged(await writeGuitarPro(piece)), async (bytes) => void (await check(bytes))),
      { seed: 5, numRuns: 40 },
    );
  });
});

describe('text tab', () => {
  it('has the frets with their techniques, and explains the signs that it uses', () => {
    expect(text(marked, 'txt').split('\n').slice(0, 12)).toEqual([
      'Marks',
      'Bass, tuned E A D G',
      '',
      'Bar 1: 120 bpm, 4/4, C major',
      'G|-------------------------|-------------------------|',
      'D|-------------------------|-------x-----7b9r7-9b9+/-|',
      'A|-5----h7----p5~----3-----|/10\\---------------------|',
      'E|-------------------------|-------------------------|',
      '   Q     Q     Q     Q       Q     Q     Q     Q',
      '',
      'h  hammer-on',
      'p  pull-off',
    ]);
  });

  it('names the strings and each change, in lines that fit a message', () => {
    const lines = text(piece, 'txt').split('\n');
    expect(lines.filter((row) => /^Ba/.test(row))).toEqual([
      'Bass, tuned Eb Ab Db Gb',
      'Bar 1: 100 bpm, 4/4, Eb major, swing',
      'Bar 2: B minor',
      'Bar 3: 120 bpm, 3/4',
    ]);
    expect(lines.filter(({ length }) => length > 72)).toEqual([]);
  });

  it('is refused for an instrument with no strings', () =>
    expect(() => text(arrange([], { instrument: 'piano' }), 'txt')).toThrow('no tab for Piano'));
});
