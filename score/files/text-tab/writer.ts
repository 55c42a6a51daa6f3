// A piece as plain-text tab, to paste in a message. It is ASCII but for the user's words, and needs a font of even width.
import { inAscii } from '../../../music/pitch';
import { stringNames } from '../../../music/tunings';
import { groupBy } from '../../../util/arrays';
import { largest } from '../../../util/statistics';
import { type ChartBar, endingLabel, layOutChart } from '../../notation/chart';
import type { Bar } from '../../notation/sheet';
import type { Piece } from '../../piece';
import { unreachableNames } from '../missing-notes';
import { FRET_LEGEND, fretText } from './frets';
import { headingText, remarkOn, tuningLine } from './headings';
import { RHYTHM_LEGEND, TICKS_PER_CHARACTER, valuesIn, valueText } from './rhythm';
import { WORD_GAP, wordText } from './words';

/** A bar, or the beginning of one. */
interface Rows {
  /** Its texts and repeat marks, and its chords. */
  readonly words: readonly string[];
  /** From the highest. */
  readonly strings: readonly string[];
  readonly values: string;
}

/** A whole bar, whose rows are all as wide. */
interface Block extends Rows {
  readonly bar: number;
  readonly remark: string;
  readonly section: string;
}

const LINE_WIDTH = 72;

/** Where the next word of a row may begin. */
function roomAfter(words: string): number {
  return words ? words.length + WORD_GAP.length : 0;
}

/** Appends a column that is at least so wide. Words may run on over later notes, until others stand there. */
function extended({ words, strings, values }: Rows, column: Rows, least: number): Rows {
  const width = largest(
    [...column.strings, column.values].map(({ length }) => length),
    least,
  );
  const start = largest(
    words.map((row, i) => (column.words[i] ? roomAfter(row) - 1 : 0)),
    strings[0].length,
  );
  return {
    words: words.map((row, i) => (column.words[i] ? row.padEnd(start + 1) + column.words[i] : row)),
    strings: strings.map((row, i) => row.padEnd(start, '-') + column.strings[i].padEnd(width, '-')),
    values: values.padEnd(start) + column.values,
  };
}

function closed({ words: [texts, chords], strings, values }: Rows, { times = 0, ending }: ChartBar): Rows {
  const count = times > 2 && !ending ? `x${times}` : '';
  const marked = count ? texts.padEnd(Math.max(roomAfter(texts), strings[0].length - count.length)) + count : texts;
  const width = largest([marked, chords, ...strings].map(({ length }) => length));
  const end = times > 0 ? '-:|' : '-|';
  return {
    words: [marked, chords].map((row) => row.padEnd(width + end.length)),
    strings: strings.map((row) => row.padEnd(width, '-') + end),
    values: values.padEnd(width + end.length),
  };
}

function rowsOf(bar: ChartBar, stringCount: number): Rows {
  const { lines, texts, count, opensRepeat, ending } = bar;
  const struck = lines.flatMap(({ signs }) => signs).filter(({ isTiedBack }) => !isTiedBack);
  const signsAt = groupBy(struck, ({ start }) => start);
  let rows: Rows = {
    words: [ending?.opens ? endingLabel(ending) : '', ''],
    strings: new Array<string>(stringCount).fill(opensRepeat ? ':' : ''),
    values: '',
  };
  for (const value of valuesIn(bar)) {
    const [text, chord] = (['text', 'chord'] as const).map((kind) => {
      const typed = texts.find((each) => each.start === value.start && each.kind === kind);
      return typed ? wordText(kind, typed.text) : '';
    });
    const rest = count > 1 && value.start === 0 ? `(${count} bars rest)` : '';
    const strings = new Array<string>(stringCount).fill('');
    for (const { heads, isStaccato } of signsAt.get(value.start) ?? [])
      for (const head of heads)
        if (head.stop) strings[head.stop.string - 1] = fretText(head, head.stop.fret, isStaccato);
    const words = [[text, rest].filter(Boolean).join(WORD_GAP), chord];
    rows = extended(rows, { words, strings, values: valueText(value) }, Math.round(value.length / TICKS_PER_CHARACTER));
  }
  return closed(rows, bar);
}

/** A bar with a remark or a section's label begins a line, so that those stand over it. */
function breakLines(blocks: readonly Block[], room: number): Block[][] {
  const lines: Block[][] = [];
  let left = 0;
  for (const block of blocks) {
    const { length } = block.values;
    if (length > left || block.remark || block.section) {
      lines.push([]);
      left = room;
    }
    lines[lines.length - 1].push(block);
    left -= length;
  }
  return lines;
}

/** A paragraph that names the notes that have no fret, if there are any. */
function unreachableIn(bars: readonly Bar[]): string {
  const lines = bars.flatMap(({ bar, lines: voices }) => {
    const names = voices.flatMap(({ signs }) => signs).flatMap(unreachableNames);
    return names.length > 0 ? headingText(bar, names.join(' ')) : [];
  });
  return lines.length > 0 ? ['Left out, since the strings cannot reach them', ...lines].join('\n') : '';
}

export function writeTextTab(piece: Piece): string {
  const { title, instrument } = piece;
  if (instrument.strings.length === 0)
    throw new Error(`there is no tab for ${instrument.name}, which has no strings set`);
  const names = stringNames(instrument.strings).map(inAscii);
  const margin = largest(names.map(({ length }) => length));
  const labels = names.toReversed().map((name) => `${name.padEnd(margin)}|`);
  const { bars } = layOutChart(piece);
  const blocks = bars.map((bar): Block => ({
    bar: bar.bar,
    remark: remarkOn(bar, piece),
    section: bar.texts.find(({ kind }) => kind === 'section')?.text ?? '',
    ...rowsOf(bar, names.length),
  }));
  const systems = breakLines(blocks, LINE_WIDTH - margin - 1).map((line) => {
    const [{ bar, remark, section }] = line;
    const indented = (rowOf: (block: Block) => string): string =>
      (' '.repeat(margin + 1) + line.map(rowOf).join('')).trimEnd();
    const words = line[0].words.map((_, i) => indented((block) => block.words[i]));
    const staff = labels.map((label, i) => label + line.map(({ strings }) => strings[i]).join(''));
    const rows = [
      section && `[${section}]`,
      headingText(bar, remark),
      ...words,
      ...staff,
      indented(({ values }) => values),
    ];
    return rows.filter(Boolean).join('\n');
  });
  const frets = blocks.flatMap(({ strings }) => strings).join('');
  const legend = Object.entries(FRET_LEGEND).flatMap(([sign, meaning]) =>
    frets.includes(sign) ? `${sign.padEnd(2)} ${meaning}` : [],
  );
  const head = [title, tuningLine(instrument)].filter(Boolean).map((line) => line.replace(/\p{Cc}+/gu, ' '));
  const paragraphs = [head.join('\n'), ...systems, [...legend, RHYTHM_LEGEND].join('\n'), unreachableIn(bars)];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}
