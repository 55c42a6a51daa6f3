// The time axis of an exported MIDI file: its tempi and time signatures, and where its notes fall.
import type { Note } from '../../../music/note';
import type { Quarters } from '../../../music/units';
import { clamp, modulo } from '../../../util/math';
import type { Key } from '../../notation/key';
import type { Piece } from '../../piece';
import type { Project } from '../../placement';
import { barNumbered, signaturesOf } from '../../time/bars';
import { barTicks, type Meter, meterLasting, MOST_BEATS, QUARTER } from '../../time/meter';
import { quantiseWithFeel } from '../../time/quantise';
import { markAt, positionAt, type TempoMap, timeAt, typicalBpm } from '../../time/tempo-map';
import { markerOf } from './markers';

/** Positions are counted from the start of the file. */
export interface Timeline {
  readonly notes: readonly { readonly note: Note; readonly from: Quarters; readonly until: Quarters }[];
  readonly tempi: readonly { readonly position: Quarters; readonly bpm: number }[];
  readonly signatures: readonly { readonly position: Quarters; readonly meter: Meter }[];
  /** The keys after the first. */
  readonly keys: readonly { readonly position: Quarters; readonly key: Key }[];
  readonly markers: readonly { readonly position: Quarters; readonly text: string }[];
}

type Music = Pick<Timeline, 'notes' | 'keys' | 'markers'>;

/** A lead-in is a whole number of these. */
export const SIXTEENTH: Quarters = 1 / 4;
/** Less than this before the first bar line is not worth a bar of its own. */
const SHORTEST_LEAD_IN: Quarters = 1 / 32;
/** About one tick of the file. */
const NEGLIGIBLE: Quarters = 1e-3;

function keysOf(piece: Piece): Timeline['keys'] {
  const signatures = signaturesOf(piece);
  return (piece.keyChanges ?? []).map(({ bar, key }) => ({
    position: barNumbered(signatures, bar).start / QUARTER,
    key,
  }));
}

function markersOf({ texts = [] }: Piece, tempo: TempoMap): Timeline['markers'] {
  return texts.map((text) => ({ position: positionAt(tempo, text.time), text: markerOf(text) }));
}

/** The piece's seconds, counted at another tempo. */
function played(piece: Piece, tempo: TempoMap): Music {
  return {
    notes: piece.notes.map((note) => ({
      note,
      from: positionAt(tempo, note.onset),
      until: positionAt(tempo, note.offset),
    })),
    keys: keysOf(piece).map(({ position, key }) => ({
      position: positionAt(tempo, timeAt(piece.tempo, position)),
      key,
    })),
    markers: markersOf(piece, tempo),
  };
}

/** The timeline of a file that begins at position `start` of the music. */
function beginningAt(start: Quarters, { notes, keys, markers }: Music, project: Project): Timeline {
  const { tempo, meter } = project;
  const leadIn = modulo(-start, barTicks(meter) / QUARTER);
  const changes = signaturesOf(project).slice(1);
  return {
    notes: notes.map(({ note, from, until }) => ({ note, from: from - start, until: until - start })),
    keys: keys.map(({ position, key }) => ({ position: position - start, key })),
    markers: markers.map(({ position, text }) => ({ position: position - start, text })),
    tempi: tempo
      .filter((_, i) => (tempo[i + 1]?.position ?? Infinity) > start)
      .map(({ position, bpm }, i) => ({ position: i > 0 ? position - start : 0, bpm })),
    signatures: [
      ...(leadIn > 0 ? [{ position: 0, meter: meterLasting(QUARTER * leadIn, meter) }] : []),
      { position: leadIn, meter },
      ...changes.map((change) => ({ position: change.start / QUARTER - start, meter: change.meter })),
    ],
  };
}

/**
 * A recording seldom begins on a bar line, and a time signature may only change on one. So the time before the first
 * is made a short bar of whole sixteenths, and a tempo of its own before the first note keeps the seconds true.
 */
function withLeadIn(piece: Piece): Timeline {
  const { notes, tempo, meter } = piece;
  const bar = barTicks(meter) / QUARTER;
  const exactStart = positionAt(tempo, 0);
  const exactLeadIn = modulo(-exactStart, bar);
  const step = bar / SIXTEENTH > MOST_BEATS ? 4 / meter.unit : SIXTEENTH;
  const barLine = bar * Math.round((exactStart + exactLeadIn) / bar);
  const firstOnset = positionAt(tempo, notes.at(0)?.onset ?? 0);
  // Drawing out a very short lead-in would turn a downbeat that was played early within it into a pickup.
  const isEarlyDownbeat = exactLeadIn < step / 2 && firstOnset < barLine - exactLeadIn / 4;
  const leadIn =
    exactLeadIn < SHORTEST_LEAD_IN || isEarlyDownbeat
      ? 0
      : Math.min(bar, step * Math.max(1, Math.round(exactLeadIn / step)));
  const start = barLine - leadIn;
  if (Math.abs(start - exactStart) < NEGLIGIBLE) return beginningAt(start, played(piece, tempo), piece);

  const firstNote = step * Math.round(firstOnset / step);
  const position = clamp(firstNote, start + step, Math.max(start + step, leadIn < bar ? barLine : start));
  const time = timeAt(tempo, position);
  const adjusted = [
    { time: 0, position: start, bpm: (60 * (position - start)) / time },
    { time, position, bpm: markAt(tempo, time).bpm },
    ...tempo.filter((mark) => mark.time > time),
  ];
  return beginningAt(start, played(piece, adjusted), { ...piece, tempo: adjusted });
}

/** In a project, the written beats are the project's, or their halves or doubles if the notation counts so. */
function written(piece: Piece, project: Project | undefined): Timeline {
  const bar = barTicks(piece.meter) / QUARTER;
  const notes = quantiseWithFeel(piece).map(({ played, start, end }) => ({
    note: played,
    from: start / QUARTER,
    until: end / QUARTER,
  }));
  const start = bar * Math.floor(Math.min(0, notes.at(0)?.from ?? 0) / bar);
  const timeline = beginningAt(start, { notes, keys: keysOf(piece), markers: markersOf(piece, piece.tempo) }, piece);
  if (!project) return timeline;
  const scale = 2 ** Math.round(Math.log2(typicalBpm(project.tempo) / typicalBpm(piece.tempo)));
  const scaled = {
    notes: timeline.notes.map(({ note, from, until }) => ({ note, from: scale * from, until: scale * until })),
    keys: timeline.keys.map(({ position, key }) => ({ position: scale * position, key })),
    markers: timeline.markers.map(({ position, text }) => ({ position: scale * position, text })),
  };
  const fitted = beginningAt(0, scaled, project);
  return scale === 1 && piece.meterChanges && !project.meterChanges
    ? { ...fitted, signatures: timeline.signatures }
    : fitted;
}

/** A project with one time signature takes the piece's changes, if they fall on its bar lines. */
function withChangesOf(piece: Piece, project: Project): Project {
  if (project.meterChanges ?? !piece.meterChanges) return project;
  const lines = signaturesOf(piece).map(({ start }) => ({
    own: start / QUARTER,
    there: positionAt(project.tempo, timeAt(piece.tempo, start / QUARTER)),
  }));
  const bar = barTicks(piece.meter) / QUARTER;
  const lead = Math.round(lines[0].there / bar);
  const isInStep = lead >= 0 && lines.every(({ own, there }) => Math.abs(there - own - lead * bar) < SIXTEENTH / 2);
  const meterChanges = piece.meterChanges?.map((change) => ({ ...change, bar: change.bar + lead }));
  return isInStep ? { ...project, meterChanges } : project;
}

export function timelineOf(piece: Piece, isQuantised: boolean, project: Project | undefined): Timeline {
  if (isQuantised) return written(piece, project);
  return project ? beginningAt(0, played(piece, project.tempo), withChangesOf(piece, project)) : withLeadIn(piece);
}
