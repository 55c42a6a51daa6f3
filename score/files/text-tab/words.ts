// What stands over the frets of a text tab. A chord or a text is marked as one only where a reader would mistake it.
import { range } from '../../../util/arrays';
import { looksLikeChord } from '../../texts';

export type Word =
  | { readonly kind: 'chord' | 'text'; readonly text: string }
  | { readonly kind: 'ending'; readonly passes: readonly number[] }
  | { readonly kind: 'times'; readonly count: number }
  | { readonly kind: 'rest'; readonly count: number };

/** Words lie at least this far apart, since one space does not part them. */
export const WORD_GAP = '  ';

const CHORD_MARK = 'Chord: ';
const TIMES = /^\(?(?:x ?(\d{1,4})|(\d{1,4}) ?x)\)?$/i;
/** These begin a heading, a section's label or a string. */
const OTHER_LINES = /^(\[|Bar \d|Pickup)|[|:]$|[|-]-|-\|/;

/** The count in `x3` or `3x`. */
export function timesIn(text: string): number | undefined {
  const match = TIMES.exec(text);
  return match ? Number(match.at(1) ?? match[2]) : undefined;
}

function passesIn(label: string): number[] {
  return label
    .slice(0, -1)
    .split(',')
    .map((span) => span.split('-').map(Number))
    .flatMap(([first, last = first]) => range(first, last));
}

function wordOf(item: string): Word {
  const times = timesIn(item);
  const rest = /^\((\d+) bars rest\)$/.exec(item);
  if (times !== undefined) return { kind: 'times', count: times };
  if (rest) return { kind: 'rest', count: Number(rest[1]) };
  if (/^\d{1,4}([-,] ?\d{1,4}){0,7}\.$/.test(item)) return { kind: 'ending', passes: passesIn(item) };
  if (/^".*"$/.test(item)) return { kind: 'text', text: item.slice(1, -1) };
  if (item.startsWith(CHORD_MARK)) return { kind: 'chord', text: item.slice(CHORD_MARK.length) };
  return { kind: item === 'N.C.' || looksLikeChord(item) ? 'chord' : 'text', text: item };
}

export function wordsIn(row: string): (Word & { readonly column: number })[] {
  const split = (text: string, pattern: RegExp, from: number): ReturnType<typeof wordsIn> =>
    [...text.matchAll(pattern)].map(({ 0: item, index }) => ({ ...wordOf(item), column: from + index }));
  return [...row.matchAll(/\S+( \S+)*/g)].flatMap(({ 0: item, index }) => {
    const singles = split(item, /\S+/g, index);
    return singles.every(({ kind }) => kind === 'chord') ? singles : split(item, /.+/g, index);
  });
}

export function wordText(kind: 'chord' | 'text', text: string): string {
  const [word, ...others] = wordsIn(text);
  const isPlain = others.length === 0 && word.kind === kind && word.text === text && !OTHER_LINES.test(text);
  return isPlain ? text : kind === 'chord' ? CHORD_MARK + text : `"${text}"`;
}
