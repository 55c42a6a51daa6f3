// MusicXML, partwise or timewise, plain or compressed, as it would be played.
import { checkCount, MOST_BARS, MOST_NOTES, MOST_PARTS } from '../../../music/limits';
import type { Note } from '../../../music/note';
import { type Marks, marksOf } from '../../../music/techniques';
import type { Quarters } from '../../../music/units';
import { groupBy, range } from '../../../util/arrays';
import { sum } from '../../../util/statistics';
import { decodeText } from '../../../util/text';
import { legatosOf } from '../../legato';
import { barTicks, COMMON_TIME, QUARTER } from '../../time/meter';
import { tempoFromChanges, type TempoMap, timeAt, withDownbeatAt } from '../../time/tempo-map';
import type { ScoreFile } from '../imported';
import { textsOfParts } from '../part-texts';
import type { Part } from '../parts';
import { prevailingSwing, signaturesIn, statedIn, swungAsMarked } from '../signatures';
import { isTextTab } from '../text-tab/systems';
import { Unplayed } from '../unplayed';
import { type Measure, MeasureReader } from './measure-reader';
import { orderOfMeasures } from './repeats';
import type { MeasureNote } from './sounding';
import { attributeOf, childrenOf, type Element, find, numberFrom, readXml, textAt } from './xml';

const SAME_MOMENT: Quarters = 0.01;

export function isXml(head: Uint8Array): boolean {
  return /^[\s\uFEFFï»¿]*<[?!a-z]/i.test(decodeText(head)) && !isTextTab(head);
}

/** The measures of each part, by its id. */
function measuresByPart(root: Element): [id: string | undefined, measures: Element[]][] {
  if (root.name === 'score-partwise')
    return childrenOf(root, 'part').map((part) => [attributeOf(part, 'id'), childrenOf(part, 'measure')]);
  if (root.name !== 'score-timewise')
    throw new Error(`it is XML, but not a MusicXML score: it begins with <${root.name.slice(0, 40)}>`);
  return [
    ...groupBy(
      childrenOf(root, 'measure').flatMap((measure) => childrenOf(measure, 'part')),
      (part) => attributeOf(part, 'id'),
    ),
  ];
}

/** A tab staff beside an ordinary one only repeats it, and is left out. Its marks may be its own, and are kept. */
function withoutTab(written: readonly MeasureNote[]): readonly MeasureNote[] {
  if (written.every(({ isTab }) => isTab)) return written;
  const placeOf = ({ start, pitch }: MeasureNote): string => `${start} ${pitch}`;
  const tab = new Map(written.filter(({ isTab }) => isTab).map((note) => [placeOf(note), note]));
  return written
    .filter(({ isTab }) => !isTab)
    .map((note) => {
      const { marks, leadsOn, string, overtone = note.overtone } = tab.get(placeOf(note)) ?? note;
      return { ...note, string, overtone, marks: { ...marks, ...note.marks }, leadsOn: leadsOn || note.leadsOn };
    });
}

/** Joins tied notes. A slide or a slur counts only if a note that is played leads to it, and not a grace note. */
function playNotes(written: readonly MeasureNote[], tempo: TempoMap): Note[] {
  const notes = withoutTab(written).map((note) =>
    typeof note.overtone === 'number' ? { ...note, pitch: Math.min(127, note.pitch + note.overtone) } : note,
  );
  const momentOf = (position: Quarters): number => Math.round(position / SAME_MOMENT);
  const ledTo = new Set(notes.filter(({ leadsOn }) => leadsOn).map(({ start, length }) => momentOf(start + length)));
  const voices = [...new Set(notes.map(({ voice }) => voice))];
  const joined: { first: MeasureNote; end: Quarters; marks?: Marks }[] = [];
  let tied: typeof joined = [];
  for (const note of notes.toSorted((a, b) => a.start - b.start)) {
    tied = tied.filter(({ end }) => end > note.start - SAME_MOMENT).slice(-128);
    const waiting = tied.filter(({ first, end }) => first.pitch === note.pitch && end < note.start + SAME_MOMENT);
    const whole: (typeof joined)[number] = waiting.find(({ first }) => first.voice === note.voice) ??
      waiting.at(0) ?? { first: note, end: 0 };
    if (whole.first === note) joined.push(whole);
    whole.end = note.start + note.length;
    whole.marks = { ...note.marks, ...whole.marks };
    tied = [...tied.filter((each) => each !== whole), ...(note.isTiedOn ? [whole] : [])];
  }
  const played = joined.map(({ first: { start, pitch, velocity, voice, string }, end, marks }): Note => {
    return {
      onset: timeAt(tempo, start),
      offset: timeAt(tempo, end),
      pitch,
      velocity,
      ...(voices.length > 1 && { voice: voices.indexOf(voice) }),
      ...(string !== undefined && { string }),
      ...marksOf({ ...marks, technique: ledTo.has(momentOf(start)) ? marks?.technique : undefined }),
    };
  });
  const legatos = legatosOf(played);
  return played.map((note) => (legatos.has(note) ? { ...note, technique: legatos.get(note)?.technique } : note));
}

/** A part that has only crosses for heads is spoken or clapped, and they are no dead notes. */
function unlessSpoken(notes: readonly Note[]): readonly Note[] {
  return notes.every(({ dead }) => dead) ? notes.map((note) => ({ ...note, dead: undefined })) : notes;
}

/** Whether a part is only tab for the notes of another. */
function isTabOf(part: readonly Measure[], other: readonly Measure[]): boolean {
  return part.every(({ notes }, bar) => {
    const others = new Set(other[bar].notes.map(({ start, pitch, isTab }) => `${start} ${pitch} ${!isTab}`));
    return notes.every(({ start, pitch, isTab }) => isTab && others.has(`${start} ${pitch} true`));
  });
}

export function readMusicXml(bytes: Uint8Array): ScoreFile {
  const root = readXml(bytes);
  const elements = measuresByPart(root);
  const barCount = elements.reduce((most, [, measures]) => Math.max(most, measures.length), 0);
  checkCount(barCount, MOST_BARS, 'bars');
  checkCount(elements.length, MOST_PARTS, 'parts');
  const indices = range(0, barCount - 1);
  const unplayed = new Unplayed();
  const readers = elements.map(() => new MeasureReader(unplayed));
  const read = elements.map(([, measures], i) => indices.map((bar) => readers[i].read(measures.at(bar))));
  const isTab = read.map((measures, i) => i > 0 && isTabOf(measures, read[i - 1]));
  const parts = read.map((measures, i) =>
    measures.map((measure, bar) => {
      const notes = isTab[i] ? [] : [...measure.notes, ...(isTab[i + 1] ? read[i + 1][bar].notes : [])];
      return { ...measure, notes };
    }),
  );
  for (const measures of parts)
    measures.forEach(({ notes }, bar) => {
      if (withoutTab(notes).some(({ overtone }) => overtone === 'unknown'))
        unplayed.note('harmonics that name no fret', bar);
    });
  const barAt = (bar: number): Measure[] => parts.map((measures) => measures[bar]);
  const { order, warnings } = orderOfMeasures(
    indices.map((bar) => elements.flatMap(([, measures]) => measures.slice(bar, bar + 1))),
  );
  const countIn = (bar: number): number => sum(read.map((measures, i) => (isTab[i] ? 0 : measures[bar].notes.length)));
  checkCount(sum(order.map(countIn)), MOST_NOTES, 'notes');

  const fullLength = (bar: number): Quarters => barTicks(parts[0][bar].meter ?? COMMON_TIME) / QUARTER;
  const starts = [0];
  for (const bar of order)
    starts.push(starts[starts.length - 1] + (Math.max(...barAt(bar).map(({ length }) => length)) || fullLength(bar)));
  const hasPickup = order.length > 1 && starts[1] < fullLength(0) - SAME_MOMENT;
  const marks = order
    .flatMap((bar, i) =>
      barAt(bar).flatMap(({ tempi }) =>
        tempi.slice(0, 64).map(({ start, bpm }) => ({ position: starts[i] + start, bpm })),
      ),
    )
    .sort((a, b) => a.position - b.position);
  // A first tempo that stands over the first full bar is meant for the pickup too.
  const isOpening = hasPickup && marks.length > 0 && marks[0].position < starts[2] - SAME_MOMENT;
  const tempo = tempoFromChanges(isOpening ? [{ ...marks[0], position: 0 }, ...marks] : marks);

  const listed = childrenOf(find(root, 'part-list'), 'score-part');
  const played = order.map((bar, i) => ({ bar, start: starts[i] }));
  const downbeat = hasPickup ? starts[1] : 0;
  const texts = textsOfParts(
    parts.map((measures) => measures.map((measure) => measure.texts)),
    played,
    tempo,
  );
  return swungAsMarked({
    title: textAt(root, 'work', 'work-title') || textAt(root, 'movement-title'),
    parts: parts
      .map((measures, index): Part => {
        const entry = listed.find((each) => attributeOf(each, 'id') === elements[index][0]);
        const program = numberFrom(textAt(entry, 'midi-instrument', 'midi-program'), 0) - 1;
        const written = order.flatMap((bar, i) =>
          measures[bar].notes.map((note) => ({ ...note, start: starts[i] + note.start })),
        );
        return {
          name: textAt(entry, 'part-name') || `Part ${index + 1}`,
          aliases: ['instrument-name', 'instrument-sound']
            .map((name) => textAt(entry, 'score-instrument', name))
            .filter(Boolean),
          notes: unlessSpoken(playNotes(written, tempo)),
          program: program < 0 ? undefined : program,
          hasBassStaff: readers[index].staves.hasBassStaff,
          strings: readers[isTab[index + 1] ? index + 1 : index].staves.tuning,
          ...texts[index],
        };
      })
      .filter(({ notes }) => notes.length > 0),
    tempo: withDownbeatAt(tempo, downbeat),
    ...signaturesIn(
      statedIn(played, (bar) => parts.at(0)?.[bar].meter),
      statedIn(played, (bar) => parts.at(0)?.[bar].key),
      downbeat,
    ),
    swing: prevailingSwing(order.map((bar) => barAt(bar).find(({ swing }) => swing)?.swing)),
    warnings: [...new Set([...readers.flatMap((reader) => reader.warnings), ...warnings, ...unplayed.warnings])],
  });
}
