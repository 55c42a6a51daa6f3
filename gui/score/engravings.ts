// Engraving is slow and an edit changes few bars, so a bar that looks as it did is used again.
import { marksOf } from '../../music/techniques';
import { type EngravedBar, engraveBar } from './engraver';
import type { PlacedBar, Score } from './geometry';

/** Several screens' worth. */
const KEPT = 200;

/** All that a bar's picture depends on. */
function keyOf({ piece, sheet, colours, clefs, strings, rows }: Score, { index, width, opensLine }: PlacedBar): string {
  const { bars } = sheet;
  const context = [
    width,
    opensLine,
    index === 0,
    index === bars.length - 1,
    clefs,
    strings,
    rows,
    piece.instrument.strings,
  ];
  return JSON.stringify([context, bars.at(index - 1)?.key, bars[index]], (name, value: unknown) => {
    if (name !== 'played' && name !== 'note') return value;
    const note = value as Parameters<typeof colours.get>[0];
    return [note.pitch, marksOf(note), colours.get(note)];
  });
}

export class Engravings {
  /** The one that was used last comes last. */
  private readonly kept = new Map<string, EngravedBar>();

  of(score: Score, placed: PlacedBar): EngravedBar {
    const { kept } = this;
    const key = keyOf(score, placed);
    const bar = kept.get(key) ?? engraveBar(score, placed);
    kept.delete(key);
    kept.set(key, bar);
    if (kept.size > KEPT) kept.delete(kept.keys().next().value ?? '');
    return bar;
  }
}
