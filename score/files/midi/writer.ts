// A piece as a Standard MIDI File of type 1: a track for the tempo, and one for each voice.
import { type MidiEvent, writeMidi as encodeMidi } from 'midi-file';
import { BEND_CENTRE, BEND_RANGE_CONTROLLERS, bendValue } from '../../../music/midi';
import { pitchedNotes } from '../../../music/note';
import type { Quarters, Seconds, Semitones } from '../../../music/units';
import { groupBy } from '../../../util/arrays';
import { clamp } from '../../../util/math';
import { encodeText } from '../../../util/text';
import { type Bend, perform, type PlacedNote } from '../../performance';
import type { Piece } from '../../piece';
import { beatTicks, type Meter, QUARTER } from '../../time/meter';
import { steadyTempo } from '../../time/tempo-map';
import type { ExportOptions } from '../write-options';
import { type Timeline, timelineOf } from './timeline';

const RESOLUTION = 960;
const LONGEST_QUARTER = 0xff_ffff;
const SHORTEST: Seconds = 0.001;

type Untimed = MidiEvent extends infer Event ? (Event extends MidiEvent ? Omit<Event, 'deltaTime'> : never) : never;
type Timed = readonly [tick: number, event: Untimed];

function named(text: string): Timed {
  return [
    0,
    {
      type: 'trackName',
      meta: true,
      text: Array.from(encodeText(text), (byte) => String.fromCharCode(byte)).join(''),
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

function inTicks({ note, from, until }: Timeline['notes'][number]): PlacedNote {
  const first = tickAt(from);
  const length = Math.max(1, tickAt(until) - first);
  const shareAt = (time: Seconds): number => (time - note.onset) / (note.offset - note.onset);
  // A note of no length still lasts a tick.
  return note.offset > note.onset
    ? { note, place: (time) => Math.round(first + length * shareAt(time)) }
    : inTicks({ note: { ...note, offset: note.onset + SHORTEST }, from, until });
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

function conductorTrack({ title, key }: Piece, { signatures, keys, tempi }: Timeline): MidiEvent[] {
  return trackOf([
    named(title),
    ...signatures.map(({ position, meter }): Timed => [tickAt(position), signatureOf(meter)]),
    ...[{ position: 0, key }, ...keys].map(({ position, key: { fifths, mode } }): Timed => [
      tickAt(position),
      { type: 'keySignature', meta: true, key: fifths, scale: Number(mode === 'minor') },
    ]),
    ...tempi.map(({ position, bpm }): Timed => [
      tickAt(position),
      { type: 'setTempo', meta: true, microsecondsPerBeat: clamp(Math.round(6e7 / bpm), 1, LONGEST_QUARTER) },
    ]),
  ]);
}

function bendEvents(bends: readonly Bend[], channel: number, range: Semitones): Timed[] {
  const events = BEND_RANGE_CONTROLLERS.map(({ controller, value }): Timed => [
    0,
    { type: 'controller', channel, controllerType: controller, value: value ?? range },
  ]);
  let sent = BEND_CENTRE;
  for (const { at, departure } of bends) {
    const value = bendValue(departure, range);
    if (value !== sent) events.push([at, { type: 'pitchBend', channel, value: value - BEND_CENTRE }]);
    sent = value;
  }
  return events;
}

function voiceTrack(
  name: string,
  notes: readonly PlacedNote[],
  channel: number,
  program: number,
  bendRange?: Semitones,
): MidiEvent[] {
  const { keys, bends } = perform(notes, bendRange ?? 0);
  for (const repeats of groupBy(keys, ({ note }) => note.pitch).values()) {
    repeats.forEach((key, i) => (key.until = Math.min(key.until, repeats[i + 1]?.from ?? Infinity)));
  }
  const sounding = keys.filter(({ from, until }) => until > from);
  return trackOf([
    named(name),
    [0, { type: 'programChange', channel, programNumber: program }],
    ...sounding.map(({ note, until }): Timed => [
      until,
      { type: 'noteOff', channel, noteNumber: note.pitch, velocity: 64 },
    ]),
    ...(bendRange ? bendEvents(bends, channel, bendRange) : []),
    ...sounding.map(({ note, from }): Timed => [
      from,
      { type: 'noteOn', channel, noteNumber: note.pitch, velocity: note.velocity },
    ]),
  ]);
}

export function writeMidi(
  piece: Piece,
  { quantize = false, bendRange, projectBpm, withDeadNotes, project: host }: ExportOptions = {},
): Uint8Array<ArrayBuffer> {
  const { instrument, meter } = piece;
  const project = projectBpm === undefined ? host : { tempo: steadyTempo(projectBpm), meter };
  // Dead notes take part in the written rhythm even where they are not sent.
  const timeline = timelineOf(
    quantize || withDeadNotes ? piece : { ...piece, notes: pitchedNotes(piece.notes) },
    quantize,
    project,
  );
  const placed = timeline.notes.filter(({ note }) => withDeadNotes === true || !note.dead).map(inTicks);
  const voices = [...groupBy(placed, ({ note }) => note.voice ?? 0)].sort(([a], [b]) => a - b);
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
