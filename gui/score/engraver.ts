// Draws one bar of a sheet with VexFlow, as an SVG of its own.
import {
  Accidental,
  Barline,
  Beam,
  Dot,
  Formatter,
  GhostNote,
  MetricsDefaults,
  Renderer,
  Stave,
  StaveConnector,
  StaveNote,
  StaveTie,
  type StemmableNote,
  TabNote,
  TabStave,
  Tuplet,
  Voice,
} from 'vexflow/bravura';
import { inAscii } from '../../music/pitch';
import type { Colours } from '../../score/compare';
import { type Key, keyName } from '../../score/notation/key';
import { type Bar, beamsOf, type Line, type Sign, tripletsOf } from '../../score/notation/sheet';
import { barTicks, meterName, type Ticks } from '../../score/time/meter';
import { interpolate } from '../../util/math';
import { drawMarks, drawTabLetters } from './bar-text';
import { drawForm, OPENING_SIGN } from './form-signs';
import { heightOf, LINE_SPACING, type PlacedBar, type Score, TAB_SPACING, tabTopOf, topLineOf } from './geometry';
import { drawTechniques, type MarkedStaff } from './technique-marks';

/** A note's head or its fret, by its indices in the bar. */
interface DrawnHead {
  readonly line: number;
  readonly sign: number;
  readonly head: number;
  readonly isFret: boolean;
  readonly x: number;
  readonly y: number;
}

export interface EngravedBar {
  readonly element: HTMLElement;
  readonly heads: readonly DrawnHead[];
  /** Where written moments lie, in order, from the bar's first to its closing line. They count from the bar line. */
  readonly anchors: readonly (readonly [Ticks, number])[];
}

/** The staves of one bar. */
interface System {
  readonly staves: readonly Stave[];
  readonly tab: Stave | undefined;
  readonly all: readonly Stave[];
}

/** One voice on its staff and in the tab, with all that is drawn over its notes. */
interface SetLine {
  readonly notes: readonly StemmableNote[];
  readonly frets: readonly StemmableNote[];
  readonly voices: readonly Voice[];
  readonly marks: readonly (Beam | Tuplet | StaveTie)[];
}

/** VexFlow leaves four lines of room above a staff. */
const ABOVE_STAFF = 4 * LINE_SPACING;
/** Tab has no hollow heads, and tells a half note by its short stem. */
const HALF_NOTE_STEM = 14;
const TAB_LETTERS_WIDTH = 26;
const HALF_HEAD = 6;
const ACCIDENTALS = ['bb', 'b', 'n', '#', '##'];
const REST_KEYS = { treble: ['b/4', 'f/5', 'e/4'], bass: ['d/3', 'a/3', 'g/2'] };

// Firefox draws no digits when the music font, which has none, comes first in the list of families.
MetricsDefaults.TabNote = { text: { fontFamily: 'Academico', fontSize: 10.5 } };

export const fontsLoaded = (): Promise<unknown> =>
  Promise.all(['Bravura', 'Academico'].map((family) => document.fonts.load(`12px ${family}`)));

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

/** A tab that stands alone shows the rhythm too: stems, rests, and a tied note's fret in brackets. */
function tabNoteOf(sign: Sign, isAlone: boolean, colours: Colours): StemmableNote {
  const stopped = sign.isTiedBack && !isAlone ? [] : sign.heads.filter(({ stop }) => stop);
  const positions = stopped.map(({ stop, played }) => {
    const fret = played.dead ? '×' : String(stop?.fret);
    return { str: stop?.string ?? 1, fret: sign.isTiedBack ? `(${fret})` : fret };
  });
  if (positions.length === 0 && !isAlone) return new GhostNote(durationOf(sign));
  const note =
    positions.length > 0
      ? new TabNote({ ...durationOf(sign), positions, stemDirection: -1 }, isAlone)
      : new StaveNote({ ...durationOf(sign), keys: ['c/5'], type: 'r', stemDirection: -1 });
  const colour = stopped.map(({ played }) => colours.get(played)).find(Boolean);
  if (colour && isAlone) note.setStyle({ fillStyle: colour, strokeStyle: colour });
  if (note instanceof TabNote && sign.denominator === 2) note.setStemLength(HALF_NOTE_STEM).setStemDirection(-1);
  if (sign.isDotted && isAlone) Dot.buildAndAttach([note]);
  return note;
}

function signatureOf(key: Key): string {
  return inAscii(keyName({ ...key, mode: 'major' }).split(' ')[0]);
}

function systemOf(score: Score, { index, width, opensLine }: PlacedBar): System {
  const {
    sheet: { bars },
    clefs,
    strings,
  } = score;
  const { meter, statesMeter, key, statesKey, opensRepeat, times } = bars[index];
  const staves = clefs.map((clef, staff) => {
    const stave = new Stave(0, topLineOf(score, staff) - ABOVE_STAFF, width - 1);
    const cancelled = statesKey && index > 0 ? signatureOf(bars[index - 1].key) : undefined;
    if (opensLine) stave.addClef(clef);
    if (opensLine || statesKey) stave.addKeySignature(signatureOf(key), cancelled);
    return statesMeter ? stave.addTimeSignature(meterName(meter)) : stave;
  });
  const tab =
    strings > 0 ? new TabStave(0, tabTopOf(score) - 4 * TAB_SPACING, width - 1, { numLines: strings }) : undefined;
  const all = tab ? [...staves, tab] : staves;
  for (const stave of all) {
    stave.setBegBarType(opensLine ? Barline.type.SINGLE : Barline.type.NONE);
    if (times) stave.setEndBarType(Barline.type.REPEAT_END);
    else if (index === bars.length - 1) stave.setEndBarType(Barline.type.END);
  }
  const notesBegin = Math.max(opensLine ? TAB_LETTERS_WIDTH : 0, ...all.map((stave) => stave.getNoteStartX()));
  for (const stave of all) stave.setNoteStartX(notesBegin + (opensRepeat ? OPENING_SIGN : 0));
  return { staves, tab, all };
}

function tiesOf(signs: readonly Sign[], notes: readonly StemmableNote[]): StaveTie[] {
  return signs.flatMap(({ heads, isTiedOn, isTiedBack }, i) => {
    const indexes = { firstIndexes: [...heads.keys()], lastIndexes: [...heads.keys()] };
    return [
      ...(isTiedOn ? [new StaveTie({ firstNote: notes[i], lastNote: notes[i + 1], ...indexes })] : []),
      ...(isTiedBack && i === 0 ? [new StaveTie({ lastNote: notes[0], ...indexes })] : []),
    ];
  });
}

function staveNotesOf(line: Line, stem: number, { clefs, colours }: Score): StemmableNote[] {
  const clef = clefs[line.staff];
  return line.signs.length > 0
    ? line.signs.map((sign) => staveNoteOf(sign, clef, stem, colours))
    : [new StaveNote({ keys: [clef === 'bass' ? 'f/3' : 'd/5'], clef, duration: '1r', alignCenter: true })];
}

function setLine(line: Line, { lines, meter }: Bar, { staves, tab }: System, score: Score): SetLine {
  const { signs, staff } = line;
  const stave = staves.at(staff);
  const sharing = lines.filter((other) => other.staff === staff);
  const stem = sharing.length === 1 ? 0 : sharing.indexOf(line) < sharing.length / 2 ? 1 : -1;
  const notes = stave ? staveNotesOf(line, stem, score) : [];
  const frets = tab ? signs.map((sign) => tabNoteOf(sign, !stave, score.colours)) : [];
  const stemmed = stave ? notes : frets;
  const pick = (items: readonly StemmableNote[], group: readonly Sign[]): StemmableNote[] =>
    group.map((sign) => items[signs.indexOf(sign)]);
  const triplet = (members: StemmableNote[]): Tuplet =>
    new Tuplet(members, { numNotes: 3, notesOccupied: 2, ratioed: false, ...(!stave && { location: -1 }) });

  const beams = beamsOf(signs, meter).map((group) => new Beam(pick(stemmed, group), stave !== undefined && stem === 0));
  const triplets = tripletsOf(signs, meter).map((group) => {
    if (stave && tab) triplet(pick(frets, group));
    return triplet(pick(stemmed, group));
  });
  const voicesOn = (own: Stave | undefined, members: readonly StemmableNote[]): Voice[] =>
    own && members.length > 0
      ? [
          new Voice()
            .setMode(Voice.Mode.SOFT)
            .addTickables(members.map((note) => note.setStave(own)))
            .setStave(own),
        ]
      : [];
  const marks = [...beams, ...triplets, ...(stave ? tiesOf(signs, notes) : [])];
  return { notes, frets, voices: [...voicesOn(stave, notes), ...voicesOn(tab, frets)], marks };
}

/** Where the notes of a line were drawn, on its staff and in the tab. */
function markedStaves({ signs, staff }: Line, { notes, frets }: SetLine, { staves, tab, all }: System): MarkedStaff[] {
  const stave = staves.at(staff);
  const xs = (stave ? notes : frets).map((note) => note.getAbsoluteX());
  const shared = { left: all[0].getNoteStartX(), right: all[0].getWidth() };
  const onStaff: MarkedStaff | undefined = stave && {
    ...shared,
    isTab: false,
    showsRhythm: true,
    xs: xs.map((x) => x + HALF_HEAD),
    top: stave.getYForLine(0),
    yOf: (sign, head) => notes[sign].getYs()[signs[sign].heads.indexOf(head)],
    sideOf: (sign) => notes[sign].getStemDirection(),
  };
  const inTab: MarkedStaff | undefined = tab && {
    ...shared,
    isTab: true,
    showsRhythm: !stave,
    xs,
    top: tab.getYForLine(0),
    yOf: (_, { stop }) => stop && tab.getYForLine(stop.string - 1),
    sideOf: () => -1,
  };
  return [onStaff, inTab].filter((marked) => marked !== undefined);
}

function headsIn({ signs }: Line, line: number, marked: MarkedStaff): DrawnHead[] {
  return signs.flatMap(({ heads, isTiedBack }, sign) =>
    heads.flatMap((each, head) => {
      const y = isTiedBack && !marked.showsRhythm ? undefined : marked.yOf(sign, each);
      return y === undefined ? [] : [{ line, sign, head, isFret: marked.isTab, x: marked.xs[sign] - HALF_HEAD, y }];
    }),
  );
}

export function engraveBar(score: Score, placed: PlacedBar): EngravedBar {
  const { index, width, opensLine } = placed;
  const bar = score.sheet.bars[index];
  const element = document.createElement('div');
  const pen = new Renderer(element, Renderer.Backends.SVG).resize(width, heightOf(score)).getContext();
  const system = systemOf(score, placed);
  const { all, tab } = system;
  const lines = bar.count > 1 ? [] : bar.lines;
  const set = lines.map((line) => setLine(line, bar, system, score));
  const voices = set.flatMap((line) => line.voices);
  const formatter = new Formatter({ softmaxFactor: 4 });
  for (const stave of all) {
    const own = voices.filter((voice) => voice.getStave() === stave);
    if (own.length > 0) formatter.joinVoices(own);
  }
  if (voices.length > 0) formatter.format(voices, width - all[0].getNoteStartX() - (bar.times ? 36 : 24));
  for (const stave of all) stave.setContext(pen).draw();
  if (opensLine && all.length > 1)
    new StaveConnector(all[0], all[all.length - 1]).setType('singleLeft').setContext(pen).draw();
  if (opensLine && tab) drawTabLetters(pen, score, index === 0);
  for (const voice of voices) voice.draw(pen);
  for (const mark of set.flatMap(({ marks }) => marks)) mark.setContext(pen).draw();

  const places = new Map<Ticks, number>([
    [bar.skipped, all[0].getNoteStartX()],
    [bar.count * barTicks(bar.meter), width],
  ]);
  const heads = lines.flatMap((line, row) => {
    const { notes, frets } = set[row];
    line.signs.forEach(({ start }, i) => places.set(start, (notes.at(i) ?? frets[i]).getAbsoluteX()));
    return markedStaves(line, set[row], system).flatMap((marked) => {
      drawTechniques(pen, line.signs, marked);
      return headsIn(line, row, marked);
    });
  });
  const anchors = [...places].sort(([a], [b]) => a - b);
  drawForm(pen, bar, all, opensLine);
  drawMarks(pen, bar, score, (place) => interpolate(anchors, place));
  return { element, heads, anchors };
}
