// The order in which the bars of a score are played.
import { checkCount, MOST_BARS } from '../../music/limits';
import type { Quarters } from '../../music/units';

/** A written bar, where it is played. */
export interface PlayedBar {
  readonly bar: number;
  readonly start: Quarters;
}

export interface RepeatSigns {
  readonly opensRepeat: boolean;
  /** How often the passage that ends here is played; 0 if none does. */
  readonly times: number;
  /** The passes on which this bar is played; all, if there are none. The bars of one ending share the list. */
  readonly passes: readonly number[];
  /** The label of a jump or of its target, by MusicXML's name for it, such as `dalsegno` or `segno`. */
  readonly jump?: (name: string) => string | undefined;
}

/** The first bar with this target, or −1. */
export function barMarked(signs: readonly RepeatSigns[], target: string, label: string): number {
  return signs.findIndex(({ jump }) => jump?.(target) === label);
}

/** Follows repeats, endings, da capo, dal segno, coda and fine. After a jump, repeats are not taken again. */
export function playingOrder(signs: readonly RepeatSigns[]): number[] {
  const order: number[] = [];
  let [opening, pass, hasJumped] = [0, 1, false];
  for (let bar = 0, steps = 0; bar < signs.length; steps++) {
    checkCount(Math.max(order.length, steps / 8), MOST_BARS, 'bars, with its repeats played out');
    const { opensRepeat, times, passes, jump } = signs[bar];
    const leavesEndings = passes.length === 0 && bar > 0 && signs[bar - 1].passes.length > 0;
    if ((opensRepeat || leavesEndings) && bar !== opening) [opening, pass] = [bar, 1];
    const isSkipped = passes.length > 0 && (hasJumped ? endsInRepeat(signs, bar) : !passes.includes(pass));
    if (isSkipped) {
      bar++;
      continue;
    }
    order.push(bar);
    const [segno, coda] = [jump?.('dalsegno'), jump?.('tocoda')];
    if (hasJumped && jump?.('fine') !== undefined) break;
    if (hasJumped && coda !== undefined && barMarked(signs, 'coda', coda) > bar) bar = barMarked(signs, 'coda', coda);
    else if (!hasJumped && pass < times) [bar, pass] = [opening, pass + 1];
    else if (!hasJumped && (segno ?? jump?.('dacapo')) !== undefined)
      [bar, hasJumped] = [segno === undefined ? 0 : Math.max(0, barMarked(signs, 'segno', segno)), true];
    else if (times > 0 && passes.length === 0) [opening, pass] = [++bar, 1];
    else bar++;
  }
  return order;
}

/** Whether the ending that a bar belongs to leads back, and so is not the last. */
function endsInRepeat(signs: readonly RepeatSigns[], bar: number): boolean {
  let last = bar;
  while (signs[last + 1]?.passes === signs[bar].passes) last++;
  return signs[last].times > 0;
}
