// Text tab, read back: Lowdown's own, and what people type.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { marksOf } from '../../music/techniques';
import { pieceFrom } from '../../score/files/imported';
import { isScore, readScore, writeScore } from '../../score/files/scores';
import { fingeringOf } from '../../score/fingering';
import { arrange } from '../../score/piece';
import { tidied } from '../../score/texts';
import { quantise } from '../../score/time/quantise';
import { decodeText, encodeText } from '../../util/text';
import { damaged, isExplained } from '../support/fuzz';
import { line, musicXml, perform, xmlNote } from '../support/scores';

const EXACT = { bpm: 120, downbeat: 2, time: '4/4', key: 'C', swing: 'off', style: { exactLengths: true } };
const pieceOf = (rows, options) => arrange(perform(rows, { bpm: 120, start: 2, held: 1 }), { ...EXACT, ...options });
const reopened = (piece) => {
  const file = readScore(writeScore(piece, 'txt'));
  expect(file.warnings).toBeUndefined();
  return pieceFrom(file);
};
const written = (piece) => quantise(piece).map(({ played, start, end }) => [played.pitch, start, end]);
const stops = (piece) => [...fingeringOf(piece).stops.values()];

describe('a tab that Lowdown wrote', () => {
  const beat = fc.constantFrom(
    [1],
    [-1],
    [2],
    [0.5, 0.5],
    [-0.5, 0.5],
    [0.75, 0.25],
    [0.5, 1, 0.5],
    [0.25, -0.25, 0.25, 0.25],
    [1 / 3, 1 / 3, 1 / 3],
    [2 / 3, 1 / 3],
  );

  it('has its rhythm, rests, ties, pickup and frets', () =>
    fc.assert(
      fc.property(
        fc.array(beat, { maxLength: 12 }),
        fc.array(fc.integer({ min: 28, max: 67 }), { minLength: 1, maxLength: 7 }),
        fc.constantFrom('4/4', '3/4', '5/4'),
        fc.constantFrom(0, -1),
        (beats, pitches, time, from) => {
          const piece = pieceOf(line([1, ...beats.flat(), 1], pitches, from), { time });
          const back = reopened(piece);
          expect([written(back), stops(back), back.meter]).toEqual([written(piece), stops(piece), piece.meter]);
        },
      ),
      { seed: 1, numRuns: 60 },
    ));

  it('has its techniques, and tells a slide into a note from a slide between two', () => {
    const saved = pieceFrom(readScore(readFileSync('test/fixtures/export-1-techniques.json')));
    const marks = ({ notes }) => notes.map((note) => marksOf({ ...note, doubtful: false }));
    expect(marks(reopened(saved))).toEqual(marks(saved));
    const piece = pieceOf(line([1, 1, 1, 1], [29, 31, 29, 31]));
    const slides = [{ slideOff: 'up' }, { slideIn: 'up' }, { staccato: true }, { slideIn: 'down' }];
    expect(marks(reopened({ ...piece, notes: piece.notes.map((note, i) => ({ ...note, ...slides[i] })) }))).toEqual(
      slides,
    );
  });

  it.each([
    { tuning: 'drop-a' },
    { tuning: 'tenor' },
    { tuning: '6-string' },
    { tuning: 'F#0 B0 E1 A1' },
    { tuning: 'C2 G2 D3' },
    { instrument: 'guitar' },
  ])('has the strings of %o', (options) => {
    const piece = pieceOf(line([1, 1], [50, 52]), options);
    expect(reopened(piece).instrument).toEqual(piece.instrument);
  });

  it('has a tempo that changes within a bar', () => {
    const tempo = [
      { time: 0, position: 0, bpm: 120 },
      { time: 3, position: 6, bpm: 60 },
    ];
    const notes = [0, 2, 3, 5, 9].map((onset) => ({ onset, offset: onset + 1, pitch: 33, velocity: 90 }));
    expect(reopened({ ...pieceOf([]), notes, tempo }).tempo).toEqual(tempo);
  });

  const TRICKS = [
    'Am7',
    'Am G',
    '(C)',
    'x3',
    '2.',
    '(4 bars rest)',
    '[A]',
    'Bar 2: 60 bpm',
    'E|---|',
    'Q Q',
    '"so"',
    'Chord: C',
    'Verse:',
    'A, tuned E A',
    '{',
    '<b>',
    '夜 🎸',
  ];

  it('keeps any words as they were typed, whatever they look like', () => {
    const words = fc.oneof(fc.constantFrom(...TRICKS), fc.string({ minLength: 1 }));
    const text = fc.record({
      time: fc.nat(15).map((eighth) => 2 + eighth / 4),
      kind: fc.constantFrom('chord', 'text'),
      text: words,
    });
    const texts = fc.uniqueArray(text, { maxLength: 5, selector: ({ time, kind }) => time + kind });
    const notes = pieceOf(line([1, 1, 2, -1, 3]));
    fc.assert(
      fc.property(texts, words, fc.constantFrom('', ...TRICKS), (typed, section, title) => {
        const piece = { ...notes, title, texts: tidied([{ time: 2, kind: 'section', text: section }, ...typed]) };
        const back = reopened(piece);
        expect([back.title, written(back)]).toEqual([title, written(piece)]);
        expect(back.texts).toEqual(piece.texts?.map((each) => ({ ...each, time: each.time - 2 })));
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it('is read by its spacing where an edit has left the values behind', () => {
    const tab = decodeText(writeScore(pieceOf(line([2, 2, 4], [28, 29, 30])), 'txt'));
    const { parts, warnings } = readScore(encodeText(tab.replace('-0-----------1', '-0-----3-----1')));
    expect(parts[0].notes.map(({ onset, pitch }) => [onset, pitch])).toEqual([
      [0, 28],
      [0.5, 31],
      [1, 29],
      [2, 30],
    ]);
    expect(warnings).toEqual(['its rhythm is guessed from the spacing where it has no note values (from bar 1)']);
  });

  it('is read or refused with a reason when it is damaged', () => {
    const piece = {
      ...pieceOf(line([1, 1, 2, 1, 1, 2, 1, 1, 2, -8, 4], [33, 45, 52]), { style: { repeatSigns: true } }),
      texts: [{ time: 2, kind: 'chord', text: 'A' }],
    };
    fc.assert(
      fc.property(damaged(writeScore(piece, 'txt')), (bytes) => {
        try {
          pieceFrom(readScore(bytes));
        } catch (error) {
          expect(isExplained(error), error.stack).toBe(true);
        }
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});

describe('a tab that was typed', () => {
  const TYPED = [
    '[Intro]',
    'Title: Riff',
    'Tempo: 60',
    'Play it with a pick - it helps.',
    '',
    '  Dm      F C',
    'G|----------------|----------------|',
    'D|--------3-5-----|--------12------|  x2',
    'A|----5h7---------|10--------------|',
    'D|0-0-------------|------------x---|',
  ].join('\n');
  const ONCE = [
    [0, 26],
    [0.5, 26],
    [1, 38],
    [1.5, 40],
    [2, 41],
    [2.5, 43],
    [4, 43],
    [6, 50],
    [7, 26],
  ];

  it.each([
    ['as it is', encodeText(TYPED)],
    ['with Windows line ends and a byte-order mark', encodeText(`\uFEFF${TYPED.replaceAll('\n', '\r\n')}`)],
    ['in UTF-16', Buffer.from(`\uFEFF${TYPED}`, 'utf16le')],
    ['with dashes and no-break spaces', encodeText(TYPED.replaceAll('-', '–').replaceAll(' ', '\u00a0'))],
    ['indented', encodeText(TYPED.replace(/^/gm, '\t'))],
    ['with small string names', encodeText(TYPED.replace(/^\w\|/gm, (name) => name.toLowerCase()))],
  ])('opens %s', (_, bytes) => {
    const { title, instrument, notes, texts } = pieceFrom(readScore(bytes));
    expect([title, instrument.name, instrument.strings]).toEqual(['Riff', 'Bass', [26, 33, 38, 43]]);
    expect(notes.map(({ onset, pitch }) => [onset, pitch])).toEqual([
      ...ONCE,
      ...ONCE.map(([at, pitch]) => [at + 8, pitch]),
    ]);
    expect([notes[3].technique, notes[8].dead]).toEqual(['hammer', true]);
    expect(texts.map(({ time, text }) => `${time} ${text}`).join()).toBe('0 Intro,0 Dm,2 F,2.5 C,8 Dm,10 F,10.5 C');
  });

  it('keeps every note of a long line that has no bar lines and no names', () => {
    const rows = ['', '', '', '-0-1-2-3-4'.repeat(5)].map((row) => `|${row.padEnd(52, '-')}`);
    const { notes } = pieceFrom(readScore(encodeText(rows.join('\n'))));
    expect(notes.map(({ pitch }) => pitch - 28).join('')).toBe('01234'.repeat(5));
    expect(new Set(notes.map(({ onset }) => onset)).size).toBe(25);
  });

  it('says which lines it leaves out', () => {
    const guitar = [...'eBGDAE'].map((name) => `${name}|--0--|`).join('\n');
    expect(readScore(encodeText(`${TYPED}\n\n${guitar}`)).warnings).toContain(
      'its lines that have not 4 strings are left out',
    );
  });

  it('is not found in a table, in the comment of a score, or in the tag of an MP3', () => {
    const table = '| a | b |\n|---|---|\n| 1 | 2 |\n';
    expect([table, `ID3\x03\0\0\0\0\x01\0USLT\n${TYPED}\n`].map((text) => isScore(encodeText(text)))).toEqual([
      false,
      false,
    ]);
    const score = musicXml({ Bass: [xmlNote('A2')] }).replace(
      '<work>',
      `<!--\n${TYPED.replaceAll('--', '-=')}\n--><work>`,
    );
    expect(readScore(encodeText(score)).title).toBe('Tune');
  });
});
