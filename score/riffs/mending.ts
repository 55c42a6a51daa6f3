// A correction of one bar, made again in the bars that repeat it.
import { endOf, inOrder, type Note } from '../../music/note';
import type { Salience } from '../../music/salience';
import { MARK_NAMES, marksOf } from '../../music/techniques';
import type { Seconds } from '../../music/units';
import { clamp } from '../../util/math';
import { type Change, edited, SHORTEST } from '../edits';
import { attackNear } from '../heard/traces';
import type { Piece } from '../piece';
import { soundAgrees } from './agreement';
import { difference } from './latest-edits';
import { beginningIn, type Repeat, repeatsOfBar, SAME_STROKE, strokeAt } from './repeats';

export interface Mending {
  readonly change: Change;
  /** Those that it changes, counted from 0, in order. */
  readonly bars: readonly number[];
}

/** What a repeat is mended by, beside its notes. */
export interface Evidence {
  /** The notes without any edit, in order. */
  readonly transcribed: readonly Note[];
  /** Without it, only a repeat that has just what the correction took out is mended. */
  readonly salience?: Salience;
}

/** A note's end that has moved by less is where it was. */
const SAME_END: Seconds = 0.03;
/** What a repeat's note takes over, where the correction has changed it. */
const COPIED = [...MARK_NAMES, 'string'] as const;

/** Parts a change into those that stand or fall together, since their notes overlap. */
function correctionsIn({ removed, added }: Change): Change[] {
  const groups: Note[][] = [];
  for (const note of inOrder([...removed, ...added])) {
    const group = groups.at(-1);
    if (group && note.onset < endOf(group) - SHORTEST) group.push(note);
    else groups.push([note]);
  }
  return groups.map((group) => ({
    removed: group.filter((note) => removed.includes(note)),
    added: group.filter((note) => added.includes(note)),
  }));
}

/** A corrected note as the repeat would have it. `twin` is the repeat's own note of that stroke, and `old` the uncorrected one. */
function counterpart(
  note: Note,
  old: Note | undefined,
  twin: Note | undefined,
  { timeOf }: Repeat,
  salience?: Salience,
): Note {
  const [{ pitch }, offset] = [note, timeOf(note.offset)];
  if (!twin) {
    const onset = salience ? attackNear(salience, timeOf(note.onset), SAME_STROKE).time : timeOf(note.onset);
    return { ...marksOf(note), onset, offset, pitch, velocity: note.velocity, voice: note.voice };
  }
  const copied = COPIED.filter((name) => note[name] !== old?.[name]);
  return {
    ...(pitch === twin.pitch ? twin : edited(twin, { pitch })),
    ...Object.fromEntries(copied.map((name) => [name, note[name]])),
    velocity: clamp(twin.velocity + note.velocity - (old ?? note).velocity, 1, 127),
    offset:
      old && Math.abs(note.offset - old.offset) >= SAME_END && Math.abs(offset - twin.offset) >= SAME_END
        ? offset
        : twin.offset,
  };
}

/** In a single line, the notes of a change and the one before them end when the next begins. */
function withoutOverlaps(notes: readonly Note[], { removed, added }: Change): Change {
  if (added.length === 0 || added[0].voice !== undefined) return { removed, added };
  const others = beginningIn(notes, added[0].onset, endOf(added)).filter((note) => !removed.includes(note));
  const last = notes.findLast((note) => note.onset < added[0].onset && !removed.includes(note));
  const ringing = last && last.offset > added[0].onset ? [last] : [];
  const starts = inOrder([...others, ...added]);
  const cut = (note: Note): Note => ({
    ...note,
    offset: Math.min(note.offset, starts.find(({ onset }) => onset > note.onset)?.onset ?? Infinity),
  });
  return { removed: [...ringing, ...removed], added: [...ringing, ...added].map(cut) };
}

function isSame(a: Note, b: Note): boolean {
  return (['onset', 'offset', 'pitch', 'velocity', ...COPIED] as const).every((name) => a[name] === b[name]);
}

function isAmong(notes: readonly Note[], { onset, pitch }: Note): boolean {
  return strokeAt(notes, onset, pitch)?.pitch === pitch;
}

/** Whether it takes out a note that the user has put in, or brings back one that they have taken out. */
function overrules({ removed, added }: Change, transcribed: readonly Note[]): boolean {
  return (
    removed.some((note) => !isAmong(added, note) && !isAmong(transcribed, note)) ||
    added.some((note) => !isAmong(removed, note) && isAmong(transcribed, note))
  );
}

/** What a correction comes to in a repeat, if it changes anything there and may. */
function mended(
  notes: readonly Note[],
  correction: Change,
  repeat: Repeat,
  { transcribed, salience }: Evidence,
): Change | undefined {
  const twinOf = ({ onset, pitch }: Note): Note | undefined => strokeAt(notes, repeat.timeOf(onset), pitch);
  const isAlike = (note: Note): boolean => twinOf(note)?.pitch === note.pitch;
  const olds = correction.added.map(({ onset, pitch }) => strokeAt(correction.removed, onset, pitch));
  // In a chord, another pitch of the same stroke is another note.
  const twins = correction.added.map((note, i) => {
    const like = olds[i] ?? note;
    return note.voice === undefined || isAlike(like) ? twinOf(like) : undefined;
  });
  const wrong = correction.removed.filter((note) => !olds.includes(note) && isAlike(note)).map(twinOf);
  const going = [...twins, ...wrong].filter((note) => note !== undefined);
  if (new Set(going).size < going.length) return undefined;
  const coming = correction.added.map((note, i) => counterpart(note, olds[i], twins[i], repeat, salience));
  const joined = (note: Note, i: number): Note =>
    correction.added[i].offset === correction.added.at(i + 1)?.onset ? { ...note, offset: coming[i + 1].onset } : note;
  const { removed, added } = withoutOverlaps(notes, { removed: inOrder(going), added: inOrder(coming.map(joined)) });
  const hasSameFault = correction.removed.every(isAlike) && twins.every((twin, i) => !twin || olds[i]);
  const change = {
    removed: removed.filter((note) => !added.some((other) => isSame(note, other))),
    added: added.filter((note) => !removed.some((other) => isSame(note, other))),
  };
  if (change.removed.length + change.added.length === 0) return undefined;
  if (added.some(({ onset, offset }) => onset < 0 || offset - onset < SHORTEST)) return undefined;
  if (overrules(change, transcribed)) return undefined;
  return (salience ? soundAgrees(salience, correction, { removed, added }, repeat) : hasSameFault) ? change : undefined;
}

/** What would make the repeats of a bar like it, where it has been corrected from the notes `before`. */
export function mendRepeats(before: readonly Note[], piece: Piece, evidence: Evidence): Mending | undefined {
  const made = difference(before, piece.notes);
  const changes = new Map<Change, number>();
  const taken = new Set(made.added);
  // A correction that takes back an earlier edit says that this bar is unlike its repeats.
  for (const correction of correctionsIn(made).filter((each) => !overrules(each, evidence.transcribed))) {
    const { onset } = inOrder([...correction.removed, ...correction.added])[0];
    for (const repeat of repeatsOfBar(piece, onset, [piece.notes, before])) {
      const change = mended(piece.notes, correction, repeat, evidence);
      if (!change || change.removed.some((note) => taken.has(note))) continue;
      for (const note of change.removed) taken.add(note);
      changes.set(change, repeat.bar);
    }
  }
  const all = [...changes.keys()];
  if (all.length === 0) return undefined;
  return {
    change: { removed: all.flatMap(({ removed }) => removed), added: all.flatMap(({ added }) => added) },
    bars: [...new Set(changes.values())].sort((a, b) => a - b),
  };
}
