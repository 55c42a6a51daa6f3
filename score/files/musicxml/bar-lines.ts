// The bar lines of a chart in MusicXML, with its repeat signs and endings.
import { type ChartBar, type Ending, endingLabel } from '../../notation/chart';
import { type Markup, tag } from './xml';

function endingTag(ending: Ending, type: string): Markup {
  return tag('ending', type === 'start' ? endingLabel(ending) : [], { number: ending.passes.join(', '), type });
}

export function openingBarLine({ opensRepeat = false, ending }: ChartBar): Markup {
  const signs = [
    opensRepeat && tag('bar-style', 'heavy-light'),
    ending?.opens === true && endingTag(ending, 'start'),
    opensRepeat && tag('repeat', [], { direction: 'forward' }),
  ];
  return signs.some(Boolean) && tag('barline', signs, { location: 'left' });
}

export function closingBarLine({ times, ending }: ChartBar, isLast: boolean): Markup {
  const signs = [
    (isLast || times !== undefined) && tag('bar-style', 'light-heavy'),
    ending?.closes === true && endingTag(ending, times ? 'stop' : 'discontinue'),
    times !== undefined && tag('repeat', [], { direction: 'backward', times: times > 2 ? times : undefined }),
  ];
  return signs.some(Boolean) && tag('barline', signs, { location: 'right' });
}
