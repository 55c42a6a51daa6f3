// The words that go with each part of a score, as it is played.
import type { Quarters } from '../../music/units';
import { type ChartText, type TextKind, tidied } from '../texts';
import { type TempoMap, timeAt } from '../time/tempo-map';
import type { Part } from './parts';
import type { PlayedBar } from './playing-order';

export type TextInBar = Omit<ChartText, 'time'> & { readonly start: Quarters };

/**
 * `parts` has the words in each written bar of each part. A part that has no chords or no sections takes those of the first
 * that has. Chords come again when a bar is repeated, and other words do not.
 */
export function textsOfParts(
  parts: readonly (readonly (readonly TextInBar[])[])[],
  order: readonly PlayedBar[],
  tempo: TempoMap,
): Pick<Part, 'texts'>[] {
  const firstPasses = new Set(new Map(order.toReversed().map((played) => [played.bar, played])).values());
  const playedOut = (bars: (typeof parts)[number] | undefined, wanted: TextKind): ChartText[] =>
    (wanted === 'chord' ? order : [...firstPasses]).flatMap(({ bar, start }) =>
      (bars?.[bar] ?? [])
        .filter(({ kind }) => kind === wanted)
        .map(({ kind, text, start: within }) => ({ time: timeAt(tempo, start + within), kind, text })),
    );
  const has = (bars: (typeof parts)[number], wanted: TextKind): boolean =>
    bars.some((texts) => texts.some(({ kind }) => kind === wanted));
  const shared = (['section', 'chord'] as const).map((kind) => ({
    kind,
    texts: playedOut(
      parts.find((bars) => has(bars, kind)),
      kind,
    ),
  }));
  return parts.map((bars) => {
    const own = has(bars, 'text') ? playedOut(bars, 'text') : [];
    const texts = tidied([
      ...shared.flatMap(({ kind, texts: theirs }) => (has(bars, kind) ? playedOut(bars, kind) : theirs)),
      ...own,
    ]);
    return texts ? { texts } : {};
  });
}
