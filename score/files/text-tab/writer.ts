// A piece as plain-text tab, to paste in a message. It is ASCII but for the title, and needs a font of even width.
import { inAscii } from '../../../music/pitch';
import { stringNames } from '../../../music/tunings';
import { groupBy } from '../../../util/arrays';
import { largest } from '../../../util/statistics';
import { keyInBar } from '../../changes';
import { keyName } from '../../notation/key';
import { type Bar, type Head, layOutSheet, type Sign } from '../../notation/sheet';
import type { Piece } from '../../piece';
import { barTicks, meterName, type Ticks } from '../../time/meter';
import { swingName } from '../../time/swing';
import { unreachableNames } from '../missing-notes';

/** A bar, as a row of text for each string from the highest. */
interface Block {
  readonly number: number;
  readonly remark: string;
  readonly rows: readonly string[];
}

const LINE_WIDTH = 72;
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

function rowsOf({ lines, skipped, meter }: Bar, strings: number): string[] {
  const struck = lines.flatMap(({ signs }) => signs).filter(({ heads, isTiedBack }) => heads.length > 0 && !isTiedBack);
  const moments: [Ticks, Sign[]][] = [...groupBy(struck, ({ start }) => start)].sort(([a], [b]) => a - b);
  const widthOf = (from: Ticks, next: number): number =>
    Math.round(((moments.at(next)?.[0] ?? barTicks(meter)) - from) / TICKS_PER_CHARACTER);
  let rows = new Array<string>(strings).fill('-'.repeat(widthOf(skipped, 0)));
  moments.forEach(([start, signs], i) => {
    const texts = new Array<string>(strings).fill('');
    for (const head of signs.flatMap(({ heads }) => heads))
      if (head.stop) texts[head.stop.string - 1] = textOf(head, head.stop.fret);
    const width = largest(
      texts.map(({ length }) => length),
      widthOf(start, i + 1),
    );
    rows = rows.map((row, string) => row + texts[string].padEnd(width, '-'));
  });
  return rows.map((row) => `${row}-|`);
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

/** A bar with a remark begins a line, so that the remark stands over it. */
function breakLines(blocks: readonly Block[], room: number): Block[][] {
  const lines: Block[][] = [];
  let left = 0;
  for (const block of blocks) {
    const { length } = block.rows[0];
    if (length > left || block.remark) {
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
  const { bars } = layOutSheet(piece);
  const blocks = bars.map((bar): Block => ({
    number: bar.bar + 1,
    remark: remarkOn(bar, piece),
    rows: rowsOf(bar, names.length),
  }));
  const systems = breakLines(blocks, LINE_WIDTH - margin - 1).map((line) => {
    const [{ number, remark }] = line;
    const heading = `${number > 0 ? `Bar ${number}` : 'Pickup'}${remark && `: ${remark}`}`;
    return [heading, ...labels.map((label, string) => label + line.map(({ rows }) => rows[string]).join(''))].join(
      '\n',
    );
  });
  const used = new Set(blocks.flatMap(({ rows }) => [...rows.join('')]));
  const legend = Object.entries(LEGEND).flatMap(([sign, meaning]) => (used.has(sign) ? [`${sign}  ${meaning}`] : []));
  const head = [title, `${instrument.name}, tuned ${names.join(' ')}`]
    .filter(Boolean)
    .map((line) => line.replace(/\p{Cc}+/gu, ' '));
  return `${[head.join('\n'), ...systems, legend.join('\n'), unreachableIn(bars)].filter(Boolean).join('\n\n')}\n`;
}
