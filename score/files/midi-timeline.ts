// The time axis of an exported MIDI file: its tempi and time signatures, and where its notes fall.
import type { Note } from '../../music/note';
import type { Quarters } from '../../music/units';
import { clamp, modulo } from '../../util/math';
import type { Piece } from '../piece';
import type { Project } from '../placement';
import { signaturesOf } from '../time/bars';
import { barTicks, type Meter, MOST_BEATS, QUARTER } from '../time/meter';
import { quantise } from '../time/quantise';
import { markAt, positionAt, type TempoMap, timeAt, typicalBpm } from '../time/tempo-map';

/** Positions are counted from the start of the file. */
export interface Timeline {
  readonly notes: readonly { readonly note: Note; readonly from: Quarters; readonly until: Quarters }[];
  readonly tempi: readonly { readonly position: Quarters; readonly bpm: number }[];
  readonly signatures: readonly { readonly position: Quarters; readonly meter: Meter }[];
}

/** A lead-in is a whole number of these. */
export const SIXTEENTH: Quarters = 1 / 4;
/** Less than this before the first bar line is not worth a bar of its own. */
const SHORTEST_LEAD_IN: Quarters = 1 / 32;
/** About one tick of the file. */
const NEGLIGIBLE: Quarters = 1e-3;

function playedNotes(notes: readonly Note[], tempo: TempoMap): Timeline['notes'] {
  return notes.map((note) => ({ note, from: positionAt(tempo, note.onset), until: positionAt(tempo, note.offset) }));
}

/** The time signature of a first bar of this length, in the unit of the piece where that divides it. */
function shortBar(length: Quarters, { unit: usual }: Meter): Meter {
  let unit = usual;
  while (!Number.isInteger((length * unit) / 4)) unit *= 2;
  return { beats: (length * unit) / 4, unit };
}

/** The timeline of a file that begins at position `start` of the music. */
function beginningAt(start: Quarters, notes: Timeline['notes'], music: Project): Timeline {
  const { tempo, meter } = music;
  const leadIn = modulo(-start, barTicks(meter) / QUARTER);
  const changes = signaturesOf(music).slice(1);
  return {
    notes: notes.map(({ note, from, until }) => ({ note, from: from - start, until: until - start })),
    tempi: tempo
      .filter((_, i) => (tempo[i + 1]?.position ?? Infinity) > start)
      .map(({ position, bpm }, i) => ({ position: i > 0 ? position - start : 0, bpm })),
    signatures: [
      ...(leadIn > 0 ? [{ position: 0, meter: shortBar(leadIn, meter) }] : []),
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
  if (Math.abs(start - exactStart) < NEGLIGIBLE) return beginningAt(start, playedNotes(notes, tempo), piece);

  const firstNote = step * Math.round(firstOnset / step);
  const position = clamp(firstNote, start + step, Math.max(start + step, leadIn < bar ? barLine : start));
  const time = timeAt(tempo, position);
  const adjusted = [
    { time: 0, position: start, bpm: (60 * (position - start)) / time },
    { time, position, bpm: markAt(tempo, time).bpm },
    ...tempo.filter((mark) => mark.time > time),
  ];
  return beginningAt(start, playedNotes(notes, adjusted), { ...piece, tempo: adjusted });
}

/** In a project, the written beats are the project's, or their halves or doubles if the notation counts so. */
function written(piece: Piece, project: Project | undefined): Timeline {
  const bar = barTicks(piece.meter) / QUARTER;
  const notes = quantise(piece).map(({ played, start, end }) => ({
    note: played,
    from: start / QUARTER,
    until: end / QUARTER,
  }));
  const timeline = beginningAt(bar * Math.floor(Math.min(0, notes.at(0)?.from ?? 0) / bar), notes, piece);
  if (!project) return timeline;
  const scale = 2 ** Math.round(Math.log2(typicalBpm(project.tempo) / typicalBpm(piece.tempo)));
  const scaled = timeline.notes.map(({ note, from, until }) => ({ note, from: scale * from, until: scale * until }));
  return beginningAt(0, scaled, project);
}

export function timelineOf(piece: Piece, isQuantised: boolean, project: Project | undefined): Timeline {
  if (isQuantised) return written(piece, project);
  return project ? beginningAt(0, playedNotes(piece.notes, project.tempo), project) : withLeadIn(piece);
}
