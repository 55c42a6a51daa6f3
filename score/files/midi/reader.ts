// Standard MIDI Files of types 0 and 1.
import type { MidiEvent } from 'midi-file';
import { checkCount, MOST_NOTES } from '../../../music/limits';
import type { Note } from '../../../music/note';
import type { Quarters, Seconds } from '../../../music/units';
import { groupBy } from '../../../util/arrays';
import { decoderForNames } from '../../../util/legacy-text';
import { tagAt } from '../../../util/text';
import type { Stated } from '../../changes';
import type { Key } from '../../notation/key';
import { type ChartText, tidied } from '../../texts';
import { barTicks, isMeter, type Meter, QUARTER } from '../../time/meter';
import { tempoFromChanges, type TempoMap, timeAt, withDownbeatAt } from '../../time/tempo-map';
import type { ScoreFile } from '../imported';
import type { Part } from '../parts';
import { signaturesIn } from '../signatures';
import { wordsOfMarker } from './markers';
import { parseMidiFile } from './parser';
import { SIXTEENTH } from './timeline';

const DRUM_CHANNEL = 9;
/** The length of a note that ends where it begins, as drum machines write them, or that is struck as its track ends. */
const SHORTEST: Seconds = 0.05;
/** Lowdown's own tracks for the voices of one part. */
const VOICE_TRACK = /^(.*), voice (\d)$/;

type Timed = MidiEvent & { readonly tick: number };

export function isMidi(bytes: Uint8Array): boolean {
  return tagAt(bytes, 0) === 'MThd' || (tagAt(bytes, 0) === 'RIFF' && tagAt(bytes, 8) === 'RMID');
}

type NameKind = 'trackName' | 'instrumentName';
type NameReader = (track: readonly Timed[], kind?: NameKind) => string;

/** The parser gives a character for each byte. */
function bytesIn(event: Timed | undefined): Uint8Array {
  const text = event && 'text' in event ? event.text : '';
  return Uint8Array.from(text.replaceAll('\0', ''), (character) => character.charCodeAt(0));
}

function nameReaderFor(tracks: readonly Timed[][]): NameReader {
  const bytesOf = (track: readonly Timed[], kind: NameKind): Uint8Array =>
    bytesIn(track.find(({ type }) => type === kind));
  const decode = decoderForNames(
    tracks.flatMap((track) => [bytesOf(track, 'trackName'), bytesOf(track, 'instrumentName')]),
  );
  return (track, kind = 'trackName') => decode(bytesOf(track, kind)).trim();
}

function textsOf(events: readonly Timed[], secondsAt: (tick: number) => Seconds): ChartText[] | undefined {
  const markers = events.filter(({ type }) => type === 'marker');
  const decode = decoderForNames(markers.map(bytesIn));
  return tidied(
    markers.map((event) => ({ time: secondsAt(event.tick), ...wordsOfMarker(decode(bytesIn(event)).trim()) })),
  );
}

/** Why an event cannot be used, if it bears on the notes. */
function faultOf(event: MidiEvent): string | undefined {
  if ((event.type === 'noteOn' || event.type === 'noteOff') && !(event.noteNumber < 128 && event.velocity < 128))
    return 'a note has a number or a velocity over 127';
  if (event.type === 'setTempo' && !(event.microsecondsPerBeat > 0)) return 'a tempo has beats of no length';
  if (event.type === 'timeSignature' && !isMeter({ beats: event.numerator, unit: event.denominator }))
    return `the time signature ${event.numerator}/${event.denominator} cannot be written`;
  return undefined;
}

/** A note that is struck again before its release is released first; one that never is lasts to the end of its track. */
function notesOf(events: readonly Timed[], endTick: number, secondsAt: (tick: number) => Seconds): Note[] {
  const notes: Note[] = [];
  const held = new Map<number, { tick: number; velocity: number; owed: number }>();
  const release = (pitch: number, tick: number): void => {
    const struck = held.get(pitch);
    held.delete(pitch);
    if (!struck) return;
    const onset = secondsAt(struck.tick);
    notes.push({
      onset,
      offset: tick > struck.tick ? secondsAt(tick) : onset + SHORTEST,
      pitch,
      velocity: struck.velocity,
    });
  };
  for (const event of events) {
    if ((event.type !== 'noteOn' && event.type !== 'noteOff') || faultOf(event)) continue;
    const struck = held.get(event.noteNumber);
    if (event.type === 'noteOn') {
      if (struck?.tick !== event.tick) release(event.noteNumber, event.tick);
      held.set(event.noteNumber, { tick: event.tick, velocity: event.velocity, owed: struck ? struck.owed + 1 : 0 });
    } else if (struck?.owed) struck.owed--;
    else release(event.noteNumber, event.tick);
  }
  for (const pitch of [...held.keys()]) release(pitch, endTick);
  return notes;
}

/** By channel, the program that its notes begin with: the last that is set before them, or else the first. */
function programsOf(events: readonly Timed[]): Map<number, number> {
  const programs = new Map<number, number>();
  const begun = new Set<number>();
  for (const event of events) {
    if (event.type === 'noteOn') begun.add(event.channel);
    else if (event.type === 'programChange' && !(begun.has(event.channel) && programs.has(event.channel)))
      programs.set(event.channel, event.programNumber);
  }
  return programs;
}

function partsOf(tracks: readonly Timed[][], textOf: NameReader, secondsAt: (tick: number) => Seconds): Part[] {
  const sharedPrograms = programsOf(tracks.flat());
  const lanes = tracks.flatMap((track, index) => {
    const channels = [
      ...groupBy(
        track.filter((event) => event.type === 'noteOn' || event.type === 'noteOff'),
        ({ channel }) => channel,
      ),
    ];
    const [, label = textOf(track) || `Track ${index + 1}`, voice] =
      VOICE_TRACK.exec(textOf(track)) ?? ([] as undefined[]);
    // Tracks may share a channel, each with a program of its own.
    const programs = programsOf(track);
    return channels.map(([channel, events]) => ({
      key: voice ? label : `${index} ${channel}`,
      name: channels.length > 1 ? `${label}, channel ${channel + 1}` : label,
      notes: notesOf(events, track[track.length - 1].tick, secondsAt).map((note) =>
        voice ? { ...note, voice: Number(voice) - 1 } : note,
      ),
      aliases: [textOf(track, 'instrumentName')].filter(Boolean),
      program: programs.get(channel) ?? sharedPrograms.get(channel),
      isDrums: channel === DRUM_CHANNEL,
    }));
  });
  return [...groupBy(lanes, ({ key }) => key).values()]
    .map((voices): Part => ({
      name: voices[0].name,
      aliases: voices[0].aliases,
      program: voices[0].program,
      isDrums: voices[0].isDrums,
      notes: voices.flatMap(({ notes }) => notes),
    }))
    .filter(({ notes }) => notes.length > 0);
}

/** A second time signature within the first two bars marks the first downbeat: what comes before it is a pickup. */
function metersOf(signatures: readonly (Meter & { position: Quarters })[]): {
  meters: Stated<Meter>;
  downbeat: Quarters;
} {
  const [first, second] = [signatures.at(0), signatures.find(({ position }) => position > signatures[0].position)];
  const isPickup = second && second.position < barTicks(second) / QUARTER;
  const isRestated =
    second &&
    second.beats === first?.beats &&
    second.unit === first.unit &&
    second.position < (2 * barTicks(second)) / QUARTER;
  const chosen = isPickup || isRestated ? second : first;
  return {
    meters: signatures
      .slice(chosen && signatures.indexOf(chosen))
      .map(({ position, beats, unit }) => [position, { beats, unit }]),
    downbeat: chosen ? chosen.position % (barTicks(chosen) / QUARTER) : 0,
  };
}

/** A tempo that holds only for a sixteenth, or for silence before the first downbeat, is a lead-in's and not the music's. */
function withoutLeadIn(tempo: TempoMap, downbeat: Quarters, firstNote: Quarters): TempoMap {
  const isLeadIn =
    tempo.length > 1 && tempo[1].position <= Math.max(SIXTEENTH, Math.min(downbeat, firstNote + SIXTEENTH / 2));
  return isLeadIn ? tempo.slice(1) : tempo;
}

export function readMidi(bytes: Uint8Array): ScoreFile {
  const { header, tracks: raw, warnings } = parseMidiFile(bytes);
  if (header.format > 1 && raw.length > 1)
    throw new Error('it is a MIDI file of type 2, which holds separate songs: save it as type 0 or 1');
  const { ticksPerBeat = 0, framesPerSecond = 0, ticksPerFrame = 0 } = header;
  const ticksPerSecond = (framesPerSecond === 29 ? 30_000 / 1001 : framesPerSecond) * ticksPerFrame;
  if (!(ticksPerBeat > 0 || ticksPerSecond > 0)) throw new Error('the MIDI file is damaged (its ticks have no length)');
  const tracks = raw.map((track) => {
    let tick = 0;
    return track.map((event): Timed => ({ ...event, tick: (tick += Math.max(0, event.deltaTime) || 0) }));
  });
  const events = tracks.flat().sort((a, b) => a.tick - b.tick);
  checkCount(events.filter(({ type }) => type === 'noteOn').length, MOST_NOTES, 'notes');

  const positionOf = ({ tick }: Timed): Quarters => (ticksPerBeat > 0 ? tick / ticksPerBeat : 0);
  const tempo = tempoFromChanges(
    events.flatMap((event) =>
      event.type === 'setTempo' ? [{ position: positionOf(event), bpm: 6e7 / event.microsecondsPerBeat }] : [],
    ),
  );
  const { meters, downbeat } = metersOf(
    events
      .flatMap((event) =>
        event.type === 'timeSignature'
          ? [{ beats: event.numerator, unit: event.denominator, position: positionOf(event) }]
          : [],
      )
      .filter(isMeter),
  );
  const keys: Stated<Key> = events.flatMap((event) =>
    event.type === 'keySignature' && Math.abs(event.key) <= 7
      ? [[positionOf(event), { fifths: event.key, mode: event.scale ? 'minor' : 'major' }] as const]
      : [],
  );
  const textOf = nameReaderFor(tracks);
  const firstNote = events.find(({ type }) => type === 'noteOn');
  const musical = withoutLeadIn(tempo, downbeat, firstNote ? positionOf(firstNote) : 0);
  const secondsAt = (tick: number): Seconds =>
    ticksPerBeat > 0 ? timeAt(tempo, tick / ticksPerBeat) : tick / ticksPerSecond;
  const texts = textsOf(events, secondsAt);
  return {
    title: textOf(tracks.at(0) ?? []),
    parts: partsOf(tracks, textOf, secondsAt).map((part) => ({ ...part, ...(texts && { texts }) })),
    tempo: ticksPerBeat > 0 ? withDownbeatAt(musical, downbeat) : undefined,
    ...signaturesIn(meters, keys, downbeat),
    warnings: [...warnings, ...events.flatMap((event) => faultOf(event) ?? [])],
  };
}
