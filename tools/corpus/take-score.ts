// Matches transcribed notes with labels: the right pitch, and an onset within 50 ms.
import { type Note, pitchedNotes } from '../../music/note';
import type { Milliseconds, Seconds } from '../../music/units';
import { mean, median, sum } from '../../util/statistics';
import type { Entry, Label } from './corpus';
import { countStutters, notesWithin } from './live-score';

const TOLERANCE: Seconds = 0.05;
/** Where only some notes are labelled, a note is scored if it begins within one, or this long before it. */
const EARLIEST: Seconds = 0.03;

/** For each label its note, if it has one. No note is used twice. */
export function matchNotes(labels: readonly Label[], notes: readonly Note[]): (Note | undefined)[] {
  const free = new Set(notes);
  return labels.map(({ onset, pitch }) => {
    const note = notes.find(
      (each) => each.pitch === pitch && Math.abs(each.onset - onset) <= TOLERANCE && free.has(each),
    );
    if (note) free.delete(note);
    return note;
  });
}

/** In per cent. */
export function fMeasure(labels: readonly Label[], notes: readonly Note[]): number {
  return (200 * matchNotes(labels, notes).filter(Boolean).length) / (labels.length + notes.length);
}

export interface Transcribed extends Pick<Entry, 'name' | 'kind'> {
  readonly labels: readonly Label[];
  readonly notes: readonly Note[];
}

/** docs/figures.md defines them. All but the counts and the time are in per cent. */
export interface TakeFigures {
  readonly F: number;
  readonly Foff: number;
  readonly onsetMs: Milliseconds;
  readonly found: number;
  readonly stutter: number;
  /** Of the notes that match a label, those that are marked as legato if and only if they were played so. */
  readonly legato: number;
  /** Of the notes that match none, those that are marked as doubtful. */
  readonly flagged: number;
}

/** In the lines of slurs, a slurred note begins exactly where the one before ends. */
export function isSlurred({ name, labels }: Pick<Transcribed, 'name' | 'labels'>, index: number): boolean {
  return name.includes('slurs') && labels[index].onset === labels[index - 1]?.offset;
}

function endsWith(note: Note, { onset, offset }: Label): boolean {
  return Math.abs(note.offset - offset) <= Math.max(TOLERANCE, 0.2 * (offset - onset));
}

export function takeFigures(takes: readonly Transcribed[]): TakeFigures {
  const runs = takes.map((take) => {
    const { kind, labels } = take;
    const notes = pitchedNotes(take.notes);
    const scored = kind === 'sure' ? notesWithin(labels, notes, EARLIEST) : notes;
    const matches = matchNotes(labels, scored).flatMap((note, i) =>
      note ? { note, label: labels[i], isSlur: isSlurred(take, i) } : [],
    );
    return { labels, notes, scored, matches };
  });
  const [matches, scored] = [runs.flatMap((run) => run.matches), runs.flatMap((run) => run.scored)];
  const matched = new Set(matches.map(({ note }) => note));
  const size = sum(runs.map(({ labels }) => labels.length)) + scored.length;
  const found = sum(runs.map(({ notes }) => notes.length));
  const percent = (verdicts: readonly boolean[]): number => 100 * mean(verdicts.map(Number));
  return {
    F: (200 * matches.length) / size,
    Foff: (200 * matches.filter(({ note, label }) => endsWith(note, label)).length) / size,
    onsetMs: 1000 * median(matches.map(({ note, label }) => Math.abs(note.onset - label.onset))),
    found,
    stutter: (100 * sum(runs.map(({ notes }) => countStutters(notes)))) / found,
    legato: percent(matches.map(({ note, isSlur }) => isSlur === (note.technique !== undefined))),
    flagged: percent(scored.filter((note) => !matched.has(note)).map(({ doubtful }) => doubtful === true)),
  };
}
