// Techniques in MusicXML, both ways.
import {
  bendLabel,
  type Marks,
  marksOf,
  SLIDE_DIRECTIONS,
  SLUR_LETTERS,
  type Technique,
  writtenBend,
} from '../../../music/techniques';
import { largest } from '../../../util/statistics';
import type { Head, Sign } from '../../notation/sheet';
import { attributeOf, childrenOf, type Element, find, type Markup, numberFrom, tag, textAt } from './xml';

const ELEMENTS: Record<Technique, string> = { slide: 'slide', hammer: 'hammer-on', pull: 'pull-off' };
const SLIDES_IN = { up: 'scoop', down: 'plop' } as const;
const SLIDES_OFF = { up: 'doit', down: 'falloff' } as const;
const STACCATOS = ['staccato', 'staccatissimo', 'spiccato'];
const DEAD_HEADS = ['x', 'cross'];

export function noteheadTag({ played }: Head): Markup {
  return played.dead === true && tag('notehead', 'x');
}

/** MuseScore 3 draws no bend, and no vibrato on a single note, so those are also said in words. */
export function techniqueWords({ heads, isTiedBack, isTiedOn }: Sign): Markup {
  const words = heads.flatMap(({ played: { bend, bendRelease, vibrato } }) => [
    ...(bend ? [`${bendRelease ? '↑↓' : '↑'}${bendLabel(bend)}`] : []),
    ...(vibrato && !isTiedOn ? ['vib.'] : []),
  ]);
  const text = tag('words', [...new Set(words)].join(' '), { 'font-size': 9 });
  return !isTiedBack && words.length > 0 && tag('direction', [tag('direction-type', [text])], { placement: 'above' });
}

/** What goes into a head's `<notations>`, and into the `<technical>` among them. */
export function techniqueTags(
  head: Head,
  { isTiedBack, isTiedOn, isStaccato }: Sign,
): Record<'notations' | 'technical', Markup[]> {
  const { slideIn, slideOff, bend, bendRelease, vibrato } = head.played;
  // Both ends of a line are on one string, so its number keeps the lines of a chord apart.
  const number = head.stop?.string ?? 1;
  const ends = [
    ...(head.reachedBy && !isTiedBack ? [{ type: 'stop', technique: head.reachedBy.technique }] : []),
    ...(head.leftBy && !isTiedOn ? [{ type: 'start', technique: head.leftBy.technique }] : []),
  ];
  const waves = vibrato ? [...(isTiedBack ? [] : ['start']), ...(isTiedOn ? [] : ['stop'])] : [];
  const bends = bend && !isTiedBack ? [bend, ...(bendRelease ? [-bend] : [])] : [];
  const articulations = [
    ...(isStaccato ? [tag('staccato')] : []),
    ...(slideIn && !isTiedBack ? [tag(SLIDES_IN[slideIn])] : []),
    ...(slideOff && !isTiedOn ? [tag(SLIDES_OFF[slideOff])] : []),
  ];
  return {
    notations: [
      ...ends.map(({ type, technique }) =>
        technique === 'slide'
          ? tag('slide', [], { type, number, 'line-type': 'solid' })
          : tag('slur', [], { type, number }),
      ),
      waves.length > 0 &&
        tag(
          'ornaments',
          waves.map((type) => tag('wavy-line', [], { type, number })),
        ),
      articulations.length > 0 && tag('articulations', articulations),
    ],
    technical: [
      ...ends.map(
        ({ type, technique }) =>
          technique !== 'slide' &&
          tag(ELEMENTS[technique], type === 'start' ? SLUR_LETTERS[technique] : [], { type, number }),
      ),
      ...bends.map((alter) => tag('bend', [tag('bend-alter', alter), alter < 0 && tag('release')])),
    ],
  };
}

export interface WrittenMarks {
  readonly marks: Marks;
  /** A slide or a slur begins at it. */
  readonly leadsOn: boolean;
}

/** In a tab, a slur is a hammer-on or a pull-off. On a staff it is only a phrase. */
export function marksIn(note: Element, isTab: boolean): WrittenMarks {
  const notations = childrenOf(note, 'notations').flatMap((each) => childrenOf(each));
  const all = [...notations, ...notations.flatMap((each) => childrenOf(each))];
  const named = (name: string): Element[] => all.filter((each) => each.name === name);
  const kinds: [string, Technique][] = [
    ['slide', 'slide'],
    ['glissando', 'slide'],
    [ELEMENTS.hammer, 'hammer'],
    [ELEMENTS.pull, 'pull'],
    ...(isTab ? [['slur', 'hammer'] satisfies [string, Technique]] : []),
  ];
  const techniqueAt = (type: string): Technique | undefined =>
    kinds.find(([name]) => named(name).some((each) => attributeOf(each, 'type') === type))?.[1];
  const alters = named('bend').map((each) => Math.abs(numberFrom(textAt(each, 'bend-alter'), 0)));
  const bend = writtenBend(largest(alters, 0));
  // A trill's wavy line is no vibrato.
  const vibrato = named('wavy-line').length > 0 && named('trill-mark').length === 0;
  return {
    marks: marksOf({
      technique: techniqueAt('stop'),
      slideIn: SLIDE_DIRECTIONS.find((way) => named(SLIDES_IN[way]).length > 0),
      slideOff: SLIDE_DIRECTIONS.find((way) => named(SLIDES_OFF[way]).length > 0),
      bend,
      bendRelease: bend > 0 && named('bend').some((each) => find(each, 'release')),
      vibrato,
      staccato: STACCATOS.some((name) => named(name).length > 0),
      dead: DEAD_HEADS.includes(textAt(note, 'notehead')),
    }),
    leadsOn: techniqueAt('start') !== undefined,
  };
}
