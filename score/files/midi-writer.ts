// A piece as a Standard MIDI File of type 1: a track for the tempo, and one for each voice.
import { type MidiEvent, writeMidi as encodeMidi } from 'midi-file';
import { BEND_CENTRE, BEND_RANGE_CONTROLLERS, bendValue } from '../../music/midi';
import { bendCurveOf, type Note } from '../../music/note';
import type { Quarters, Semitones } from '../../music/units';
import { groupBy } from '../../util/arrays';
import { clamp } from '../../util/math';
import type { Piece } from '../piece';
import type { Project } from '../placement';
import { beatTicks, type Meter, QUARTER } from '../time/meter';
import { steadyTempo } from '../time/tempo-map';
import { type Timeline, timelineOf } from './midi-timeline';

export interface WriteOptions {
  /** Use the written timing, and begin on a bar line. By default the file's seconds are the recording's. */
  readonly quantize?: boolean;
  /** Write the pitch curves as pitch bend with this range. By default there is none. */
  readonly bendRange?: Semitones;
  /** The fixed tempo of the project that a MIDI file is for. It has that one tempo, in place of the notation's. */
  readonly projectBpm?: number;
  /** The General MIDI sound, by its name or its number from 0. The default is the instrument's. */
  readonly program?: number | string;
}

const RESOLUTION = 960;
const LONGEST_QUARTER = 0xff_ffff;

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

function tickAt(position: Quarters): number {
  return Math.max(0, Math.round(RESOLUTION * position));
}

function signatureOf(meter: Meter): Untimed {
  return {
    type: 'timeSignature',
    meta: true,
    numerator: meter.beats,
    denominator: meter.unit,
    metronome: (24 * beatTicks(meter)) / QUARTER,
    thirtyseconds: 8,
  };
}

function conductorTrack({ title, key }: Piece, { signatures, tempi }: Timeline): MidiEvent[] {
  return trackOf([
    named(title),
    ...signatures.map(({ position, meter }): Timed => [tickAt(position), signatureOf(meter)]),
    [0, { type: 'keySignature', meta: true, key: key.fifths, scale: Number(key.mode === 'minor') }],
    ...tempi.map(({ position, bpm }): Timed => [
      tickAt(position),
      { type: 'setTempo', meta: true, microsecondsPerBeat: clamp(Math.round(6e7 / bpm), 1, LONGEST_QUARTER) },
    ]),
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
    for (const { after, departure } of bendCurveOf(note)) {
      const tick = Math.round(from + ((until - from) * after) / (note.offset - note.onset));
      if (tick < end) bend(tick, bendValue(departure, range));
    }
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

/** `recordedTo` is a project whose tempo or time signature changes, for which no `projectBpm` can stand. */
export function writeMidi(
  piece: Piece,
  { quantize = false, bendRange, projectBpm }: WriteOptions = {},
  recordedTo?: Project,
): Uint8Array<ArrayBuffer> {
  const { instrument, meter } = piece;
  const project = projectBpm === undefined ? recordedTo : { tempo: steadyTempo(projectBpm), meter };
  const timeline = timelineOf(piece, quantize, project);
  const spans = timeline.notes.map(({ note, from, until }): Span => ({
    note,
    from: tickAt(from),
    until: Math.max(tickAt(from) + 1, tickAt(until)),
  }));

  const voices = [...groupBy(spans, ({ note }) => note.voice ?? 0)].sort(([a], [b]) => a - b);
  const tracks = [
    conductorTrack(piece, timeline),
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
