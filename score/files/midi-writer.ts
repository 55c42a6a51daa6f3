// A piece as a Standard MIDI File of type 1: a track for the tempo, and one for each voice.
import { type MidiEvent, writeMidi as encodeMidi } from 'midi-file';
import { BEND_CENTRE, BEND_RANGE_CONTROLLERS, bendValue } from '../../music/midi';
import { CURVE_STEP, type Note } from '../../music/note';
import { groupBy, modulo } from '../../music/statistics';
import { clamp, type Quarters, type Semitones } from '../../music/units';
import type { Piece } from '../piece';
import { barTicks, beatTicks, QUARTER } from '../time/meter';
import { quantise } from '../time/quantise';
import { positionAt } from '../time/tempo-map';

export interface WriteOptions {
  /** Use the written timing, and begin on a bar line. By default the file's seconds are the recording's. */
  readonly quantize?: boolean;
  /** Write the pitch curves as pitch bend with this range. By default there is none. */
  readonly bendRange?: Semitones;
}

const RESOLUTION = 960;
const LONGEST_QUARTER = 0xff_ffff;
/** A hard pluck is sharp for this many steps of its curve, which is not a bend. */
const SHARP_ATTACK = 5;

type Untimed = MidiEvent extends infer Event ? (Event extends MidiEvent ? Omit<Event, 'deltaTime'> : never) : never;
type Timed = readonly [tick: number, event: Untimed];

interface Span {
  readonly note: Note;
  readonly from: number;
  until: number;
}

function named(text: string): Timed {
  return [
    0,
    {
      type: 'trackName',
      meta: true,
      text: Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join(''),
    },
  ];
}

/** Events at one tick stay in the order given. */
function trackOf(events: readonly Timed[]): MidiEvent[] {
  const sorted = events.toSorted(([a], [b]) => a - b);
  const track = sorted.map(([tick, event], i): MidiEvent => ({
    ...event,
    deltaTime: tick - (sorted[i - 1]?.[0] ?? 0),
  }));
  return [...track, { type: 'endOfTrack', meta: true, deltaTime: 0 }];
}

function conductorTrack({ title, meter, key, tempo }: Piece, start: Quarters): MidiEvent[] {
  const signature: Untimed = {
    type: 'timeSignature',
    meta: true,
    numerator: meter.beats,
    denominator: meter.unit,
    metronome: (24 * beatTicks(meter)) / QUARTER,
    thirtyseconds: 8,
  };
  // A recording seldom begins on a bar line. The signature is stated again at the first one, which starts a bar there.
  const barLine = Math.round(RESOLUTION * modulo(-start, barTicks(meter) / QUARTER));
  const marks = tempo.filter((_, i) => (tempo[i + 1]?.position ?? Infinity) > start);
  return trackOf([
    named(title),
    [0, signature],
    ...(barLine > 0 ? [[barLine, signature] as const] : []),
    [0, { type: 'keySignature', meta: true, key: key.fifths, scale: Number(key.mode === 'minor') }],
    ...marks.map(({ position, bpm }, i): Timed => {
      const microsecondsPerBeat = clamp(Math.round(6e7 / bpm), 1, LONGEST_QUARTER);
      return [
        i > 0 ? Math.round(RESOLUTION * (position - start)) : 0,
        { type: 'setTempo', meta: true, microsecondsPerBeat },
      ];
    }),
  ]);
}

function bendsOf(spans: readonly Span[], channel: number, range: Semitones): Timed[] {
  const events = BEND_RANGE_CONTROLLERS.map(({ controller, value }): Timed => [
    0,
    { type: 'controller', channel, controllerType: controller, value: value ?? range },
  ]);
  let sent = BEND_CENTRE;
  const bend = (tick: number, value: number): void => {
    if (value !== sent) events.push([tick, { type: 'pitchBend', channel, value: value - BEND_CENTRE }]);
    sent = value;
  };
  spans.forEach(({ note, from, until }, i) => {
    const end = Math.min(until, spans[i + 1]?.from ?? Infinity);
    note.curve?.forEach((cents, step) => {
      const tick = Math.round(from + ((until - from) * step * CURVE_STEP) / (note.offset - note.onset));
      if (step >= SHARP_ATTACK && tick < end) bend(tick, bendValue(cents / 100, range));
    });
    bend(end, BEND_CENTRE);
  });
  return events;
}

function voiceTrack(
  name: string,
  spans: readonly Span[],
  channel: number,
  program: number,
  bendRange?: Semitones,
): MidiEvent[] {
  for (const repeats of groupBy(spans, ({ note }) => note.pitch).values()) {
    repeats.forEach((span, i) => (span.until = Math.min(span.until, repeats[i + 1]?.from ?? Infinity)));
  }
  const sounding = spans.filter(({ from, until }) => until > from);
  return trackOf([
    named(name),
    [0, { type: 'programChange', channel, programNumber: program }],
    ...sounding.map(({ note, until }): Timed => [
      until,
      { type: 'noteOff', channel, noteNumber: note.pitch, velocity: 64 },
    ]),
    ...(bendRange ? bendsOf(sounding, channel, bendRange) : []),
    ...sounding.map(({ note, from }): Timed => [
      from,
      { type: 'noteOn', channel, noteNumber: note.pitch, velocity: note.velocity },
    ]),
  ]);
}

export function writeMidi(piece: Piece, { quantize = false, bendRange }: WriteOptions = {}): Uint8Array<ArrayBuffer> {
  const { instrument, tempo } = piece;
  const placed = quantize
    ? quantise(piece).map(({ played, start, end }) => ({ note: played, from: start / QUARTER, until: end / QUARTER }))
    : piece.notes.map((note) => ({ note, from: positionAt(tempo, note.onset), until: positionAt(tempo, note.offset) }));
  const bar = barTicks(piece.meter) / QUARTER;
  const start = quantize ? bar * Math.floor(Math.min(0, placed.at(0)?.from ?? 0) / bar) : positionAt(tempo, 0);
  const tickAt = (position: Quarters): number => Math.max(0, Math.round(RESOLUTION * (position - start)));
  const spans = placed.map(({ note, from, until }): Span => ({
    note,
    from: tickAt(from),
    until: Math.max(tickAt(from) + 1, tickAt(until)),
  }));

  const voices = [...groupBy(spans, ({ note }) => note.voice ?? 0)].sort(([a], [b]) => a - b);
  const tracks = [
    conductorTrack(piece, start),
    ...voices.map(([voice, own]) =>
      voiceTrack(
        voices.length > 1 ? `${instrument.name}, voice ${voice + 1}` : instrument.name,
        own,
        voice,
        instrument.program,
        bendRange,
      ),
    ),
  ];
  return Uint8Array.from(
    encodeMidi({ header: { format: 1, numTracks: tracks.length, ticksPerBeat: RESOLUTION }, tracks }),
  );
}
