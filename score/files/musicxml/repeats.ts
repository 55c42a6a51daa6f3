// The repeat signs and jumps of a MusicXML score.
import { barMarked, playingOrder, type RepeatSigns } from '../playing-order';
import { attributeOf, childrenOf, type Element, find, numberFrom } from './xml';

/** Each jump, and the sign that it leads to. */
const JUMPS = { dalsegno: 'segno', tocoda: 'coda' };

/** `bars` holds, for each bar, its measure in every part. */
function signsOf(bars: readonly (readonly Element[])[]): Required<RepeatSigns>[] {
  let passes: number[] = [];
  return bars.map((measures) => {
    const barlines = measures.flatMap((measure) => childrenOf(measure, 'barline'));
    const repeats = barlines.flatMap((barline) => childrenOf(barline, 'repeat'));
    const endings = barlines.flatMap((barline) => childrenOf(barline, 'ending'));
    const sounds = measures.flatMap((measure) => [
      ...childrenOf(measure, 'sound'),
      ...childrenOf(measure, 'direction').map((direction) => find(direction, 'sound')),
    ]);
    const opened = endings.find((ending) => attributeOf(ending, 'type') === 'start');
    const closing = repeats.find((repeat) => attributeOf(repeat, 'direction') === 'backward');
    if (opened) passes = (attributeOf(opened, 'number')?.match(/\d+/g) ?? []).map(Number);
    const signs: Required<RepeatSigns> = {
      opensRepeat: repeats.some((repeat) => attributeOf(repeat, 'direction') === 'forward'),
      times: closing ? numberFrom(attributeOf(closing, 'times'), Math.max(1, ...passes.slice(0, 100)) + 1) : 0,
      passes,
      jump: (name) =>
        sounds.map((sound) => attributeOf(sound, name)).find((value) => value !== undefined && value !== 'no'),
    };
    if (closing || endings.some((ending) => attributeOf(ending, 'type') !== 'start')) passes = [];
    return signs;
  });
}

export function orderOfMeasures(bars: readonly (readonly Element[])[]): { order: number[]; warnings: string[] } {
  const signs = signsOf(bars);
  const warnings = Object.entries(JUMPS).flatMap(([name, target]) => {
    const bar = signs.findIndex(({ jump }) => jump(name) !== undefined);
    const label = signs[bar]?.jump(name);
    return label !== undefined && barMarked(signs, target, label) < 0
      ? [`bar ${bar + 1} jumps to a ${target} that is not marked`]
      : [];
  });
  return { order: playingOrder(signs), warnings };
}
