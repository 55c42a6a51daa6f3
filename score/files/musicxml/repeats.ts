// The order in which the bars of a MusicXML score are played.
import { checkCount, MOST_BARS } from '../../../music/limits';
import { attributeOf, childrenOf, type Element, find, numberFrom } from './xml';

interface Signs {
  readonly opensRepeat: boolean;
  /** How often the passage that ends here is played; 0 if none does. */
  readonly times: number;
  /** The passes on which this bar is played; all, if there are none. */
  readonly passes: readonly number[];
  readonly closesEnding: boolean;
  readonly jump: (name: string) => string | undefined;
}

/** Each jump, and the sign that it leads to. */
const JUMPS = { dalsegno: 'segno', tocoda: 'coda' };

/** `bars` holds, for each bar, its measure in every part. */
function signsOf(bars: readonly (readonly Element[])[]): Signs[] {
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
    const signs: Signs = {
      opensRepeat: repeats.some((repeat) => attributeOf(repeat, 'direction') === 'forward'),
      times: closing ? numberFrom(attributeOf(closing, 'times'), Math.max(1, ...passes.slice(0, 100)) + 1) : 0,
      passes,
      closesEnding: endings.some((ending) => attributeOf(ending, 'type') !== 'start'),
      jump: (name) =>
        sounds.map((sound) => attributeOf(sound, name)).find((value) => value !== undefined && value !== 'no'),
    };
    if (signs.closesEnding || closing) passes = [];
    return signs;
  });
}

/** Follows repeats, endings, da capo, dal segno, coda and fine. After a jump, repeats are not taken again. */
export function playingOrder(bars: readonly (readonly Element[])[]): { order: number[]; warnings: string[] } {
  const signs = signsOf(bars);
  const marked = (name: string, label: string): number => signs.findIndex(({ jump }) => jump(name) === label);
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
    const [segno, coda] = [jump('dalsegno'), jump('tocoda')];
    if (hasJumped && jump('fine') !== undefined) break;
    if (hasJumped && coda !== undefined && marked('coda', coda) > bar) bar = marked('coda', coda);
    else if (!hasJumped && pass < times) [bar, pass] = [opening, pass + 1];
    else if (!hasJumped && (segno ?? jump('dacapo')) !== undefined)
      [bar, hasJumped] = [segno === undefined ? 0 : Math.max(0, marked('segno', segno)), true];
    else if (times > 0 && passes.length === 0) [opening, pass] = [++bar, 1];
    else bar++;
  }
  const warnings = Object.entries(JUMPS).flatMap(([name, target]) => {
    const bar = signs.findIndex(({ jump }) => jump(name) !== undefined);
    const label = signs[bar]?.jump(name);
    return label !== undefined && marked(target, label) < 0
      ? [`bar ${bar + 1} jumps to a ${target} that is not marked`]
      : [];
  });
  return { order, warnings };
}

/** Whether the ending that a bar belongs to leads back, and so is not the last. */
function endsInRepeat(signs: readonly Signs[], bar: number): boolean {
  let last = bar;
  while (signs[last + 1]?.passes === signs[bar].passes) last++;
  return signs[last].times > 0;
}
