// The words of a chart: chord names, section labels and short texts. Like notes, they keep their seconds.
import { LONGEST_TAKE } from '../music/limits';
import type { Seconds } from '../music/units';
import type { Field } from '../util/field';

export const TEXT_KINDS = ['section', 'chord', 'text'] as const;
export type TextKind = (typeof TEXT_KINDS)[number];

export interface ChartText {
  readonly time: Seconds;
  readonly kind: TextKind;
  readonly text: string;
}

export const LONGEST_TEXT = 80;
const MOST_TEXTS = 20_000;
/** A bar line may lie before the recording begins. */
const EARLIEST: Seconds = -60;
const QUALITY = /^(maj|min|dim|aug|sus|add|alt|no|[-+mMo°øΔ#b♯♭(),/\d])*$/;

/** In order, each on one line, without those that are empty. Nothing, if that leaves none. */
export function tidied(texts: readonly ChartText[]): ChartText[] | undefined {
  const kept = texts
    .slice(0, MOST_TEXTS)
    .map(({ time, kind, text }) => ({
      time: Math.max(EARLIEST, Math.min(time, 2 * LONGEST_TAKE)),
      kind,
      text: [...text.replace(/[\s\p{Cc}\p{Cs}]+/gu, ' ').trim()].slice(0, LONGEST_TEXT).join(''),
    }))
    .filter(({ text }) => text !== '');
  const rank = ({ kind }: ChartText): number => TEXT_KINDS.indexOf(kind);
  return kept.length > 0 ? kept.sort((a, b) => a.time - b.time || rank(a) - rank(b)) : undefined;
}

export function textsFrom(list: Field): ChartText[] | undefined {
  if (list.isMissing) return undefined;
  return tidied(
    list.list(0, MOST_TEXTS).map((each) => ({
      time: each.get('time').number(EARLIEST, 2 * LONGEST_TAKE),
      kind: each.get('kind').oneOf(TEXT_KINDS),
      text: each.get('text').text(),
    })),
  );
}

/** The parts of a name such as `F#m7/A`. Any text after a root is taken for its quality. */
export function partsOfChord(name: string): { root: string; quality: string; bass?: string } | undefined {
  const [, root, quality, bass] = /^([A-G][#b♯♭]?)(.*?)(?:\/([A-G][#b♯♭]?))?$/.exec(name) ?? ([] as undefined[]);
  return root === undefined ? undefined : { root, quality: quality ?? '', bass };
}

/** For files that do not say which words are chords. */
export function looksLikeChord(name: string): boolean {
  return QUALITY.test(partsOfChord(name)?.quality ?? ' ');
}
