// A text tab, as it would be played: Lowdown's own, or one that was typed.
import { INSTRUMENTS } from '../../../music/instrument';
import { checkCount, MOST_BARS, MOST_NOTES } from '../../../music/limits';
import { inOrder, type Note, USUAL_VELOCITY } from '../../../music/note';
import { signOf } from '../../../music/techniques';
import { TUNINGS } from '../../../music/tunings';
import type { Pitch, Quarters } from '../../../music/units';
import { largest } from '../../../util/statistics';
import { decodeText } from '../../../util/text';
import { COMMON_TIME, type Meter, QUARTER } from '../../time/meter';
import type { Swing } from '../../time/swing';
import { tempoFromChanges, type TempoMap, timeAt, withDownbeatAt } from '../../time/tempo-map';
import type { ScoreFile } from '../imported';
import { textsOfParts } from '../part-texts';
import { type PlayedBar, playingOrder, type RepeatSigns } from '../playing-order';
import { prevailingSwing, signaturesIn, statedIn, swungAsMarked } from '../signatures';
import { barsIn, type FretOnString, type TabBar } from './bar-reader';
import { type Heading, headingIn, stringsNamed } from './headings';
import { lengthOf } from './rhythm';
import { parseTabText, type System, type TabText } from './systems';

/** With the time, the key and the feel that hold in it, and the tempi that are stated in it. */
interface WrittenBar extends TabBar, Pick<Heading, 'tempi' | 'key'> {
  readonly meter: Meter;
  readonly swing?: Swing;
}

const { bass, guitar } = INSTRUMENTS;
const USUAL_STRINGS: readonly (readonly Pitch[])[] = [bass.strings, TUNINGS['5-string'].strings, guitar.strings];

function stringsOf({ tuning, systems: [{ strings }] }: TabText): readonly Pitch[] {
  const names = strings.map(({ name }) => name).reverse();
  const usual = USUAL_STRINGS.find(({ length }) => length === names.length);
  if (tuning !== undefined || names.every(Boolean)) return stringsNamed(tuning ?? names.join(' '));
  if (!usual) throw new Error(`its ${names.length} strings have no names: write one before each row, like "G|"`);
  return usual;
}

function writtenBars(systems: readonly System[], headings: readonly Heading[]): WrittenBar[] {
  const bars: WrittenBar[] = [];
  systems.forEach((system, i) => {
    const [heading, last] = [headings[i], bars.at(-1)];
    const { meter = last?.meter ?? COMMON_TIME, key = last?.key, swing = last?.swing, tempi } = heading;
    const section = { kind: 'section' as const, text: system.section ?? '', start: 0 };
    barsIn(system, meter, i === 0 && heading.isPickup).forEach((bar, k) => {
      const texts = k === 0 && section.text ? [section, ...bar.texts] : bar.texts;
      bars.push({ ...bar, texts, meter, key, swing: swing ?? undefined, tempi: k === 0 ? tempi : [] });
    });
    checkCount(bars.length, MOST_BARS, 'bars');
  });
  return bars;
}

/** An ending lasts until its repeat sign, and the last one, which has none, for a bar. */
function repeatSignsOf(bars: readonly TabBar[]): RepeatSigns[] {
  const passes = bars.map((bar): readonly number[] => bar.passes ?? []);
  let ending: number | undefined;
  bars.forEach((bar, i) => {
    if (bar.passes) ending = i;
    else if (bar.opensRepeat) ending = undefined;
    if (!bar.closesRepeat || ending === undefined) return;
    // After a last ending, a passage may be repeated with no sign to open it.
    if (ending === 0 || !bars[ending - 1].closesRepeat || bars.at(i + 1)?.passes)
      passes.fill(passes[ending], ending, i + 1);
    ending = undefined;
  });
  return bars.map(({ opensRepeat, closesRepeat, times }, i) => ({
    opensRepeat,
    times: closesRepeat ? (times ?? largest(passes[i], 1) + 1) : 0,
    passes: passes[i],
  }));
}

function noteOf(
  { string, fret, stroke, marks }: FretOnString,
  open: Pitch,
  before: readonly Note[],
): Omit<Note, 'onset' | 'offset'> {
  const pitch = open + (fret ?? 0);
  const from = before.find((note) => note.string === string && !note.dead);
  const isLegato = from !== undefined && Math.sign(pitch - from.pitch) === signOf(stroke);
  const slide = stroke && (isLegato ? { technique: 'slide' as const } : { slideIn: stroke });
  return { pitch, velocity: USUAL_VELOCITY, string, ...marks, ...slide };
}

/** A note lasts until the next one on any string, or a rest. */
function notesOf(
  bars: readonly TabBar[],
  order: readonly PlayedBar[],
  strings: readonly Pitch[],
  tempo: TempoMap,
): Note[] {
  const notes: Note[] = [];
  let [lastStruck, isSounding] = [0, false];
  for (const { bar, start: barStart } of order) {
    for (const { start, length, isTied, frets } of bars[bar].steps) {
      const [onset, offset] = [start, start + length].map((ticks) => timeAt(tempo, barStart + ticks / QUARTER));
      const before = notes.slice(lastStruck);
      isSounding = frets.length > 0 || (isSounding && isTied);
      if (frets.length > 0) lastStruck = notes.length;
      else if (isSounding) before.forEach((note, i) => (notes[lastStruck + i] = { ...note, offset }));
      for (const fret of frets)
        notes.push({ onset, offset, ...noteOf(fret, strings[strings.length - fret.string], before) });
    }
    checkCount(notes.length, MOST_NOTES, 'notes');
  }
  return inOrder(notes.filter(({ pitch }) => pitch <= 127));
}

export function readTextTab(bytes: Uint8Array): ScoreFile {
  const tab = parseTabText(decodeText(bytes));
  if (tab.systems.length === 0) throw new Error('it has no rows of tab');
  const strings = stringsOf(tab);
  const systems = tab.systems.filter((system) => system.strings.length === strings.length);
  const headings = systems.map(({ before }) => headingIn(before));
  const bars = writtenBars(systems, headings);
  const lengths = bars.map(({ steps }) => lengthOf(steps) / QUARTER);
  let end: Quarters = 0;
  const order = playingOrder(repeatSignsOf(bars)).map((bar) => ({ bar, start: (end += lengths[bar]) - lengths[bar] }));
  const tempo = tempoFromChanges(
    order.flatMap(({ bar, start }) =>
      bars[bar].tempi.map(({ position, bpm }) => ({ position: start + position, bpm })),
    ),
  );
  const downbeat = headings.at(0)?.isPickup ? (lengths.at(0) ?? 0) : 0;
  const notes = notesOf(bars, order, strings, tempo);
  const isBass = strings[0] < guitar.lowest;
  const part = { name: tab.name ?? (isBass ? bass : guitar).name, notes, strings, hasBassStaff: isBass };
  const spaced = order.findIndex(({ bar }) => bars[bar].isSpaced);
  const warnings = [
    ...(spaced >= 0
      ? [`its rhythm is guessed from the spacing where it has no note values (from bar ${spaced + 1})`]
      : []),
    ...(systems.length < tab.systems.length ? [`its lines that have not ${strings.length} strings are left out`] : []),
  ];
  return swungAsMarked({
    title: tab.title,
    parts: notes.length > 0 ? [{ ...part, ...textsOfParts([bars.map(({ texts }) => texts)], order, tempo)[0] }] : [],
    tempo: withDownbeatAt(tempo, downbeat),
    ...signaturesIn(
      statedIn(order, (bar) => bars[bar].meter),
      statedIn(order, (bar) => bars[bar].key),
      downbeat,
    ),
    swing: prevailingSwing(order.map(({ bar }) => bars[bar].swing)),
    ...(warnings.length > 0 && { warnings }),
  });
}
