// A piece as MusicXML 4.0: one part, with a tab staff under it if the instrument has strings.
import type { Instrument } from '../../music/instrument';
import { median, range, rounded } from '../../music/statistics';
import type { Colours } from '../compare';
import { C_MAJOR, spell } from '../notation/key';
import { type Bar, beamsOf, type Head, layOutSheet, type Line, type Sheet, type Sign, tripletsOf } from '../notation/sheet';
import type { Piece } from '../piece';
import { barTicks, type Meter, QUARTER } from '../time/meter';
import { timeAt } from '../time/tempo-map';
import { FORTE } from './measure-reader';
import { type Markup, serialise, tag } from './xml';

const PROLOGUE = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" "http://www.musicxml.org/dtds/partwise.dtd">
`;
const TYPES = ['whole', 'half', 'quarter', 'eighth', '16th', '32nd', '64th'];
const ACCIDENTALS = ['flat-flat', 'flat', 'natural', 'sharp', 'double-sharp'];
const CLEFS = { treble: [tag('sign', 'G'), tag('line', 2)], bass: [tag('sign', 'F'), tag('line', 4)] };
const VOICES_PER_STAFF = 4;
/** A drift of less than this share is not worth a new tempo mark. */
const TEMPO_CHANGE = 0.06;

/** Where a line is written. */
interface Place {
  readonly staff: number;
  readonly voice: number;
  readonly isTab: boolean;
  readonly stem: 'up' | 'down' | undefined;
  readonly colours: Colours;
}

function attributesOf({ clefs, key }: Sheet, { strings, transposition }: Instrument, meter: Meter): Markup {
  const hasTab = strings.length > 0;
  const number = clefs.length + 1;
  const tunings = strings.map((pitch, i) => {
    const { step, alter, octave } = spell(pitch, C_MAJOR);
    return tag('staff-tuning', [tag('tuning-step', step), alter !== 0 && tag('tuning-alter', alter), tag('tuning-octave', octave)], { line: i + 1 });
  });
  const [octaves, chromatic] = [Math.trunc(transposition / 12), transposition % 12];
  return tag('attributes', [
    tag('divisions', QUARTER),
    tag('key', [tag('fifths', key.fifths), tag('mode', key.mode)]),
    tag('time', [tag('beats', meter.beats), tag('beat-type', meter.unit)]),
    tag('staves', clefs.length + Number(hasTab)),
    ...clefs.map((clef, i) => tag('clef', CLEFS[clef], { number: i + 1 })),
    hasTab && tag('clef', [tag('sign', 'TAB'), tag('line', 5)], { number }),
    hasTab && tag('staff-details', [tag('staff-lines', strings.length), ...tunings], { number }),
    transposition !== 0 && tag('transpose', [tag('diatonic', Math.round((7 * chromatic) / 12)), tag('chromatic', chromatic), octaves !== 0 && tag('octave-change', octaves)]),
  ]);
}

function beamTags(sign: Sign, group: readonly Sign[]): Markup[] {
  const index = group.indexOf(sign);
  return range(1, index < 0 ? 0 : Math.log2(sign.denominator) - 2).map((number) => {
    const [before, after] = [index - 1, index + 1].map((other) => group[other]?.denominator >= 2 ** (number + 2));
    return tag('beam', before ? (after ? 'continue' : 'end') : after ? 'begin' : index > 0 ? 'backward hook' : 'forward hook', { number });
  });
}

function noteTags(sign: Sign, place: Place, beam: readonly Sign[], triplet: readonly Sign[]): Markup[] {
  const heads: (Head | undefined)[] = sign.heads.filter(({ stop }) => stop ?? !place.isTab);
  return (heads.length > 0 ? heads : [undefined]).map((head, i) => {
    const ties = head ? [...(sign.isTiedBack ? ['stop'] : []), ...(sign.isTiedOn ? ['start'] : [])] : [];
    const bracket = i > 0 ? undefined : sign === triplet[0] ? 'start' : sign === triplet.at(-1) ? 'stop' : undefined;
    const notations = [
      ...ties.map((type) => tag('tied', [], { type })),
      bracket !== undefined && tag('tuplet', [], { type: bracket }),
      place.isTab && head?.stop !== undefined && tag('technical', [tag('string', head.stop.string), tag('fret', head.stop.fret)]),
    ];
    const { step = '', alter = 0, octave = 0 } = head?.spelling ?? {};
    const content = [
      i > 0 && tag('chord'),
      head ? tag('pitch', [tag('step', step), alter !== 0 && tag('alter', alter), tag('octave', Math.max(0, octave))]) : tag('rest'),
      tag('duration', sign.length),
      ...ties.map((type) => tag('tie', [], { type })),
      tag('voice', place.voice),
      tag('type', TYPES[Math.log2(sign.denominator)]),
      sign.isDotted && tag('dot'),
      !place.isTab && head?.hasAccidental === true && tag('accidental', ACCIDENTALS[alter + 2]),
      sign.isTriplet && tag('time-modification', [tag('actual-notes', 3), tag('normal-notes', 2)]),
      head !== undefined && place.stem !== undefined && tag('stem', place.stem),
      tag('staff', place.staff),
      ...(head && i === 0 ? beamTags(sign, beam) : []),
      notations.some(Boolean) && tag('notations', notations),
    ];
    return tag('note', content, { color: head && place.colours.get(head.played), dynamics: head && rounded((100 * head.played.velocity) / FORTE, 1) });
  });
}

function lineTags({ signs }: Line, place: Place, meter: Meter): Markup[] {
  if (signs.length === 0) {
    return [tag('note', [tag('rest', [], { measure: 'yes' }), tag('duration', barTicks(meter)), tag('voice', place.voice), tag('staff', place.staff)])];
  }
  const [beams, triplets] = [beamsOf(signs, meter), tripletsOf(signs, meter)];
  const groupOf = (groups: Sign[][], sign: Sign): Sign[] => groups.find((group) => group.includes(sign)) ?? [];
  return signs.flatMap((sign) => noteTags(sign, place, groupOf(beams, sign), groupOf(triplets, sign)));
}

function barTags({ lines, skipped }: Bar, staves: number, { instrument, meter }: Piece, colours: Colours): Markup[] {
  const placed = lines.flatMap((line): [Line, Place][] => {
    const sharing = lines.filter(({ staff }) => staff === line.staff);
    const stem = sharing.length === 1 ? undefined : sharing.indexOf(line) < sharing.length / 2 ? 'up' : 'down';
    const on = (staff: number, isTab: boolean): [Line, Place] => [line, { staff: staff + 1, voice: VOICES_PER_STAFF * staff + line.voice + 1, isTab, stem, colours }];
    return instrument.strings.length > 0 ? [on(line.staff, false), on(staves, true)] : [on(line.staff, false)];
  });
  return placed.sort(([, a], [, b]) => a.voice - b.voice).flatMap(([line, place], i) => [i > 0 && tag('backup', [tag('duration', barTicks(meter) - skipped)]), ...lineTags(line, place, meter)]);
}

function tempoTag(bpm: number): Markup {
  const mark = tag('metronome', [tag('beat-unit', 'quarter'), tag('per-minute', Math.round(bpm))]);
  return tag('direction', [tag('direction-type', [mark]), tag('sound', [], { tempo: rounded(bpm, 3) })], { placement: 'above' });
}

export function writeMusicXml(piece: Piece, colours: Colours = new Map()): string {
  const { title, instrument, meter, tempo } = piece;
  const sheet = layOutSheet(piece);
  const length = barTicks(meter);
  const tempi = sheet.bars.map(({ start, skipped }) => (60 * (length - skipped)) / QUARTER / (timeAt(tempo, (start + length) / QUARTER) - timeAt(tempo, (start + skipped) / QUARTER)));
  const firstNumber = Number(sheet.bars[0].skipped === 0);
  let shown = 0;
  const measures = sheet.bars.map((bar, i) => {
    const isMarked = Math.abs(median(tempi.slice(i, i + 3)) - shown) > TEMPO_CHANGE * shown && Math.abs(tempi[i] - shown) > TEMPO_CHANGE * shown;
    if (isMarked) shown = tempi[i];
    const content = [
      i === 0 && attributesOf(sheet, instrument, meter),
      isMarked ? tempoTag(shown) : rounded(tempi[i] - tempi[i - 1], 2) !== 0 && tag('sound', [], { tempo: rounded(tempi[i], 3) }),
      ...barTags(bar, sheet.clefs.length, piece, colours),
      i === sheet.bars.length - 1 && tag('barline', [tag('bar-style', 'light-heavy')], { location: 'right' }),
    ];
    return tag('measure', content, { number: firstNumber + i, implicit: bar.skipped > 0 ? 'yes' : undefined });
  });
  const part = [
    tag('part-name', instrument.name),
    tag('score-instrument', [tag('instrument-name', instrument.name)], { id: 'P1-I1' }),
    tag('midi-instrument', [tag('midi-channel', 1), tag('midi-program', instrument.program + 1)], { id: 'P1-I1' }),
  ];
  const score = [
    title !== '' && tag('work', [tag('work-title', title)]),
    tag('identification', [tag('encoding', [tag('software', 'Lowdown')])]),
    tag('part-list', [tag('score-part', part, { id: 'P1' })]),
    tag('part', measures, { id: 'P1' }),
  ];
  return PROLOGUE + serialise(tag('score-partwise', score, { version: '4.0' }));
}
