// A piece as a Standard MIDI File of type 1: a track for the tempo, and one for each voice.
import type { MidiEvent } from 'midi-file';
import { BEND_CENTRE, BEND_RANGE_CONTROLLERS, bendValue, restingValueOf } from '../../../music/midi';
import { type Note, pitchedNotes } from '../../../music/note';
import type { Quarters, Seconds, Semitones } from '../../../music/units';
import { groupBy } from '../../../util/arrays';
import { clamp } from '../../../util/math';
import { largest } from '../../../util/statistics';
import { encodeText } from '../../../util/text';
import { type Articulation, type Bend, type KeyPress, perform, type PlacedNote } from '../../performance';
import type { Piece } from '../../piece';
import { beatTicks, type Meter, QUARTER } from '../../time/meter';
import { steadyTempo } from '../../time/tempo-map';
import { articulationOf, type ExportOptions } from '../write-options';
import { encodeMidiFile } from './encoder';
import { levelsOf } from './levels';
import { type Timeline, timelineOf } from './timeline';

const RESOLUTION = 960;
const LONGEST_QUARTER = 0xff_ffff;
const SHORTEST: Seconds = 0.001;

type Untimed = MidiEvent extends infer Event ? (Event extends MidiEvent ? Omit<Event, 'deltaTime'> : never) : never;
type Timed = readonly [tick: number, event: Untimed];

/** The encoder takes a character for each byte. */
function inUtf8(text: string): string {
  return Array.from(encodeText(text), (byte) => String.fromCharCode(byte)).join('');
}

function named(text: string): Timed {
  return [0, { type: 'trackName', meta: true, text: inUtf8(text) }];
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

function conductorTrack({ title, key }: Piece, { signatures, keys, tempi, markers }: Timeline): MidiEvent[] {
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
    ...markers.map(({ position, text }): Timed => [
      tickAt(position),
      { type: 'marker', meta: true, text: inUtf8(text) },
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

/** After the last note, the controller is left at rest. */
function levelEvents(notes: readonly PlacedNote[], channel: number, { levelTo, take }: ExportOptions): Timed[] {
  if (levelTo === undefined) return [];
  if (!take) throw new Error('"levelTo" needs the "take" whose level it is');
  const end = largest(notes.map(({ note, place }) => place(note.offset)));
  const rest = { at: end, value: levelTo === 'aftertouch' ? 0 : restingValueOf(levelTo) };
  return [...levelsOf(notes, take), rest].map(({ at, value }) => [
    at,
    levelTo === 'aftertouch'
      ? { type: 'channelAftertouch', channel, amount: value }
      : { type: 'controller', channel, controllerType: levelTo, value },
  ]);
}

/** One voice as it is sent. A key that is struck again is let go first, and so may not sound at all. */
function performed(
  notes: readonly PlacedNote[],
  articulation: Articulation,
): { keys: KeyPress[]; bends: Bend[]; silenced: Note[] } {
  const { keys, bends } = perform(notes, articulation);
  for (const repeats of groupBy(keys, ({ note }) => note.pitch).values()) {
    repeats.forEach((key, i) => (key.until = Math.min(key.until, repeats[i + 1]?.from ?? Infinity)));
  }
  const isSounding = ({ from, until }: KeyPress): boolean => until > from;
  const silenced = keys.filter((key) => !isSounding(key)).map(({ note }) => note);
  return { keys: keys.filter(isSounding), bends, silenced };
}

function voiceTrack(
  name: string,
  notes: readonly PlacedNote[],
  channel: number,
  program: number,
  options: ExportOptions,
): MidiEvent[] {
  const articulation = articulationOf(options);
  const { keys, bends } = performed(notes, articulation);
  return trackOf([
    named(name),
    [0, { type: 'programChange', channel, programNumber: program }],
    ...keys.map(({ note, until }): Timed => [
      until,
      { type: 'noteOff', channel, noteNumber: note.pitch, velocity: 64 },
    ]),
    ...(articulation.bendRange ? bendEvents(bends, channel, articulation.bendRange) : []),
    ...levelEvents(notes, channel, options),
    ...keys.map(({ note, from }): Timed => [
      from,
      { type: 'noteOn', channel, noteNumber: note.pitch, velocity: note.velocity },
    ]),
  ]);
}

function layOut(
  piece: Piece,
  { quantize = false, projectBpm, withDeadNotes, project: host }: ExportOptions,
): { timeline: Timeline; voices: [voice: number, notes: PlacedNote[]][] } {
  const project = projectBpm === undefined ? host : { tempo: steadyTempo(projectBpm), meter: piece.meter };
  // Dead notes take part in the written rhythm even where they are not sent.
  const timeline = timelineOf(
    quantize || withDeadNotes ? piece : { ...piece, notes: pitchedNotes(piece.notes) },
    quantize,
    project,
  );
  const placed = timeline.notes.filter(({ note }) => withDeadNotes === true || !note.dead).map(inTicks);
  return { timeline, voices: [...groupBy(placed, ({ note }) => note.voice ?? 0)].sort(([a], [b]) => a - b) };
}

/** The notes that begin on the same tick as another of their pitch and voice. */
export function foldedInMidi(piece: Piece, options: ExportOptions): Note[] {
  return layOut(piece, options).voices.flatMap(([, own]) => performed(own, articulationOf(options)).silenced);
}

export function writeMidi(piece: Piece, options: ExportOptions = {}): Uint8Array<ArrayBuffer> {
  const { name, program } = piece.instrument;
  const { timeline, voices } = layOut(piece, options);
  const tracks = voices.map(([voice, own]) =>
    voiceTrack(voices.length > 1 ? `${name}, voice ${voice + 1}` : name, own, voice, program, options),
  );
  return encodeMidiFile([conductorTrack(piece, timeline), ...tracks], RESOLUTION);
}
