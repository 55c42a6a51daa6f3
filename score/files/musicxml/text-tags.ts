// Chord names, section labels and texts in MusicXML, both ways.
import type { WrittenText } from '../../notation/text-places';
import { type ChartText, partsOfChord } from '../../texts';
import type { Ticks } from '../../time/meter';
import { attributeOf, childrenOf, type Element, find, type Markup, numberFrom, tag, textAt } from './xml';

/** MusicXML's kinds of chord, each with the ways to write it. The first is how it is read. */
const KINDS = new Map(
  Object.entries({
    major: ['', 'maj', 'M'],
    minor: ['m', 'min', '-'],
    augmented: ['aug', '+'],
    diminished: ['dim', '°', 'o'],
    dominant: ['7'],
    'major-seventh': ['maj7', 'M7', 'Δ', 'Δ7'],
    'minor-seventh': ['m7', 'min7', '-7'],
    'diminished-seventh': ['dim7', '°7', 'o7'],
    'augmented-seventh': ['aug7', '+7', '7#5'],
    'half-diminished': ['m7b5', 'ø', 'ø7'],
    'major-minor': ['m(maj7)', 'mM7'],
    'major-sixth': ['6'],
    'minor-sixth': ['m6'],
    'dominant-ninth': ['9'],
    'major-ninth': ['maj9'],
    'minor-ninth': ['m9'],
    'dominant-11th': ['11'],
    'major-11th': ['maj11'],
    'minor-11th': ['m11'],
    'dominant-13th': ['13'],
    'major-13th': ['maj13'],
    'minor-13th': ['m13'],
    'suspended-second': ['sus2'],
    'suspended-fourth': ['sus4', 'sus'],
    power: ['5'],
  }),
);
const ALTERS: Partial<Record<string, number>> = { '#': 1, '♯': 1, b: -1, '♭': -1 };
/** The id of a user's own text begins so. It is no instruction, even if it says "Swing". */
const OWN_TEXT = 'lowdown-text-';

function pitchTag(role: 'root' | 'bass', [step, sign]: string): Markup {
  const alter = ALTERS[sign];
  return tag(role, [tag(`${role}-step`, step), alter !== undefined && tag(`${role}-alter`, alter)]);
}

/** A name with no root is all in its kind, as "N.C." usually is. */
function chordTags(name: string): Markup[] {
  const parts = partsOfChord(name);
  if (!parts) return [tag('root', [tag('root-step', 'C', { text: '' })]), tag('kind', 'none', { text: name })];
  const { root, quality, bass } = parts;
  const [kind = 'other'] = [...KINDS].find(([, ways]) => ways.includes(quality)) ?? [];
  return [pitchTag('root', root), tag('kind', kind, { text: quality }), bass !== undefined && pitchTag('bass', bass)];
}

/** It stands `delay` after its place in the file. `barNumber` keeps ids apart. */
export function textTag({ kind, text, start }: WrittenText, delay: Ticks, barNumber: number): Markup {
  const offset = delay > 0 && tag('offset', delay);
  if (kind === 'chord') return tag('harmony', [...chordTags(text), offset]);
  const mark = kind === 'section' ? tag('rehearsal', text) : tag('words', text, { 'font-style': 'italic' });
  const id = kind === 'text' ? `${OWN_TEXT}${barNumber}-${start}` : undefined;
  return tag('direction', [tag('direction-type', [mark]), offset], { placement: 'above', id });
}

export function isOwnText(direction: Element): boolean {
  return attributeOf(direction, 'id')?.startsWith(OWN_TEXT) ?? false;
}

function signOf(alter: string): string {
  return ['b', '', '#'][Math.sign(numberFrom(alter, 0)) + 1];
}

function chordIn(harmony: Element): string {
  const nameOf = (role: string): string =>
    textAt(harmony, role, `${role}-step`) + signOf(textAt(harmony, role, `${role}-alter`));
  const [kind, shown] = [textAt(harmony, 'kind'), attributeOf(find(harmony, 'kind'), 'text')];
  if (kind === 'none' || !find(harmony, 'root')) return shown ?? (kind === 'none' ? 'N.C.' : '');
  const degrees = childrenOf(harmony, 'degree')
    .filter((degree) => attributeOf(degree, 'print-object') !== 'no')
    .map((degree) => {
      const [sign, value] = [signOf(textAt(degree, 'degree-alter')), textAt(degree, 'degree-value')];
      return `${textAt(degree, 'degree-type') === 'subtract' ? 'no' : sign || 'add'}${value}`;
    });
  const quality = shown ?? KINDS.get(kind)?.[0] ?? '';
  return `${nameOf('root')}${quality}${degrees.join('')}${find(harmony, 'bass') ? `/${nameOf('bass')}` : ''}`;
}

/** Those of a `<harmony>` or a `<direction>`. Words that are played, as a tempo or a jump is, are not among them. */
export function textsIn(element: Element): Omit<ChartText, 'time'>[] {
  if (element.name === 'harmony') return [{ kind: 'chord', text: chordIn(element) }];
  const marks = childrenOf(element, 'direction-type').flatMap((type) => childrenOf(type));
  const isPlayed = find(element, 'sound') !== undefined || marks.some(({ name }) => name === 'metronome');
  const textOf = (wanted: string): string => marks.flatMap(({ name, text }) => (name === wanted ? text : [])).join(' ');
  return [
    { kind: 'section' as const, text: textOf('rehearsal') },
    { kind: 'text' as const, text: isPlayed ? '' : textOf('words') },
  ].filter(({ text }) => text.trim() !== '');
}
