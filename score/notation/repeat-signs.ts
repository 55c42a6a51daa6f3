// Which bars of a sheet go between repeat signs, so that the fewest are written.
import { marksOf } from '../../music/techniques';
import { range } from '../../util/arrays';
import type { Bar } from './sheet';

/** `length` bars from `first` are played `passes` times. With an `ending`, all but that many last ones are played once more. */
export interface Repetition {
  readonly first: number;
  readonly length: number;
  readonly passes: number;
  readonly ending: number;
}

const LONGEST = 16;
const MOST_PASSES = 32;
/** Guitar Pro numbers no more endings. */
const MOST_ENDINGS = 8;
const LONGEST_ENDING = 2;
/** In bars: what signs must save to be worth reading. A reader expects phrases of 1, 2, 4, 8 or 16 bars. */
const COSTS = { signs: 1.1, endings: 0.8, oddLength: 0.5, offPhrase: 0.05 };

export function isSilent({ lines, skipped }: Bar): boolean {
  return skipped === 0 && lines.every(({ signs }) => signs.length === 0);
}

/** Whether it changes how the music goes on, or begins a section. */
export function statesAnything({ statesKey, statesMeter, statesSwing, tempi, texts }: Bar): boolean {
  return statesKey || statesMeter || statesSwing || tempi.length > 0 || texts.some(({ kind }) => kind === 'section');
}

/** Readers and programs alike lose a tie or a slur that crosses a repeat sign. */
function isEnteredAfresh({ lines, skipped }: Bar): boolean {
  const isJoined = ({ signs: [sign] }: Bar['lines'][number]): boolean =>
    sign !== undefined && (sign.isTiedBack || sign.heads.some(({ reachedBy }) => reachedBy));
  return skipped === 0 && !lines.some(isJoined);
}

function notesKeyOf({ lines, meter }: Bar): string {
  const signs = lines.map(({ staff, voice, signs: own }) => [
    staff,
    voice,
    own.map(({ heads, ...sign }) => [
      sign,
      heads.map(({ played, stop, leftBy }) => [
        played.pitch,
        stop,
        leftBy?.technique,
        marksOf({ ...played, doubtful: false }),
      ]),
    ]),
  ]);
  return JSON.stringify([meter, signs]);
}

/** A later pass needs no words of its own, but may have no others. */
function wordsAgree(written: Bar, later: Bar): boolean {
  const keyOf = ({ texts }: Bar): string => JSON.stringify(texts.filter(({ kind }) => kind !== 'section'));
  return later.texts.length === 0 || keyOf(later) === keyOf(written);
}

/** The ways to repeat bars from `first` on. Equal bars have the same number in `kinds`. */
function repetitionsFrom(first: number, bars: readonly Bar[], kinds: readonly number[]): Repetition[] {
  const found: Repetition[] = [];
  const isPlain = (index: number): boolean => index < bars.length && !statesAnything(bars[index]);
  // A change of tempo within the first bar would still hold when it comes round again.
  if (!isEnteredAfresh(bars[first]) || bars[first].tempi.some(({ start }) => start > 0)) return found;
  for (let length = 1; length <= LONGEST && (length === 1 || isPlain(first + length - 1)); length++) {
    const isRepeated = (count: number): boolean => {
      const [written, later] = [first + (count % length), first + length + count];
      return kinds[later] === kinds[written] && isPlain(later) && wordsAgree(bars[written], bars[later]);
    };
    let repeated = 0;
    while (repeated < (MOST_PASSES - 1) * length && isRepeated(repeated)) repeated++;
    if (repeated === 0 || bars.slice(first, first + length).every(isSilent)) continue;
    const whole = 1 + Math.floor(repeated / length);
    for (const passes of range(2, whole)) found.push({ first, length, passes, ending: 0 });
    const common = repeated % length;
    const [ending, last] = [length - common, first + length + repeated];
    const hasEndings = common >= ending && ending <= LONGEST_ENDING && whole < MOST_ENDINGS && isPlain(last);
    if (hasEndings && isEnteredAfresh(bars[last])) found.push({ first, length, passes: whole, ending });
  }
  return found;
}

/** How many played bars it stands for, with the first bar of a last ending. */
export function extentOf({ length, passes, ending }: Repetition): number {
  return length * passes + (ending > 0 ? length - ending + 1 : 0);
}

function costOf({ length, ending }: Repetition, { bar }: Bar): number {
  const oddness = Number.isInteger(Math.log2(length)) ? COSTS.offPhrase * Number(bar % length > 0) : COSTS.oddLength;
  return length + COSTS.signs + oddness + (ending > 0 ? 1 + COSTS.endings : 0);
}

/** In order. They are chosen by dynamic programming, from the end. */
export function repetitionsIn(bars: readonly Bar[]): Repetition[] {
  const known = new Map<string, number>();
  const kinds = bars.map(notesKeyOf).map((key) => known.get(key) ?? known.set(key, known.size).size - 1);
  const costs = new Float64Array(bars.length + 1);
  const best = new Map<number, Repetition>();
  for (let first = bars.length - 1; first >= 0; first--) {
    costs[first] = 1 + costs[first + 1];
    for (const repetition of repetitionsFrom(first, bars, kinds)) {
      const cost = costOf(repetition, bars[first]) + costs[first + extentOf(repetition)];
      if (cost >= costs[first]) continue;
      costs[first] = cost;
      best.set(first, repetition);
    }
  }
  const chosen: Repetition[] = [];
  for (let index = 0; index < bars.length;) {
    const repetition = best.get(index);
    if (repetition) chosen.push(repetition);
    index += repetition ? extentOf(repetition) : 1;
  }
  return chosen;
}
