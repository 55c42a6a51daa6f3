// How many actions a user needs to bring the take of each song to F 95, with and without mending repeats. See docs/figures.md.
import { parseArgs } from 'node:util';
import type { Note } from '../../music/note';
import type { Salience } from '../../music/salience';
import type { Seconds } from '../../music/units';
import { salienceOf } from '../../processor/take/salience';
import { takeFrom } from '../../processor/take/take';
import { transcribe } from '../../processor/take/transcribe';
import { applyEdits, type Change, identified, merge, move, trimStart } from '../../score/edits';
import { addHeard, missedNotes } from '../../score/heard/missed-notes';
import { withNewId } from '../../score/note-ids';
import { arrange, type Piece } from '../../score/piece';
import { barsOf } from '../../score/riffs/latest-edits';
import { mendRepeats } from '../../score/riffs/mending';
import { sum } from '../../util/statistics';
import { type Label, listCorpus, readRecording } from '../corpus/corpus';
import { fMeasure, matchNotes } from '../corpus/take-score';

const GOOD_ENOUGH = 95;
/** A note of the right pitch that is this near is moved, and not deleted and added. */
const MISPLACED: Seconds = 0.12;
const JOINED: Seconds = 0.03;

/** The one action that mends the first fault. */
function nextAction(labels: readonly Label[], notes: readonly Note[]): Change {
  const matches = matchNotes(labels, notes);
  const wrong = notes.filter((note) => !matches.includes(note));
  const missing = labels.filter((_, i) => !matches[i]);
  const [note, label] = [wrong.at(0), missing.at(0)];
  if (note && label) {
    const delay = label.onset - note.onset;
    if (Math.abs(delay) <= 0.05) return move([note], 0, label.pitch - note.pitch);
    if (Math.abs(delay) < MISPLACED && label.pitch === note.pitch && label.onset < note.offset - JOINED)
      return trimStart([note], delay);
  }
  if (label && !(note && note.onset < label.onset)) {
    const heard = { ...label, velocity: 90 };
    const isCrowded = notes.some(({ onset }) => Math.abs(onset - label.onset) <= 0.05);
    return isCrowded ? { removed: [], added: [heard] } : addHeard(notes, heard);
  }
  const last = notes[notes.indexOf(wrong[0]) - 1] as Note | undefined;
  const isFalseRepeat = last?.pitch === wrong[0].pitch && wrong[0].onset - last.offset < JOINED;
  return isFalseRepeat ? merge([last, wrong[0]]) : { removed: [wrong[0]], added: [] };
}

function faultsIn(labels: readonly Label[], notes: readonly Note[]): number {
  return labels.length + notes.length - 2 * matchNotes(labels, notes).filter(Boolean).length;
}

/** How a user treats the offer that stands when they leave a bar: by the faults that it would take away, which may be under 0. */
const USERS = {
  'one by one': () => false,
  'every offer': () => true,
  'good offers': (saved: number) => saved > 1,
};

/** The user works from the start. */
function actionsFor(
  labels: readonly Label[],
  transcribed: Piece,
  salience: Salience,
  takes: (saved: number) => boolean,
): number {
  let piece = { ...transcribed, notes: transcribed.notes.map(withNewId) };
  let [actions, before, bar] = [0, piece.notes, NaN];
  const make = (wanted: Change): void => {
    const change = identified(wanted);
    piece = { ...piece, notes: applyEdits(piece.notes, change) };
    if (++actions > 2 * (labels.length + transcribed.notes.length)) throw new Error('the corrections go in a circle');
  };
  while (fMeasure(labels, piece.notes) < GOOD_ENOUGH) {
    const change = nextAction(labels, piece.notes);
    const [next] = barsOf(piece, change);
    if (next === bar) make(change);
    else {
      const offer = mendRepeats(before, piece, { transcribed: transcribed.notes, salience })?.change;
      const isTaken = offer && takes(faultsIn(labels, piece.notes) - faultsIn(labels, applyEdits(piece.notes, offer)));
      if (isTaken) make(offer);
      [before, bar] = [piece.notes, isTaken ? NaN : next];
    }
  }
  return actions;
}

const {
  values: { corpus },
} = parseArgs({ options: { corpus: { type: 'string' } } });
if (!corpus) throw new Error('give the folder of recordings with --corpus');

const rows: Record<string, Record<string, number>> = {};
for (const entry of listCorpus(corpus).filter(({ name }) => name.startsWith('mixes/'))) {
  const { samples, rate, labels } = await readRecording(corpus, entry);
  const take = takeFrom([samples], rate);
  const { notes, drumHits } = await transcribe(take, { mix: true });
  const [piece, salience] = [arrange(notes, { drumHits }), await salienceOf(take, { mix: true })];
  const matches = matchNotes(labels, notes);
  const [missing, marked] = [labels.filter((_, i) => !matches[i]), missedNotes(notes, salience)];
  const [wrong, doubtful] = [notes.filter((note) => !matches.includes(note)), notes.filter((note) => note.doubtful)];
  rows[entry.name] = {
    ...Object.fromEntries(
      Object.entries(USERS).map(([name, takes]) => [name, actionsFor(labels, piece, salience, takes)]),
    ),
    wrong: wrong.length,
    doubtful: doubtful.length,
    'rightly doubtful': doubtful.filter((note) => wrong.includes(note)).length,
    missing: missing.length,
    marked: marked.length,
    'rightly marked': matchNotes(missing, marked).filter(Boolean).length,
  };
}
const songs = Object.values(rows);
rows.all = Object.fromEntries(Object.keys(songs[0]).map((name) => [name, sum(songs.map((song) => song[name]))]));
console.table(rows);
