// A piece as written bars, one for each that is played. `chart.ts` folds them.
import { checkCount, MOST_BARS } from '../../music/limits';
import type { Note } from '../../music/note';
import type { Technique } from '../../music/techniques';
import type { Pitch } from '../../music/units';
import { groupBy, range } from '../../util/arrays';
import { median } from '../../util/statistics';
import { keyInBar } from '../changes';
import { type Fingering, fingeringOf } from '../fingering';
import type { Piece } from '../piece';
import { barContaining, type BarLine, barNumbered, signaturesOf } from '../time/bars';
import { barTicks, beatTicks, type Meter, type Ticks } from '../time/meter';
import { swingIn, type WrittenNote } from '../time/quantise';
import type { Swing } from '../time/swing';
import { asCopied, type CopiedNote } from './copyist';
import type { Stop } from './hand';
import { alterIn, type Key, spell, type Spelling, writtenKey } from './key';
import { tempoMarksOf, type WrittenTempo } from './tempo-marks';
import { type WrittenText, writtenTexts } from './text-places';
import { type Value, valuesOf } from './values';

/** A slide or a slur, and the note at its other end. */
export interface LegatoEnd {
  readonly technique: Technique;
  readonly note: Note;
}

export interface Head {
  readonly played: Note;
  /** As written, which for a bass is an octave above its sound. */
  readonly spelling: Spelling;
  readonly stop: Stop | undefined;
  /** How it is joined to the note before, and to the next. */
  readonly reachedBy?: LegatoEnd;
  readonly leftBy?: LegatoEnd;
  hasAccidental: boolean;
}

/** A note, a chord, or with no heads a rest. */
export interface Sign extends Value {
  readonly heads: readonly Head[];
  readonly isTiedBack: boolean;
  readonly isTiedOn: boolean;
  readonly isStaccato: boolean;
}

/** One voice in one bar. With no signs, it rests for the whole bar. */
export interface Line {
  readonly staff: number;
  readonly voice: number;
  readonly signs: readonly Sign[];
}

/** Positions in a bar count from its bar line, even in a pickup. */
export interface Bar extends BarLine {
  /** True for the first bar, and for each in which the time signature changes. */
  readonly statesMeter: boolean;
  /** As written. It is stated likewise, and so is the swing, where there is one or one ends. */
  readonly key: Key;
  readonly statesKey: boolean;
  readonly swing: Swing | undefined;
  readonly statesSwing: boolean;
  readonly tempi: readonly WrittenTempo[];
  readonly texts: readonly WrittenText[];
  /** The length that is missing from the start of a pickup bar. */
  readonly skipped: Ticks;
  readonly lines: readonly Line[];
}

export interface Sheet {
  readonly clefs: readonly ('bass' | 'treble')[];
  readonly bars: readonly Bar[];
}

interface Chord {
  readonly staff: number;
  readonly voice: number;
  readonly start: Ticks;
  readonly end: Ticks;
  readonly isStaccato: boolean;
  readonly heads: readonly Head[];
}

const MIDDLE_C: Pitch = 60;
/** A voice keeps to its staff until it is this far beyond middle C. */
const LEDGER_REACH = 5;

function gatherChords(
  written: readonly CopiedNote[],
  { legatos, stops, folded }: Fingering,
  { instrument }: Piece,
  keyAt: (place: Ticks) => Key,
): Chord[] {
  const arrivals = new Map([...legatos].map(([to, { from, technique }]) => [to, { technique, note: from }]));
  const departures = new Map([...legatos].map(([to, { from, technique }]) => [from, { technique, note: to }]));
  const rising = written.toSorted((a, b) => a.start - b.start || a.played.pitch - b.played.pitch);
  return [...groupBy(rising, ({ played }) => played.voice ?? 0)].flatMap(([voice, notes]) => {
    const boundary =
      MIDDLE_C + (median(notes.map(({ played }) => played.pitch)) < MIDDLE_C ? LEDGER_REACH : -LEDGER_REACH);
    const staffOf = ({ played }: WrittenNote): number => Number(instrument.clef === 'grand' && played.pitch < boundary);
    const chords = [...groupBy(notes, (note) => 2 * note.start + staffOf(note)).values()];
    return chords.map((chord, i): Chord => {
      const next = chords.at(i + 1)?.[0].played.pitch;
      const heads = chord
        .filter(({ played }) => !folded.has(played))
        .map((note): Head => {
          const spelling = spell(
            note.played.pitch - instrument.transposition,
            keyAt(note.start),
            next && next - instrument.transposition,
          );
          const { played } = note;
          const [reachedBy, leftBy] = [arrivals.get(played), departures.get(played)];
          return { played, spelling, stop: stops.get(played), reachedBy, leftBy, hasAccidental: false };
        });
      const [{ start, end }, isStaccato] = [chord[0], chord.some((note) => note.isStaccato)];
      return { staff: staffOf(chord[0]), voice, start, end, isStaccato, heads };
    });
  });
}

/** A sign begins at each of `cuts`, which are in order. */
function writeLine(
  chords: readonly Chord[],
  barStart: Ticks,
  skipped: Ticks,
  meter: Meter,
  cuts: readonly Ticks[],
): Sign[] {
  const barLength = barTicks(meter);
  const edges = chords
    .flatMap(({ start, end }) => [start - barStart, end - barStart])
    .filter((edge) => edge > 0 && edge < barLength);
  const triplets = new Set(edges.filter((edge) => edge % 3 > 0).map((edge) => Math.floor(edge / beatTicks(meter))));
  const signs: Sign[] = [];
  let reached = skipped;
  const write = (until: Ticks, chord?: Chord): void => {
    const ends = [...cuts.filter((cut) => cut > reached && cut < until), until];
    for (const value of ends.flatMap((end, i) => valuesOf(ends[i - 1] ?? reached, end, !chord, meter, triplets))) {
      const start = barStart + value.start;
      const heads = chord?.heads.map((head) => ({ ...head })) ?? [];
      const { length, denominator, isDotted, isTriplet } = value;
      signs.push({
        start: value.start,
        length,
        denominator,
        isDotted,
        isTriplet,
        heads,
        isTiedBack: start > (chord?.start ?? start),
        isTiedOn: start + length < (chord?.end ?? start),
        isStaccato: chord?.isStaccato === true && start + length >= chord.end,
      });
    }
    reached = Math.max(reached, until);
  };
  for (const chord of chords) {
    write(chord.start - barStart);
    write(Math.min(barLength, chord.end - barStart), chord);
  }
  write(barLength);
  return signs;
}

/** An accidental holds to the end of the bar, on its own staff and in its own octave. */
function markAccidentals(lines: readonly Line[], key: Key): void {
  const current = new Map<string, number>();
  const struck = lines.flatMap(({ staff, signs }) =>
    signs.filter((sign) => !sign.isTiedBack).map((sign) => ({ staff, start: sign.start, heads: sign.heads })),
  );
  for (const { staff, heads } of struck.sort((a, b) => a.start - b.start)) {
    for (const head of heads.filter(({ played }) => !played.dead)) {
      const { step, alter, octave } = head.spelling;
      const place = `${staff}${step}${octave}`;
      head.hasAccidental = alter !== (current.get(place) ?? alterIn(key, step));
      current.set(place, alter);
    }
  }
}

/** With `cutsAtTexts`, a note or rest is divided where words stand over it, for a format that ties them to a sign. */
export function layOutSheet(
  piece: Piece,
  fingering: Fingering = fingeringOf(piece),
  cutsAtTexts: boolean = false,
): Sheet {
  const { instrument } = piece;
  const clefs = instrument.clef === 'grand' ? (['treble', 'bass'] as const) : [instrument.clef];
  const keyOf = (bar: number): Key => writtenKey(keyInBar(piece, bar), instrument.transposition);
  const written = asCopied(fingering, piece);
  const signatures = signaturesOf(piece);
  const barAt = (place: Ticks): number => barContaining(signatures, place).bar;
  const earliest = Math.min(0, written.at(0)?.start ?? 0);
  const allTexts = writtenTexts(piece, written, earliest);
  const end = written.reduce(
    (latest, note) => Math.max(latest, note.end),
    1 + Math.max(0, allTexts.at(-1)?.start ?? 0),
  );
  const [first, last] = [barAt(earliest), barAt(end - 1)];
  const textsByBar = groupBy(allTexts, ({ start }) => barAt(start));
  checkCount(last - first + 1, MOST_BARS, 'bars');

  const chords = gatherChords(written, fingering, piece, (place) => keyOf(barAt(place))).sort(
    (a, b) => a.staff - b.staff || a.voice - b.voice,
  );
  const crossings = chords.flatMap((chord) =>
    range(barAt(chord.start), barAt(chord.end - 1)).map((bar) => ({ bar, chord })),
  );
  const byBar = groupBy(crossings, ({ bar }) => bar);
  const spans = range(first, last).map((bar) => {
    const { start, meter } = barNumbered(signatures, bar);
    // A pickup begins with its first note, or with the beat of that note if it is a triplet.
    const skipped =
      bar > first ? 0 : earliest - start - (earliest % 3 === 0 ? 0 : (earliest - start) % beatTicks(meter));
    return { bar, start, meter, skipped, swing: swingIn(piece, meter) };
  });
  const tempi = tempoMarksOf(spans, piece.tempo);
  const bars = spans.map(({ bar, start, meter, skipped, swing }, index): Bar => {
    const texts = (textsByBar.get(bar) ?? []).map((text) => ({ ...text, start: text.start - start }));
    const cuts = cutsAtTexts ? [...new Set(texts.map((text) => text.start))].filter((cut) => cut > 0) : [];
    const lanes = [
      ...groupBy(
        (byBar.get(bar) ?? []).map(({ chord }) => chord),
        ({ staff, voice }) => `${staff} ${voice}`,
      ).values(),
    ];
    const lines = clefs.flatMap((_, staff): Line[] => {
      const own = lanes.filter(([chord]) => chord.staff === staff);
      if (own.length > 0)
        return own.map((lane) => ({
          staff,
          voice: lane[0].voice,
          signs: writeLine(lane, start, skipped, meter, cuts),
        }));
      const voice = chords.find((chord) => chord.staff === staff)?.voice ?? 0;
      return [{ staff, voice, signs: skipped + cuts.length > 0 ? writeLine([], start, skipped, meter, cuts) : [] }];
    });
    const key = keyOf(bar);
    markAccidentals(lines, key);
    const statesMeter = bar === first || signatures.some((line, i) => i > 0 && line.bar === bar);
    const statesKey = bar === first || keyInBar(piece, bar) !== keyInBar(piece, bar - 1);
    const statesSwing = swing !== spans[index - 1]?.swing;
    return {
      bar,
      start,
      meter,
      statesMeter,
      key,
      statesKey,
      swing,
      statesSwing,
      tempi: tempi[index],
      texts,
      skipped,
      lines,
    };
  });
  return { clefs, bars };
}

/** The runs of signs that share a beam: neighbours within one beat that are shorter than a quarter. */
export function beamsOf(signs: readonly Sign[], meter: Meter): Sign[][] {
  const beat = beatTicks(meter) * (meter.unit > 4 && beatTicks(meter) % 9 > 0 ? meter.unit / 4 : 1);
  let run = 0;
  const keys = signs.map((sign) =>
    sign.heads.length > 0 && sign.denominator >= 8 ? `${run} ${Math.floor(sign.start / beat)}` : `${++run}`,
  );
  const runs = groupBy(signs.keys(), (i) => keys[i]);
  return [...runs.values()].filter((indices) => indices.length > 1).map((indices) => indices.map((i) => signs[i]));
}

/** The runs of signs that share a triplet's bracket. */
export function tripletsOf(signs: readonly Sign[], meter: Meter): Sign[][] {
  return [
    ...groupBy(
      signs.filter(({ isTriplet }) => isTriplet),
      ({ start }) => Math.floor(start / beatTicks(meter)),
    ).values(),
  ];
}
