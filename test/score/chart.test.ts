// A chart: its lengths, its frets, its form and its words, on the page and through files.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readState } from '../../plugin/state';
import { pieceFrom } from '../../score/files/imported';
import { readAnyScore, writeAnyScore, writeScore } from '../../score/files/scores';
import { fingeringOf } from '../../score/fingering';
import { layOutChart } from '../../score/notation/chart';
import { layOutSheet } from '../../score/notation/sheet';
import { arrange } from '../../score/piece';
import { writeTakeState } from '../../score/stored/draft-writer';
import { nextTextTime, textAt, withText } from '../../score/text-edits';
import { tidied } from '../../score/texts';
import { rounded } from '../../util/math';
import { decodeText } from '../../util/text';
import { line, perform } from '../support/scores';
import { draftOf } from '../support/takes';

/** At 120 beats a minute, a bar lasts two seconds. A row is `[position, length, pitch]`, and is held for its length. */
const pieceOf = (rows, options, held = 0.97) =>
  arrange(perform(rows, { bpm: 120, start: 0, held }), {
    bpm: 120,
    downbeat: 0,
    time: '4/4',
    key: 'C',
    swing: 'off',
    ...options,
  });
const BARS = {
  A: line([1, 1, 1, 1], [33, 33, 36, 38]),
  B: line([2, 1, 1], [31, 38, 43]),
  C: line([1.5, 0.5, 2], [29, 36, 41]),
  D: line([4], [28]),
  _: [],
};
const song = (form, bars = BARS) =>
  [...form].flatMap((name, i) => bars[name].map(([at, ...rest]) => [at + 4 * i, ...rest]));
const reopened = async (piece, format) => {
  const file = await readAnyScore(await writeAnyScore(piece, format));
  expect(file.warnings ?? []).toEqual([]);
  return pieceFrom(file);
};

describe('lengths', () => {
  const nameOf = ({ heads, denominator, isDotted, isTiedOn, isStaccato }) =>
    `${heads.length ? '' : 'r'}${denominator}${isDotted ? '.' : ''}${isTiedOn ? '~' : ''}${isStaccato ? "'" : ''}`;
  const valuesOf = (piece) => layOutSheet(piece).bars.map(({ lines }) => lines[0].signs.map(nameOf).join(' '));
  const SHORT = [
    [0, 0.2],
    [0.5, 0.2],
    [1, 0.3],
    [1.5, 0.3],
    [2, 0.25],
    [3, 0.2],
  ];

  it.each([
    ['a dot for a really short note, and none for one that is let go a little early', SHORT, "8' 8' 8 8 4' 8' r8"],
    [
      'a rest where the player rests',
      [
        [0, 1],
        [2, 0.5],
        [3.5, 0.5],
      ],
      '4 r4 8 r8 r8 8',
    ],
    [
      'a rest on the beat, in place of a tie from a short note',
      [
        [0.5, 0.2],
        [1.25, 0.25],
        [1.5, 2.5],
      ],
      "r8 8' r16 16 8~ 2",
    ],
  ])('have %s', (_, rows, values) => expect(valuesOf(pieceOf(rows))).toEqual([values]));

  it('are as played if that is chosen, and in MIDI', async () => {
    expect(valuesOf(pieceOf(SHORT.slice(0, 2), { style: { exactLengths: true }, grid: '1/16' }))[0]).not.toContain("'");
    const { notes } = await reopened(pieceOf(SHORT), 'midi');
    expect(notes.map(({ onset, offset }) => rounded(2 * (offset - onset), 1))).toEqual([0.2, 0.2, 0.3, 0.3, 0.2, 0.2]);
  });

  it('are the same in each repeat of a bar', () => {
    const bars = {
      a: [
        [0, 1.35],
        [2, 2],
      ],
      b: [
        [0, 1.8],
        [2, 2],
      ],
    };
    expect(valuesOf(pieceOf(song('a', bars)))).toEqual(['4. r8 2']);
    expect(valuesOf(pieceOf(song('bab', bars)))).toEqual(['2 2', '2 2', '2 2']);
  });

  it.each(['musicxml', 'gp', 'txt'])(
    'come back from %s with their dots, which halve a note in MIDI',
    async (format) => {
      const piece = await reopened(pieceOf(SHORT), format);
      expect(valuesOf(piece)).toEqual(valuesOf(pieceOf(SHORT)));
      const { notes } = await reopened(piece, 'midi');
      expect(notes.map(({ onset, offset }) => rounded(2 * (offset - onset), 2))).toEqual([
        0.25, 0.25, 0.5, 0.5, 0.5, 0.25,
      ]);
    },
  );
});

describe('frets', () => {
  const tabOf = (piece) => [...fingeringOf(piece).stops.values()].map(({ string, fret }) => `${string}/${fret}`);
  const quarters = (pitches) =>
    line(
      pitches.map(() => 1),
      pitches,
    );
  const inBars = (tab) => Array.from({ length: tab.length / 4 }, (_, i) => tab.slice(4 * i, 4 * i + 4).join(' '));
  const pitches = fc.array(fc.integer({ min: 28, max: 57 }), { minLength: 4, maxLength: 4 });

  it('are the same in equal bars, and an edit changes none in another bar', () =>
    fc.assert(
      fc.property(pitches, pitches, pitches, pitches, (riff, first, second, edited) => {
        const [before, after] = [first, edited].map((fill) =>
          inBars(tabOf(pieceOf(quarters([...riff, ...fill, ...riff, ...second, ...riff])))),
        );
        expect([before[2], before[4]]).toEqual([before[0], before[0]]);
        expect(after.with(1, '')).toEqual(before.with(1, ''));
      }),
      { seed: 1, numRuns: 30 },
    ));

  it('are the same in a bar that is slid into and in its repeat, which the slide’s string suits too', () => {
    const piece = pieceOf(quarters([28, 28, 28, 31, 38, 38, 38, 38, 33, 33, 33, 33, 38, 38, 38, 38]));
    const tab = inBars(tabOf({ ...piece, notes: piece.notes.with(4, { ...piece.notes[4], technique: 'slide' }) }));
    expect([tab[0], tab[1], tab[3]]).toEqual(['4/0 4/0 4/0 4/3', '4/10 4/10 4/10 4/10', '4/10 4/10 4/10 4/10']);
  });

  it('do not jump on one pitch', () => {
    const piece = pieceOf(quarters([40, 40, 40, 29]));
    expect(
      new Set(tabOf({ ...piece, notes: piece.notes.with(0, { ...piece.notes[0], slideIn: 'up' }) }).slice(0, 3)).size,
    ).toBe(1);
  });

  it('avoid open strings where another has the note, and stay in position', () => {
    expect(tabOf(pieceOf(quarters([28, 33, 38, 43]), { style: { avoidOpenStrings: true } }))).toEqual([
      '4/0',
      '4/5',
      '3/5',
      '2/5',
    ]);
    const rows = quarters([50, 52, 53, 52, 50, 52, 53, 50, 40, 42, 45, 47]);
    expect(tabOf(pieceOf(rows)).slice(8)).toEqual(['2/2', '2/4', '1/2', '1/4']);
    expect(tabOf(pieceOf(rows, { style: { stayInPosition: true } })).slice(8)).toEqual(['3/7', '3/9', '2/7', '2/9']);
  });
});

describe('form', () => {
  const style = { repeatSigns: true };
  const formOf = (piece, form) =>
    layOutChart(piece)
      .bars.map(({ bar, count, opensRepeat, times, ending }) =>
        [
          opensRepeat && '|:',
          ending?.opens && `[${ending.passes}]`,
          form[bar],
          count > 1 && count,
          times && `:|${times}`,
        ]
          .filter(Boolean)
          .join(''),
      )
      .join(' ');

  it.each([
    ['ABCDABCDABCD', '|:A B C D:|3'],
    ['ABABABAC', '|:A [1,2,3]B:|4 [4]C'],
    ['DABCAABCB', 'D |:A B C [1]A:|2 [2]B'],
    ['AAB', 'A A B'],
    ['A___B_C', 'A _3 B _ C'],
    ['AB__AB__C', '|:A B _2:|2 C'],
  ])('of %s is %s', (form, written) => expect(formOf(pieceOf(song(form), { style }), form)).toBe(written));

  it('has repeat signs only if they are chosen, and none around a new section', () => {
    expect(formOf(pieceOf(song('ABAB')), 'ABAB')).toBe('A B A B');
    const texts = [{ time: 8, kind: 'section', text: 'Chorus' }];
    expect(formOf({ ...pieceOf(song('ABABABAB'), { style }), texts }, 'ABABABAB')).toBe('|:A B:|2 |:A B:|2');
  });

  it.each(['musicxml', 'gp', 'txt'])('is played out from %s as it was played', async (format) => {
    const phrase = fc.tuple(
      fc.stringMatching(/^[ABC_]{1,4}$/),
      fc.integer({ min: 1, max: 3 }),
      fc.constantFrom('', 'C', 'D'),
    );
    const formFrom = (phrases) =>
      `${phrases.map(([bars, times, end]) => bars.repeat(times) + (end && bars.slice(0, -1) + end)).join('')}D`;
    const timesOf = ({ notes }) => notes.map(({ onset, pitch }) => [rounded(onset, 2), pitch]);
    await fc.assert(
      fc.asyncProperty(fc.array(phrase, { minLength: 1, maxLength: 3 }).map(formFrom), async (form) => {
        const piece = pieceOf(song(form), { style });
        expect(timesOf(await reopened(piece, format))).toEqual(timesOf(piece));
      }),
      { seed: 1, numRuns: 25 },
    );
  });
});

describe('words', () => {
  const texts = tidied([
    { time: 0, kind: 'section', text: 'A' },
    { time: 0, kind: 'chord', text: 'Am7' },
    { time: 1, kind: 'chord', text: 'Bb13(#11)/F#' },
    { time: 2, kind: 'text', text: 'Swing' },
    { time: 2, kind: 'chord', text: 'N.C.' },
    { time: 4, kind: 'section', text: 'Куплет <b> & "1"' },
    { time: 5.25, kind: 'chord', text: '<&">' },
    { time: 6.5, kind: 'text', text: 'rit. [2nd time]' },
  ]);
  const piece = { ...pieceOf(song('ABD_')), texts };

  it.each(['musicxml', 'gp', 'txt', 'midi', 'json'])(
    'come back from %s as they were typed, and change no note',
    async (format) => {
      const back = await reopened(piece, format);
      expect(back.texts).toEqual(texts.map((text) => ({ ...text, time: expect.closeTo(text.time) })));
      expect([back.notes.length, back.swing]).toEqual([piece.notes.length, undefined]);
    },
  );

  it.each(['export-1-chart', 'state-3-chart'])('are in the saved %s, with its style and its staccato', async (name) => {
    const saved = pieceFrom(await readAnyScore(readFileSync(`test/fixtures/${name}.json`)));
    expect(saved.texts).toEqual([
      { time: 0, kind: 'section', text: 'Verse' },
      { time: 0, kind: 'chord', text: 'Am7' },
      { time: 1, kind: 'text', text: 'let ring' },
    ]);
    expect(saved.style).toEqual({
      exactLengths: true,
      repeatSigns: true,
      stayInPosition: true,
      avoidOpenStrings: true,
    });
    expect(saved.notes.map(({ staccato }) => staccato)).toEqual([true, undefined]);
  });

  it('are kept in the state', () => {
    const state = JSON.parse(writeTakeState(draftOf([], { piece: { texts } })));
    expect(readState(state)).toMatchObject({ state: { take: { piece: { texts } } }, problems: [] });
  });

  it('stand over their frets in a text tab, with its form', () => {
    const chart = { ...pieceOf(song('ABABAC__D'), { style: { repeatSigns: true } }), texts: texts.slice(0, 2) };
    expect(decodeText(writeScore(chart, 'txt')).split('\n\n')[1].split('\n')).toEqual([
      '[A]',
      'Bar 1: 120 bpm, 4/4, C major',
      '                             1, 2.',
      '    Am7',
      'G|:-------------------------|-------------------0-----:|',
      'D|:-------------------0-----|-------------0-----------:|',
      'A|:-0-----0-----3-----------|-------------------------:|',
      'E|:-------------------------|-3-----------------------:|',
      '    Q     Q     Q     Q       H           Q     Q',
    ]);
    expect(decodeText(writeScore(chart, 'txt'))).toMatch(/^ +3\. +\(2 bars rest\)$/m);
  });

  it('replace those of their kind and place, and an empty one takes them out', () => {
    const typed = (text) => ({ ...piece, texts: tidied(withText(piece, { time: 1.03, kind: 'chord', text })) });
    expect([textAt(typed('C'), 1, 'chord'), textAt(typed(''), 1, 'chord'), typed('').texts.length]).toEqual([
      'C',
      '',
      7,
    ]);
    expect([0, 1, 2].map((time) => nextTextTime(piece, time, 'chord'))).toEqual([1, 2, 4]);
  });
});
