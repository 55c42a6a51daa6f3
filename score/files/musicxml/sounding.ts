// The notations that make a MusicXML note sound otherwise than it is written: harmonics and tremolos, which are
// played, and the others, which are named.
import { harmonicAt } from '../../../music/harmonics';
import type { Pitch, Quarters, Semitones } from '../../../music/units';
import { range } from '../../../util/arrays';
import { clamp } from '../../../util/math';
import type { WrittenMarks } from './technique-tags';
import { attributeOf, childrenOf, type Element, find, numberFrom, textAt } from './xml';

export interface MeasureNote extends WrittenMarks {
  readonly start: Quarters;
  readonly length: Quarters;
  /** At sounding pitch. A harmonic sounds `overtone` above that. */
  readonly pitch: Pitch;
  readonly overtone?: Semitones | 'unknown';
  readonly velocity: number;
  readonly voice: string;
  readonly isTiedOn: boolean;
  readonly isTab: boolean;
  /** From 1, the highest, if it stands in a tab. */
  readonly string?: number;
}

/** A note's element, and what was read from it. */
export interface Head {
  readonly element: Element;
  readonly note: MeasureNote;
  readonly harmonic: Element | undefined;
  /** It is a harmonic that is written at the pitch of its string and fret, in a tab. */
  readonly isAtFret: boolean;
}

const MOST_STROKES = 256;
const OCTAVE: Semitones = 12;

/** By the name of an element within a note. */
const UNPLAYED_IN_NOTES: Readonly<Partial<Record<string, string>>> = Object.fromEntries(
  Object.entries({
    'grace notes': 'grace',
    'unpitched notes': 'unpitched',
    trills: 'trill-mark shake',
    ornaments:
      'mordent inverted-mordent turn inverted-turn delayed-turn delayed-inverted-turn vertical-turn inverted-vertical-turn schleifer haydn',
    arpeggios: 'arpeggiate',
    pauses: 'fermata caesura',
    accents: 'accent strong-accent',
    'pre-bends': 'pre-bend',
  }).flatMap(([things, names]) => names.split(' ').map((name) => [name, things])),
);

function descendantsOf(element: Element, depth: number): Element[] {
  return depth === 0 ? [] : childrenOf(element).flatMap((child) => [child, ...descendantsOf(child, depth - 1)]);
}

function notationIn(note: Element, group: string, name: string): Element | undefined {
  return childrenOf(note, 'notations')
    .flatMap((notations) => childrenOf(notations, group))
    .flatMap((each) => childrenOf(each, name))
    .at(0);
}

export function harmonicIn(note: Element): Element | undefined {
  return notationIn(note, 'technical', 'harmonic');
}

function unplayedInNote(note: Element): (string | false | undefined)[] {
  return [
    ...descendantsOf(note, 4).map(({ name }) => Object.hasOwn(UNPLAYED_IN_NOTES, name) && UNPLAYED_IN_NOTES[name]),
    numberFrom(textAt(note, 'pitch', 'alter'), 0) % 1 !== 0 && 'microtones',
    attributeOf(note, 'time-only') !== undefined && 'choice of notes for each repeat',
    ['attack', 'release'].some((name) => numberFrom(attributeOf(note, name), 0) !== 0) &&
      'shifts of attack and release',
  ];
}

function unplayedInDirection(direction: Element): (string | false)[] {
  const marks = descendantsOf(direction, 3);
  const has = (name: string): boolean => marks.some((mark) => mark.name === name);
  const words = marks.flatMap(({ name, text }) => (name === 'words' ? text.trim() : [])).join(' ');
  const sounds = (...names: string[]): boolean =>
    names.some((name) => attributeOf(find(direction, 'sound'), name) !== undefined);
  return [
    has('wedge') && 'hairpins',
    has('pedal') && 'pedalling',
    !sounds('tempo') && has('metronome') && !has('per-minute') && 'metric modulations',
    !sounds('tempo') &&
      /\b(rit|ritard|ritardando|rall|rallentando|accel|accelerando)\b/i.test(words) &&
      'gradual changes of tempo',
    !sounds('dacapo', 'dalsegno', 'tocoda') &&
      /\b(D\. ?[CS]\.|da capo|dal segno|to coda)/i.test(words) &&
      'jumps that are only words',
  ];
}

function unplayedInAttributes(attributes: Element): (string | false)[] {
  const names = descendantsOf(attributes, 2).map(({ name }) => name);
  return [
    names.includes('double') && 'doubling at the octave',
    names.includes('beat-repeat') && 'signs for repeated beats',
  ];
}

/** What a child of a measure has that changes the sound, and is not played. */
export function unplayedIn(child: Element): string[] {
  const finders = { note: unplayedInNote, direction: unplayedInDirection, attributes: unplayedInAttributes };
  const found = Object.hasOwn(finders, child.name) ? finders[child.name as keyof typeof finders](child) : [];
  return found.filter((things) => typeof things === 'string');
}

/**
 * A chord's notes, with each harmonic as the one note that sounds. It may be written as where the finger touches,
 * as the string that it touches, as its sound, or as a chord of those.
 */
export function withHarmonics(chord: readonly Head[]): MeasureNote[] {
  const withRole = (role: string): Head[] => chord.filter(({ harmonic }) => find(harmonic, role));
  const [bases, touches, sounds] = ['base-pitch', 'touching-pitch', 'sounding-pitch'].map(withRole);
  const raised = ({ note }: Head, interval: Semitones | undefined, below: Semitones = 0): MeasureNote => ({
    ...note,
    overtone: interval === undefined ? 'unknown' : interval - below,
  });
  return chord.flatMap((head) => {
    const { harmonic } = head;
    if (!harmonic || sounds.includes(head)) return head.note;
    const [isBase, isTouch] = [bases.includes(head), touches.includes(head)];
    if ((isBase || isTouch) && sounds.length > 0) return [];
    if (isTouch && bases.length > 0) return [];
    const touch = isBase ? touches.at(Math.min(bases.indexOf(head), touches.length - 1)) : undefined;
    if (touch) return raised(head, harmonicAt(touch.note.pitch - head.note.pitch));
    if (!isBase && !isTouch && !head.isAtFret) return head.note;
    if (find(harmonic, 'artificial') && !isTouch) return raised(head, OCTAVE);
    const fret = numberFrom(notationIn(head.element, 'technical', 'fret')?.text, NaN);
    return raised(head, harmonicAt(fret), isBase ? 0 : fret);
  });
}

/** The tremolo on a chord: its type, and the length of one stroke. Any of its heads may carry the sign. */
export function tremoloOf(chord: readonly Head[]): { type: string; stroke: Quarters } | undefined {
  const head = chord.find(({ element }) => notationIn(element, 'ornaments', 'tremolo'));
  const sign = head && notationIn(head.element, 'ornaments', 'tremolo');
  if (!head || !sign) return undefined;
  const type = attributeOf(sign, 'type') ?? 'single';
  const [actual, normal] = ['actual-notes', 'normal-notes'].map((name) =>
    Math.max(1, numberFrom(textAt(head.element, 'time-modification', name), 1)),
  );
  const beams = Math.max(0, -Math.floor(Math.log2((head.note.length * actual) / normal) + 1e-6));
  // An unmeasured tremolo is played as fast as the usual three strokes.
  const marks = type === 'unmeasured' ? 3 : numberFrom(sign.text, 3);
  // The two notes of a double tremolo are each given half of its length, which is no tuplet.
  const tuplet = (['start', 'stop'].includes(type) && actual >= 2 * normal ? 2 : 1) * (normal / actual);
  return marks > 0 ? { type, stroke: tuplet / 2 ** (beams + marks) } : undefined;
}

/** The chords struck in turn, for as long as they last together. */
export function strokesOf(chords: readonly (readonly MeasureNote[])[], stroke: Quarters): MeasureNote[] {
  const [first, last] = [chords[0].at(0), chords[chords.length - 1].at(0)];
  if (!first || !last) return chords.flat();
  const whole = last.start + last.length - first.start;
  const count = clamp(Math.round(whole / stroke), chords.length, MOST_STROKES);
  const length = whole / count;
  return range(0, count - 1).flatMap((i) =>
    chords[i % chords.length].map((note) => ({
      ...note,
      start: first.start + i * length,
      length,
      isTiedOn: false,
      leadsOn: note.leadsOn && i === count - 1,
    })),
  );
}
