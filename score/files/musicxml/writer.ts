// A piece as MusicXML 4.0. The tab is a silent part of its own, at sounding pitch: within a transposing part,
// programs disagree about its octave.
import type { Instrument } from '../../../music/instrument';
import { range } from '../../../util/arrays';
import { rounded } from '../../../util/math';
import { keyInBar } from '../../changes';
import type { Colours } from '../../compare';
import { type Chart, layOutChart, withRestsUnfolded } from '../../notation/chart';
import { C_MAJOR, type Key, spell } from '../../notation/key';
import { type Bar, beamsOf, type Head, type Line, type Sheet, type Sign, tripletsOf } from '../../notation/sheet';
import { metronomeOf } from '../../notation/tempo-marks';
import type { Piece } from '../../piece';
import { barTicks, type Meter, QUARTER, type Ticks } from '../../time/meter';
import { type Swing, swingName, TRIPLET_FEEL } from '../../time/swing';
import { closingBarLine, openingBarLine } from './bar-lines';
import { FORTE } from './measure-reader';
import { noteheadTag, techniqueTags, techniqueWords } from './technique-tags';
import { textTag } from './text-tags';
import { type Markup, serialise, tag } from './xml';

const PROLOGUE = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" "http://www.musicxml.org/dtds/partwise.dtd">
`;
const TYPES = ['whole', 'half', 'quarter', 'eighth', '16th', '32nd', '64th'];
const ACCIDENTALS = ['flat-flat', 'flat', 'natural', 'sharp', 'double-sharp'];
const CLEFS = { treble: [tag('sign', 'G'), tag('line', 2)], bass: [tag('sign', 'F'), tag('line', 4)] };
const VOICES_PER_STAFF = 4;

/** Where a line is written. */
interface Place {
  readonly staff: number;
  readonly voice: number;
  readonly isTab: boolean;
  readonly key: Key;
  readonly stem: 'up' | 'down' | undefined;
  readonly colours: Colours;
}

function staffTags({ clefs }: Sheet, { transposition }: Instrument): Markup[] {
  const [octaves, chromatic] = [Math.trunc(transposition / 12), transposition % 12];
  return [
    clefs.length > 1 && tag('staves', clefs.length),
    ...clefs.map((clef, i) => tag('clef', CLEFS[clef], { number: clefs.length > 1 ? i + 1 : undefined })),
    transposition !== 0 &&
      tag('transpose', [
        tag('diatonic', Math.round((7 * chromatic) / 12)),
        tag('chromatic', chromatic),
        octaves !== 0 && tag('octave-change', octaves),
      ]),
  ];
}

function tabStaffTags({ strings }: Instrument): Markup[] {
  const tunings = strings.map((pitch, i) => {
    const { step, alter, octave } = spell(pitch, C_MAJOR);
    return tag(
      'staff-tuning',
      [tag('tuning-step', step), alter !== 0 && tag('tuning-alter', alter), tag('tuning-octave', octave)],
      { line: i + 1 },
    );
  });
  return [
    tag('clef', [tag('sign', 'TAB'), tag('line', 5)]),
    tag('staff-details', [tag('staff-lines', strings.length), ...tunings]),
  ];
}

function beamTags(sign: Sign, group: readonly Sign[]): Markup[] {
  const index = group.indexOf(sign);
  return range(1, index < 0 ? 0 : Math.log2(sign.denominator) - 2).map((number) => {
    const [before, after] = [index - 1, index + 1].map((other) => group[other]?.denominator >= 2 ** (number + 2));
    return tag(
      'beam',
      before ? (after ? 'continue' : 'end') : after ? 'begin' : index > 0 ? 'backward hook' : 'forward hook',
      { number },
    );
  });
}

function noteTags(sign: Sign, place: Place, beam: readonly Sign[], triplet: readonly Sign[]): Markup[] {
  const heads: (Head | undefined)[] = sign.heads.filter(({ stop }) => stop ?? !place.isTab);
  return (heads.length > 0 ? heads : [undefined]).map((head, i) => {
    const ties = head ? [...(sign.isTiedBack ? ['stop'] : []), ...(sign.isTiedOn ? ['start'] : [])] : [];
    const bracket = i > 0 ? undefined : sign === triplet[0] ? 'start' : sign === triplet.at(-1) ? 'stop' : undefined;
    const techniques = head && techniqueTags(head, sign);
    const stop = place.isTab && head?.stop ? [tag('string', head.stop.string), tag('fret', head.stop.fret)] : [];
    const technical = [...(techniques?.technical ?? []), ...stop];
    const notations = [
      ...ties.map((type) => tag('tied', [], { type })),
      bracket !== undefined && tag('tuplet', [], { type: bracket }),
      ...(techniques?.notations ?? []),
      technical.some(Boolean) && tag('technical', technical),
    ];
    const {
      step = '',
      alter = 0,
      octave = 0,
    } = (head && place.isTab ? spell(head.played.pitch, place.key) : head?.spelling) ?? {};
    const content = [
      i > 0 && tag('chord'),
      head
        ? tag('pitch', [tag('step', step), alter !== 0 && tag('alter', alter), tag('octave', Math.max(0, octave))])
        : tag('rest'),
      tag('duration', sign.length),
      ...ties.map((type) => tag('tie', [], { type })),
      tag('voice', place.voice),
      tag('type', TYPES[Math.log2(sign.denominator)]),
      sign.isDotted && tag('dot'),
      !place.isTab && head?.hasAccidental === true && tag('accidental', ACCIDENTALS[alter + 2]),
      sign.isTriplet && tag('time-modification', [tag('actual-notes', 3), tag('normal-notes', 2)]),
      head !== undefined && place.stem !== undefined && tag('stem', place.stem),
      head !== undefined && noteheadTag(head),
      tag('staff', place.staff),
      ...(head && i === 0 ? beamTags(sign, beam) : []),
      notations.some(Boolean) && tag('notations', notations),
    ];
    return tag('note', content, {
      color: head && place.colours.get(head.played),
      dynamics: head && rounded((100 * head.played.velocity) / FORTE, 1),
    });
  });
}

/** `textsOver` gives the words that stand over a span of the bar. */
function lineTags(
  { signs }: Line,
  place: Place,
  meter: Meter,
  textsOver: (from: Ticks, length: Ticks) => Markup[],
): Markup[] {
  if (signs.length === 0) {
    return [
      ...textsOver(0, barTicks(meter)),
      tag('note', [
        tag('rest', [], { measure: 'yes' }),
        tag('duration', barTicks(meter)),
        tag('voice', place.voice),
        tag('staff', place.staff),
      ]),
    ];
  }
  const [beams, triplets] = [beamsOf(signs, meter), tripletsOf(signs, meter)];
  const groupOf = (groups: Sign[][], sign: Sign): Sign[] => groups.find((group) => group.includes(sign)) ?? [];
  return signs.flatMap((sign) => [
    ...textsOver(sign.start, sign.length),
    place.isTab && techniqueWords(sign),
    ...noteTags(sign, place, groupOf(beams, sign), groupOf(triplets, sign)),
  ]);
}

function barTags({ bar, lines, skipped, meter, texts }: Bar, key: Key, isTab: boolean, colours: Colours): Markup[] {
  return lines.flatMap((line, i) => {
    const textsOver = (from: Ticks, length: Ticks): Markup[] =>
      (isTab || i > 0 ? [] : texts)
        .filter(({ start }) => start >= from && start < from + length)
        .map((text) => textTag(text, text.start - from, bar + 1));
    const sharing = lines.filter(({ staff }) => staff === line.staff);
    const stem = sharing.length === 1 ? undefined : sharing.indexOf(line) < sharing.length / 2 ? 'up' : 'down';
    const place: Place = {
      staff: isTab ? 1 : line.staff + 1,
      voice: VOICES_PER_STAFF * line.staff + line.voice + 1,
      isTab,
      key,
      stem,
      colours,
    };
    return [
      i > 0 && tag('backup', [tag('duration', barTicks(meter) - skipped)]),
      ...lineTags(line, place, meter, textsOver),
    ];
  });
}

function tempoTags({ tempi, meter, skipped }: Bar): Markup[] {
  return tempi.map(({ start, bpm }) => {
    const { denominator, isDotted, count } = metronomeOf(bpm, meter);
    const mark = tag('metronome', [
      tag('beat-unit', TYPES[Math.log2(denominator)]),
      isDotted && tag('beat-unit-dot'),
      tag('per-minute', count),
    ]);
    const offset = start > skipped && tag('offset', start - skipped, { sound: 'yes' });
    return tag('direction', [tag('direction-type', [mark]), offset, tag('sound', [], { tempo: bpm })], {
      placement: 'above',
    });
  });
}

function swingTag(swing: Swing | undefined): Markup {
  const percent = Math.round(100 * (swing?.share ?? 0));
  const [first, second] = swing?.share === TRIPLET_FEEL ? [2, 1] : [percent, 100 - percent];
  const feel = swing
    ? [tag('first', first), tag('second', second), tag('swing-type', swing.unit === '1/8' ? 'eighth' : '16th')]
    : [tag('straight')];
  const words = tag('words', swingName(swing), { 'font-weight': 'bold' });
  return tag('direction', [tag('direction-type', [words]), tag('sound', [tag('swing', feel)])], { placement: 'above' });
}

function keyTag({ fifths, mode }: Key): Markup {
  return tag('key', [tag('fifths', fifths), tag('mode', mode)]);
}

function timeTag({ beats, unit }: Meter): Markup {
  return tag('time', [tag('beats', beats), tag('beat-type', unit)]);
}

function partTags(sheet: Chart, piece: Piece, isTab: boolean, colours: Colours): { entry: Markup; body: Markup } {
  const { instrument } = piece;
  const firstNumber = Number(sheet.bars[0].skipped === 0);
  const measures = sheet.bars.map((bar, i) => {
    const sounding = keyInBar(piece, bar.bar);
    const attributes = [
      i === 0 && tag('divisions', QUARTER),
      bar.statesKey && keyTag(isTab ? sounding : bar.key),
      bar.statesMeter && timeTag(bar.meter),
      ...(i > 0 ? [] : isTab ? tabStaffTags(instrument) : staffTags(sheet, instrument)),
      bar.count > 1 && tag('measure-style', [tag('multiple-rest', bar.count)]),
    ];
    return tag(
      'measure',
      [
        openingBarLine(bar),
        attributes.some(Boolean) && tag('attributes', attributes),
        ...(isTab ? [] : [...tempoTags(bar), bar.statesSwing && swingTag(bar.swing)]),
        ...barTags(bar, sounding, isTab, colours),
        closingBarLine(bar, i === sheet.bars.length - 1),
      ],
      { number: firstNumber + i, implicit: bar.skipped > 0 ? 'yes' : undefined },
    );
  });
  const number = isTab ? 2 : 1;
  const entry = [
    tag('part-name', isTab ? 'Tab' : instrument.name),
    tag('score-instrument', [tag('instrument-name', instrument.name)], { id: `I${number}` }),
    tag(
      'midi-instrument',
      [tag('midi-channel', number), tag('midi-program', instrument.program + 1), isTab && tag('volume', 0)],
      { id: `I${number}` },
    ),
  ];
  return { entry: tag('score-part', entry, { id: `P${number}` }), body: tag('part', measures, { id: `P${number}` }) };
}

export function writeMusicXml(piece: Piece, colours: Colours = new Map()): string {
  const { clefs, bars } = layOutChart(piece);
  const sheet = { clefs, bars: withRestsUnfolded(bars) };
  const hasTab = piece.instrument.strings.length > 0;
  const parts = (hasTab ? [false, true] : [false]).map((isTab) => partTags(sheet, piece, isTab, colours));
  const score = [
    piece.title !== '' && tag('work', [tag('work-title', piece.title)]),
    tag('identification', [tag('encoding', [tag('software', 'Lowdown')])]),
    tag('part-list', [
      hasTab && tag('part-group', [tag('group-symbol', 'bracket')], { type: 'start' }),
      ...parts.map(({ entry }) => entry),
      hasTab && tag('part-group', [], { type: 'stop' }),
    ]),
    ...parts.map(({ body }) => body),
  ];
  return PROLOGUE + serialise(tag('score-partwise', score, { version: '4.0' }));
}
