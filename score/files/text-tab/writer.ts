// A piece as plain-text tab, to paste in a message. It is ASCII but for the user's words, and needs a font of even width.
import { inAscii } from '../../../music/pitch';
import { stringNames } from '../../../music/tunings';
import { groupBy } from '../../../util/arrays';
import { largest } from '../../../util/statistics';
import { keyInBar } from '../../changes';
import { type ChartBar, endingLabel, layOutChart } from '../../notation/chart';
import { keyName } from '../../notation/key';
import type { Bar, Head, Sign } from '../../notation/sheet';
import type { Piece } from '../../piece';
import type { TextKind } from '../../texts';
import { barTicks, meterName, type Ticks } from '../../time/meter';
import { swingName } from '../../time/swing';
import { unreachableNames } from '../missing-notes';

/** A bar, as a row of text for each string from the highest. */
interface Block {
  readonly number: number;
  readonly remark: string;
  readonly section: string;
  /** Its texts and repeat marks, and its chords. Each row is as wide as the others. */
  readonly words: readonly string[];
  readonly rows: readonly string[];
}

const LINE_WIDTH = 72;
const WORD_ROWS = 2;
/** A quarter note is six characters wide, unless its frets need more. */
const TICKS_PER_CHARACTER: Ticks = 16;
const LEGEND = {
  h: 'hammer-on',
  p: 'pull-off',
  '/': 'slide up',
  '\\': 'slide down',
  b: 'bend, to sound as the fret after it',
  r: 'release',
  '~': 'vibrato',
  x: 'dead note',
  '.': 'staccato',
  '+': 'a quarter tone more',
};

const SLIDES = { up: '/', down: '\\' };

function leadInOf({ reachedBy, played }: Head): string {
  if (played.slideIn) return SLIDES[played.slideIn];
  if (reachedBy?.technique === 'slide') return reachedBy.note.pitch < played.pitch ? SLIDES.up : SLIDES.down;
  return reachedBy ? reachedBy.technique[0] : '-';
}

/** A head's fret with its marks. The first character stands before the note's place. */
function textOf(head: Head, fret: number): string {
  const { dead, bend, bendRelease, vibrato, slideOff } = head.played;
  const bent = bend ? `b${fret + Math.floor(bend)}${bend % 1 > 0 ? '+' : ''}${bendRelease ? `r${fret}` : ''}` : '';
  return `${leadInOf(head)}${dead ? 'x' : fret}${bent}${vibrato ? '~' : ''}${slideOff ? SLIDES[slideOff] : ''}`;
}

/** Appends a column to each row, all as wide as the widest. The last rows are the strings. */
function extended(rows: readonly string[], cells: readonly string[], least: number): string[] {
  const width = largest(
    cells.slice(WORD_ROWS).map(({ length }) => length),
    least,
  );
  const reached = rows[WORD_ROWS].length;
  // Words may run on over later notes, until others stand there.
  const start = largest(
    rows.map((row, i) => (i < WORD_ROWS && cells[i] && row ? row.length : 0)),
    reached,
  );
  return rows.map((row, i) =>
    i >= WORD_ROWS
      ? row.padEnd(start, '-') + cells[i].padEnd(width, '-')
      : cells[i]
        ? `${row.padEnd(start)} ${cells[i]}`
        : row,
  );
}

function rowsOf(bar: ChartBar, strings: number): Pick<Block, 'words' | 'rows'> {
  const { lines, skipped, meter, texts, count, opensRepeat, times = 0, ending } = bar;
  const struck = lines.flatMap(({ signs }) => signs).filter(({ heads, isTiedBack }) => heads.length > 0 && !isTiedBack);
  const signsAt: ReadonlyMap<Ticks, Sign[]> = groupBy(struck, ({ start }) => start);
  const moments = [...new Set([skipped, ...signsAt.keys(), ...texts.map(({ start }) => start)])].sort((a, b) => a - b);
  const opening = [
    ending?.opens ? endingLabel(ending) : '',
    '',
    ...new Array<string>(strings).fill(opensRepeat ? ':' : ''),
  ];
  let rows = opening;
  moments.forEach((start, i) => {
    const wordsOf = (wanted: TextKind): string =>
      texts.find((each) => each.start === start && each.kind === wanted)?.text ?? '';
    const remark = [count > 1 && `(${count} bars rest)`, wordsOf('text')].filter(Boolean).join(' ');
    const cells = [remark, wordsOf('chord'), ...new Array<string>(strings).fill('')];
    for (const { heads, isStaccato } of signsAt.get(start) ?? [])
      for (const head of heads)
        if (head.stop) cells[WORD_ROWS + head.stop.string - 1] = textOf(head, head.stop.fret) + (isStaccato ? '.' : '');
    rows = extended(rows, cells, Math.round(((moments.at(i + 1) ?? barTicks(meter)) - start) / TICKS_PER_CHARACTER));
  });
  const closing = times > 2 && !ending ? `x${times}` : '';
  const width = largest(rows.map(({ length }, i) => length + (i === 0 ? closing.length : 0)));
  const end = times > 0 ? '-:|' : '-|';
  return {
    words: [rows[0].padEnd(width + end.length - closing.length) + closing, rows[1].padEnd(width + end.length)],
    rows: rows.slice(WORD_ROWS).map((row) => row.padEnd(width, '-') + end),
  };
}

function remarkOn(bar: Bar, piece: Piece): string {
  const remarks = [
    ...bar.tempi.map(({ bpm }) => `${Math.round(bpm)} bpm`),
    bar.statesMeter && meterName(bar.meter),
    bar.statesKey && inAscii(keyName(keyInBar(piece, bar.bar))),
    bar.statesSwing && swingName(bar.swing).toLowerCase(),
  ];
  return remarks.filter(Boolean).join(', ');
}

/** A bar with a remark or a section's label begins a line, so that those stand over it. */
function breakLines(blocks: readonly Block[], room: number): Block[][] {
  const lines: Block[][] = [];
  let left = 0;
  for (const block of blocks) {
    const { length } = block.rows[0];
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
    return names.length > 0 ? `${bar < 0 ? 'Pickup' : `Bar ${bar + 1}`}: ${names.join(' ')}` : [];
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
    number: bar.bar + 1,
    remark: remarkOn(bar, piece),
    section: bar.texts.find(({ kind }) => kind === 'section')?.text ?? '',
    ...rowsOf(bar, names.length),
  }));
  const systems = breakLines(blocks, LINE_WIDTH - margin - 1).map((line) => {
    const [{ number, remark, section }] = line;
    const heading = `${number > 0 ? `Bar ${number}` : 'Pickup'}${remark && `: ${remark}`}`;
    const words = line[0].words.map((_, i) =>
      (' '.repeat(margin + 1) + line.map((block) => block.words[i]).join('')).trimEnd(),
    );
    const staff = labels.map((label, string) => label + line.map(({ rows }) => rows[string]).join(''));
    return [section && `[${section}]`, heading, ...words, ...staff].filter(Boolean).join('\n');
  });
  const used = new Set(blocks.flatMap(({ rows }) => [...rows.join('')]));
  const legend = Object.entries(LEGEND).flatMap(([sign, meaning]) => (used.has(sign) ? [`${sign}  ${meaning}`] : []));
  const head = [title, `${instrument.name}, tuned ${names.join(' ')}`]
    .filter(Boolean)
    .map((line) => line.replace(/\p{Cc}+/gu, ' '));
  return `${[head.join('\n'), ...systems, legend.join('\n'), unreachableIn(bars)].filter(Boolean).join('\n\n')}\n`;
}
