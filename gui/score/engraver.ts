// Draws one bar of a sheet with VexFlow, as an SVG of its own.
import {
  Accidental,
  Barline,
  Beam,
  Dot,
  Formatter,
  GhostNote,
  MetricsDefaults,
  type Note as VexNote,
  Renderer,
  Stave,
  StaveConnector,
  StaveNote,
  StaveTie,
  TabNote,
  TabStave,
  Tuplet,
  Voice,
} from 'vexflow/bravura';
import type { Colours } from '../../score/compare';
import { keyName } from '../../score/notation/key';
import { type Bar, beamsOf, type Head, type Line, type Sheet, type Sign, tripletsOf } from '../../score/notation/sheet';
import type { Piece } from '../../score/piece';
import { barTicks, meterName, type Ticks } from '../../score/time/meter';
import { largest, sum } from '../../util/statistics';
import type { Box } from '../take/surface';
import { drawTechniques, type MarkedStaff } from './technique-marks';

export interface Score {
  readonly piece: Piece;
  readonly sheet: Sheet;
  readonly colours: Colours;
}

export interface EngravedBar {
  readonly element: HTMLElement;
  readonly boxes: readonly Box[];
  /** Where written moments lie, in order, from the bar's first to its closing line. */
  readonly anchors: readonly (readonly [Ticks, number])[];
}

export const LINE_SPACING = 10;
const STAFF_DISTANCE = 105;
/** From the top of a bar to the top line of its first staff. */
const HEADROOM = 60;
/** VexFlow leaves four lines of room above a staff. */
const ABOVE_STAFF = 4 * LINE_SPACING;
const TAB_SPACING = 13;
const HALF_HEAD = 6;
const ACCIDENTALS = ['bb', 'b', 'n', '#', '##'];
const REST_KEYS = { treble: ['b/4', 'f/5', 'e/4'], bass: ['d/3', 'a/3', 'g/2'] };

// Firefox draws no digits when the music font, which has none, comes first in the list of families.
MetricsDefaults.TabNote = { text: { fontFamily: 'Academico', fontSize: 9 } };

export const fontsLoaded = (): Promise<unknown> =>
  Promise.all(['Bravura', 'Academico'].map((family) => document.fonts.load(`12px ${family}`)));

export function topLineOf(staff: number): number {
  return HEADROOM + staff * STAFF_DISTANCE;
}

export function heightOf({ piece, sheet }: Score): number {
  const { length } = piece.instrument.strings;
  return topLineOf(sheet.clefs.length) + (length > 0 ? TAB_SPACING * length : -20);
}

/** What a head's line to the right needs, beyond the usual room. */
function roomAfter({ leftBy, played: { bend, bendRelease, slideOff } }: Head): number {
  return bend ? (bendRelease ? 16 : 8) : leftBy?.technique === 'slide' || slideOff ? 6 : 0;
}

/** A bar is as wide as its moments need. One that opens a line also has clefs and signatures. */
export function widthOf({ sheet }: Score, index: number, opensLine: boolean): number {
  const signs = sheet.bars[index].lines.flatMap((line) => line.signs);
  const accidentals = signs.filter(({ heads }) => heads.some(({ hasAccidental }) => hasAccidental)).length;
  const room = sum(signs.map(({ heads }) => largest(heads.map(roomAfter), 0)));
  const opening = opensLine ? 70 + 11 * Math.abs(sheet.bars[index].key.fifths) : sheet.bars[index].statesMeter ? 30 : 0;
  return opening + Math.max(110, 44 + 25 * new Set(signs.map(({ start }) => start)).size + 11 * accidentals + 2 * room);
}

function durationOf({ denominator, isDotted }: Sign): { duration: string; dots: number } {
  return { duration: String(denominator), dots: Number(isDotted) };
}

/** `stem` is 1 or −1 where voices share a staff, and otherwise 0. */
function staveNoteOf(sign: Sign, clef: 'bass' | 'treble', stem: number, colours: Colours): StaveNote {
  const { heads } = sign;
  const keys =
    heads.length > 0
      ? heads.map(({ spelling, played }) => `${spelling.step}/${spelling.octave}${played.dead ? '/x' : ''}`)
      : [REST_KEYS[clef].at(stem) ?? ''];
  const note = new StaveNote({
    ...durationOf(sign),
    keys,
    clef,
    type: heads.length > 0 ? undefined : 'r',
    ...(stem ? { stemDirection: stem } : { autoStem: true }),
  });
  heads.forEach(({ hasAccidental, spelling, played }, i) => {
    if (hasAccidental) note.addModifier(new Accidental(ACCIDENTALS[spelling.alter + 2]), i);
    if (colours.has(played)) note.setKeyStyle(i, { fillStyle: colours.get(played) });
  });
  if (sign.isDotted) Dot.buildAndAttach([note], { all: true });
  return note;
}

function tabNoteOf(sign: Sign): TabNote | GhostNote {
  const positions = sign.isTiedBack
    ? []
    : sign.heads.flatMap(({ stop, played }) =>
        stop ? [{ str: stop.string, fret: played.dead ? '×' : stop.fret }] : [],
      );
  return positions.length > 0 ? new TabNote({ ...durationOf(sign), positions }) : new GhostNote(durationOf(sign));
}

function stavesOf({ piece, sheet }: Score, index: number, width: number, opensLine: boolean): Stave[] {
  const { strings } = piece.instrument;
  const { meter, statesMeter } = sheet.bars[index];
  const staves = sheet.clefs.map((clef, staff) => {
    const stave = new Stave(0, topLineOf(staff) - ABOVE_STAFF, width - 1);
    if (opensLine)
      stave.addClef(clef).addKeySignature(
        keyName({ ...sheet.bars[index].key, mode: 'major' })
          .split(' ')[0]
          .replace('♯', '#')
          .replace('♭', 'b'),
      );
    return statesMeter ? stave.addTimeSignature(meterName(meter)) : stave;
  });
  if (strings.length > 0) {
    const tab = new TabStave(0, topLineOf(staves.length) - 4 * TAB_SPACING - 10, width - 1, {
      numLines: strings.length,
    });
    staves.push(tab);
  }
  for (const stave of staves) {
    stave.setBegBarType(opensLine ? Barline.type.SINGLE : Barline.type.NONE);
    if (index === sheet.bars.length - 1) stave.setEndBarType(Barline.type.END);
  }
  const notesBegin = Math.max(...staves.map((stave) => stave.getNoteStartX()));
  return staves.map((stave) => stave.setNoteStartX(notesBegin));
}

/** One voice on its staff and in the tab, with all that is drawn over its notes. */
function setLine(
  line: Line,
  { lines, meter }: Bar,
  staves: readonly Stave[],
  { piece, sheet, colours }: Score,
): { notes: VexNote[]; frets: VexNote[]; voices: Voice[]; marks: (Beam | Tuplet | StaveTie)[] } {
  const { signs, staff } = line;
  const clef = sheet.clefs[staff];
  const sharing = lines.filter((other) => other.staff === staff);
  const stem = sharing.length === 1 ? 0 : sharing.indexOf(line) < sharing.length / 2 ? 1 : -1;
  const notes =
    signs.length > 0
      ? signs.map((sign) => staveNoteOf(sign, clef, stem, colours))
      : [new StaveNote({ keys: [clef === 'bass' ? 'f/3' : 'd/5'], clef, duration: '1r', alignCenter: true })];
  const frets = piece.instrument.strings.length > 0 ? signs.map(tabNoteOf) : [];
  const pick = <Item>(items: readonly Item[], group: readonly Sign[]): Item[] =>
    group.map((sign) => items[signs.indexOf(sign)]);
  const triplet = (members: VexNote[]): Tuplet =>
    new Tuplet(members, { numNotes: 3, notesOccupied: 2, ratioed: false });

  const beams = beamsOf(signs, meter).map((group) => new Beam(pick(notes, group), stem === 0));
  const triplets = tripletsOf(signs, meter).map((group) => {
    if (frets.length > 0) triplet(pick(frets, group));
    return triplet(pick(notes, group));
  });
  const ties = signs.flatMap(({ heads, isTiedOn, isTiedBack }, i) => {
    const indexes = { firstIndexes: [...heads.keys()], lastIndexes: [...heads.keys()] };
    return [
      ...(isTiedOn ? [new StaveTie({ firstNote: notes[i], lastNote: notes[i + 1], ...indexes })] : []),
      ...(isTiedBack && i === 0 ? [new StaveTie({ lastNote: notes[0], ...indexes })] : []),
    ];
  });
  const voiceOf = (members: VexNote[], stave: Stave): Voice =>
    new Voice()
      .setMode(Voice.Mode.SOFT)
      .addTickables(members.map((note) => note.setStave(stave)))
      .setStave(stave);
  return {
    notes,
    frets,
    voices: [voiceOf(notes, staves[staff]), ...(frets.length > 0 ? [voiceOf(frets, staves[staves.length - 1])] : [])],
    marks: [...beams, ...triplets, ...ties],
  };
}

/** Where the notes of a line were drawn, on its staff and in the tab. */
function markedStaves({ signs }: Line, notes: readonly VexNote[], stave: Stave, tab: Stave | undefined): MarkedStaff[] {
  const xs = notes.map((note) => note.getAbsoluteX());
  const shared = {
    left: stave.getNoteStartX(),
    right: stave.getWidth(),
  };
  const onStaff: MarkedStaff = {
    ...shared,
    isTab: false,
    xs: xs.map((x) => x + HALF_HEAD),
    top: stave.getYForLine(0),
    yOf: (sign, head) => notes[sign].getYs()[signs[sign].heads.indexOf(head)],
    sideOf: (sign) => notes[sign].getStemDirection(),
  };
  if (!tab) return [onStaff];
  const yOf: MarkedStaff['yOf'] = (_, { stop }) => stop && tab.getYForLine(stop.string - 1);
  return [onStaff, { ...shared, isTab: true, xs, top: tab.getYForLine(0), yOf, sideOf: () => -1 }];
}

export function engraveBar(score: Score, index: number, width: number, opensLine: boolean): EngravedBar {
  const { bar, lines, start, skipped, meter } = score.sheet.bars[index];
  const element = document.createElement('div');
  const pen = new Renderer(element, Renderer.Backends.SVG).resize(width, heightOf(score)).getContext();
  const staves = stavesOf(score, index, width, opensLine);
  const set = lines.map((line) => setLine(line, score.sheet.bars[index], staves, score));
  const voices = set.flatMap((line) => line.voices);
  const formatter = new Formatter({ softmaxFactor: 4 });
  for (const stave of staves) {
    const own = voices.filter((voice) => voice.getStave() === stave);
    if (own.length > 0) formatter.joinVoices(own);
  }
  formatter.format(voices, width - staves[0].getNoteStartX() - 24);
  for (const stave of staves) stave.setContext(pen).draw();
  if (opensLine && staves.length > 1)
    new StaveConnector(staves[0], staves[staves.length - 1]).setType('singleLeft').setContext(pen).draw();
  // VexFlow's own tab clef is centred only on six strings.
  const tab = opensLine ? staves.at(score.sheet.clefs.length) : undefined;
  if (tab)
    [...'TAB'].forEach((letter, i) =>
      pen
        .setFont('Academico', 11, 'bold')
        .fillText(letter, 9, tab.getYForLine((tab.getNumLines() - 1) / 2) + TAB_SPACING * (i - 0.6)),
    );
  for (const voice of voices) voice.draw(pen);
  for (const mark of set.flatMap(({ marks }) => marks)) mark.setContext(pen).draw();
  lines.forEach((line, row) => {
    for (const staff of markedStaves(line, set[row].notes, staves[line.staff], staves.at(score.sheet.clefs.length)))
      drawTechniques(pen, line.signs, staff);
  });
  if (skipped === 0) pen.setFont('Academico', 9).fillText(String(bar + 1), 2, topLineOf(0) - 18);

  const anchors = new Map<Ticks, number>([
    [start + skipped, staves[0].getNoteStartX()],
    [start + barTicks(meter), width],
  ]);
  const boxes = lines.flatMap(({ signs }, row) =>
    signs.flatMap((sign, i) => {
      const [note, fret] = [set[row].notes[i], set[row].frets.at(i)];
      const x = note.getAbsoluteX();
      const boxAt = (played: Box['note'], y: number): Box => ({
        note: played,
        x: x - 4,
        y: y - 6,
        width: 22,
        height: 12,
      });
      anchors.set(start + sign.start, x);
      const stopped =
        fret instanceof TabNote
          ? sign.heads.filter(({ stop }) => stop).map(({ played }, k) => boxAt(played, fret.getYs()[k]))
          : [];
      return [...sign.heads.map(({ played }, k) => boxAt(played, note.getYs()[k])), ...stopped];
    }),
  );
  return { element, boxes, anchors: [...anchors].sort(([a], [b]) => a - b) };
}
