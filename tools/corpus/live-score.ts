// The figures of a live tracker on labelled recordings. docs/figures.md defines them.
import { NOTE_OFF, NOTE_ON } from '../../music/midi';
import type { Milliseconds, Pitch, Seconds } from '../../music/units';
import { median, quantile, sum } from '../../util/statistics';
import type { Label } from './corpus';

export interface TimedMessage {
  readonly time: Seconds;
  readonly bytes: readonly number[];
}

export interface Outcome {
  readonly label: Label;
  /** The first note that was sent for it. */
  readonly sent?: Label;
}

export interface LiveFigures {
  readonly right: number;
  readonly extra: number;
  readonly ms50: Milliseconds;
  readonly ms90: Milliseconds;
  readonly lowMs: Milliseconds;
  readonly offMs: Milliseconds;
}

const EARLIEST: Seconds = 0.005;
const LATEST: Seconds = 0.15;
/** Bassists seldom play two notes this close together. */
const STUTTER: Seconds = 0.07;
/** E1 to G♯1. */
const isLow = (pitch: Pitch): boolean => pitch >= 28 && pitch <= 32;

/** A note that is never released ends at infinity. */
export function notesOf(messages: readonly TimedMessage[]): Label[] {
  const notes: { onset: Seconds; offset: Seconds; pitch: Pitch }[] = [];
  for (const { time, bytes } of messages) {
    const [status, pitch] = bytes;
    if ((status & 0xf0) === NOTE_ON) notes.push({ onset: time, offset: Infinity, pitch });
    const ended = (status & 0xf0) === NOTE_OFF && notes.findLast((note) => note.pitch === pitch);
    if (ended) ended.offset = time;
  }
  return notes;
}

/** Where only some notes are labelled, only the note-ons within those can be scored. */
export function notesWithin<Found extends Label>(
  labels: readonly Label[],
  notes: readonly Found[],
  early: Seconds = EARLIEST,
): Found[] {
  return notes.filter((note) => labels.some(({ onset, offset }) => note.onset >= onset - early && note.onset < offset));
}

/** How many notes another follows at once. It needs no labels. */
export function countStutters(notes: readonly Label[]): number {
  return notes.filter(({ onset }, i) => notes[i + 1]?.onset - onset < STUTTER).length;
}

/** For how long a note of the right pitch sounds during the labels. */
export function coveredTime(labels: readonly Label[], notes: readonly Label[]): Seconds {
  const overlap = (label: Label, { pitch, onset, offset }: Label): Seconds =>
    pitch === label.pitch ? Math.max(0, Math.min(label.offset, offset) - Math.max(label.onset, onset)) : 0;
  return sum(labels.map((label) => sum(notes.map((note) => overlap(label, note)))));
}

export function matchFirstNotes(labels: readonly Label[], notes: readonly Label[]): Outcome[] {
  return labels.map((label, i) => {
    const deadline = Math.min(label.onset + LATEST, (labels[i + 1]?.onset ?? Infinity) - EARLIEST);
    return { label, sent: notes.find(({ onset }) => onset >= label.onset - EARLIEST && onset < deadline) };
  });
}

/** Attack to note-on, for each note that was right. */
export function delaysOf(outcomes: readonly Outcome[]): { pitch: Pitch; delay: Milliseconds; release: Milliseconds }[] {
  return outcomes.flatMap(({ label, sent }) => {
    if (sent?.pitch !== label.pitch) return [];
    const release = 1000 * Math.abs(sent.offset - label.offset);
    return [{ pitch: label.pitch, delay: 1000 * (sent.onset - label.onset), release }];
  });
}

export function liveFigures(outcomes: readonly Outcome[], noteCount: number): LiveFigures {
  const right = delaysOf(outcomes);
  const delays = right.map(({ delay }) => delay);
  const extra = noteCount - outcomes.filter(({ sent }) => sent).length;
  return {
    right: (100 * right.length) / outcomes.length,
    extra: outcomes.length > 0 ? (100 * extra) / outcomes.length : extra,
    ms50: median(delays),
    ms90: quantile(delays, 0.9),
    lowMs: median(right.filter(({ pitch }) => isLow(pitch)).map(({ delay }) => delay)),
    offMs: median(right.map(({ release }) => release)),
  };
}
