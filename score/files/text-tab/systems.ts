// Finds the staves in a text, each with the lines that belong to it.
import { decodeText } from '../../../util/text';
import { HEADING, TUNING_LINE } from './headings';
import { isValueRow } from './rhythm';

/** Its rows keep their indents, so that their columns line up. */
export interface System {
  /** The lines since the last system, trimmed, without its words. */
  readonly before: readonly string[];
  readonly section?: string;
  readonly words: readonly string[];
  /** From the highest string: its name if it has one, and its row with the name blanked. */
  readonly strings: readonly { readonly name: string; readonly row: string }[];
  readonly values: string;
}

export interface TabText {
  readonly title: string;
  /** If they are stated over the first system: the instrument, and its strings from the lowest. */
  readonly name?: string;
  readonly tuning?: string;
  readonly systems: readonly System[];
}

const STRING_ROW = /^\s*(?:([A-G][#b♯♭]?\d?)\s*(?=[|:-])|(?=\|))(?=.*-)(?:\S*\|.*|\S*)$/i;
const SECTION = /^(?:\[(.+)\]|([^:]+):)$/;
/** Fewer rows are a table or a rule, unless the tuning says that they are a staff. */
const FEWEST_STRINGS = 3;
const WORD_ROWS = 2;
const TAB_STOP = 8;

function linesOf(text: string): string[] {
  const expanded = (line: string): string =>
    line.split('\t').reduce((left, cell) => left + ' '.repeat(TAB_STOP - (left.length % TAB_STOP)) + cell);
  // Word processors turn hyphens into dashes, and web pages keep columns with no-break spaces.
  const plain = (line: string): string => {
    const hyphenated = line.replace(/[‐-―−]/g, '-');
    return STRING_ROW.test(hyphenated) ? hyphenated : line;
  };
  return text.split(/\r\n?|\n/).map((line) => plain(expanded(line).replaceAll('\u00a0', ' ').trimEnd()));
}

function systemOf(above: readonly string[], rows: readonly string[], values: string): System {
  const isApart = (line: string): boolean => [/^$/, HEADING, SECTION].some((pattern) => pattern.test(line.trim()));
  const wordsFrom = Math.max(
    above.findLastIndex((line) => isApart(line) || /^\S.*(: |\d ?bpm)/i.test(line)) + 1,
    above.length - WORD_ROWS,
  );
  const before = above.slice(0, wordsFrom).map((line) => line.trim());
  const label = before.map((line) => SECTION.exec(line)).findLast(Boolean);
  return {
    before,
    section: label?.at(1) ?? label?.[2],
    words: above.slice(wordsFrom),
    strings: rows.map((row) => {
      const name = STRING_ROW.exec(row)?.[1] ?? '';
      return { name, row: row.replace(name, ' '.repeat(name.length)) };
    }),
    values,
  };
}

export function parseTabText(text: string): TabText {
  const lines = linesOf(text);
  const stated = lines.slice(0, 2).findLastIndex((line) => TUNING_LINE.test(line));
  const [, name, tuning] = TUNING_LINE.exec(lines[stated] ?? '') ?? ([] as undefined[]);
  const fewest = Math.min(FEWEST_STRINGS, tuning?.split(' ').length ?? Infinity);
  const systems: System[] = [];
  for (let reached = stated + 1, first = reached, end = first; first < lines.length; first = ++end) {
    while (end < lines.length && STRING_ROW.test(lines[end])) end++;
    if (end - first < fewest) continue;
    const values = isValueRow(lines[end] ?? '') ? lines[end] : '';
    systems.push(systemOf(lines.slice(reached, first), lines.slice(first, end), values));
    reached = values ? end + 1 : end;
  }
  const named = systems[0]?.before.map((line) => /^(?:title|song):\s*(.+)/i.exec(line)?.[1]).find(Boolean);
  return { title: stated > 0 ? lines[0].trim() : (named ?? ''), name, tuning, systems };
}

/** A tab in the comment of a score or in the tag of an audio file does not make it one. */
export function isTextTab(head: Uint8Array): boolean {
  const text = decodeText(head);
  return !/[^\P{Cc}\s\u0080-\u009f]|<score-(part|time)wise/u.test(text) && parseTabText(text).systems.length > 0;
}
