// A piece as it stands on the page, with silent and repeated bars folded. Every score is drawn from this.
import { range } from '../../util/arrays';
import type { Piece } from '../piece';
import { barTicks, type Ticks } from '../time/meter';
import { extentOf, isSilent, type Repetition, repetitionsIn, statesAnything } from './repeat-signs';
import { type Bar, layOutSheet, type Sheet } from './sheet';

export interface Ending {
  /** Those on which it is played, counted from 1. */
  readonly passes: readonly number[];
  readonly opens: boolean;
  readonly closes: boolean;
}

/** Its own number and start are those of the first time that it is played. */
export interface ChartBar extends Bar {
  /** Where it begins, each time. */
  readonly starts: readonly Ticks[];
  /** More than 1 for a multi-bar rest. */
  readonly count: number;
  readonly opensRepeat?: boolean;
  /** At a closing repeat sign, how often the passage is played in all. */
  readonly times?: number;
  readonly ending?: Ending;
}

export interface Chart extends Sheet {
  readonly bars: readonly ChartBar[];
}

function playedOnce(bar: Bar): ChartBar {
  return { ...bar, starts: [bar.start], count: 1 };
}

function betweenSigns(bars: readonly Bar[], repetition: Repetition): ChartBar[] {
  const { first, length, passes, ending } = repetition;
  const times = passes + Number(ending > 0);
  const written = range(0, length - 1).map((i): ChartBar => {
    const [isInEnding, isLast] = [i >= length - ending, i === length - 1];
    return {
      ...bars[first + i],
      starts: range(0, (isInEnding ? passes : times) - 1).map((pass) => bars[first + pass * length + i].start),
      count: 1,
      ...(i === 0 && { opensRepeat: true }),
      ...(isLast && { times }),
      ...(isInEnding && { ending: { passes: range(1, passes), opens: i === length - ending, closes: isLast } }),
    };
  });
  if (ending === 0) return written;
  const last = playedOnce(bars[first + extentOf(repetition) - 1]);
  return [...written, { ...last, ending: { passes: [times], opens: true, closes: true } }];
}

function withRepeatSigns(bars: readonly Bar[]): ChartBar[] {
  let reached = 0;
  const folded = repetitionsIn(bars).flatMap((repetition) => {
    const before = bars.slice(reached, repetition.first).map(playedOnce);
    reached = repetition.first + extentOf(repetition);
    return [...before, ...betweenSigns(bars, repetition)];
  });
  return [...folded, ...bars.slice(reached).map(playedOnce)];
}

function withMultiBarRests(bars: readonly ChartBar[]): ChartBar[] {
  const isBare = (bar: ChartBar): boolean =>
    isSilent(bar) && !bar.ending && [...bar.texts, ...bar.tempi].every(({ start }) => start === 0);
  const folded: ChartBar[] = [];
  for (const bar of bars) {
    const last = folded.at(-1);
    const carriesOn = isBare(bar) && !statesAnything(bar) && bar.texts.length === 0 && !bar.opensRepeat;
    if (last && carriesOn && isBare(last) && !last.times)
      folded[folded.length - 1] = { ...last, count: last.count + 1, times: bar.times };
    else folded.push(bar);
  }
  return folded;
}

export function layOutChart(piece: Piece, sheet: Sheet = layOutSheet(piece)): Chart {
  const { clefs, bars } = sheet;
  return { clefs, bars: withMultiBarRests(piece.style?.repeatSigns ? withRepeatSigns(bars) : bars.map(playedOnce)) };
}

/** For formats in which each bar of a multi-bar rest is still written. The first keeps the count. */
export function withRestsUnfolded(bars: readonly ChartBar[]): ChartBar[] {
  const plain = { statesKey: false, statesMeter: false, statesSwing: false, tempi: [], texts: [], opensRepeat: false };
  return bars.flatMap((bar) =>
    range(0, bar.count - 1).map((i) => ({
      ...bar,
      ...(i > 0 && { ...plain, bar: bar.bar + i, start: bar.start + i * barTicks(bar.meter), count: 1 }),
      times: i === bar.count - 1 ? bar.times : undefined,
    })),
  );
}

/** Such as `1, 2.` */
export function endingLabel({ passes }: Ending): string {
  return `${passes.length > 2 ? `1-${passes.length}` : passes.join(', ')}.`;
}
