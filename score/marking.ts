// Setting and clearing techniques. Each command clears its mark if every selected note has it, and otherwise sets it.
import type { Note } from '../music/note';
import { type Marks, slurBetween } from '../music/techniques';
import { type Change, edited } from './edits';
import { predecessorsOf } from './legato';

export type Marking =
  'slur' | 'slide' | 'slideIn' | 'slideOff' | 'bend' | 'bendRelease' | 'vibrato' | 'staccato' | 'dead';

/** What each press gives next. */
const BENDS = [undefined, 1, 2, 0.5];
const SLIDES_IN = [undefined, 'up', 'down'] as const;
const SLIDES_OFF = [undefined, 'down', 'up'] as const;
const UNMARKED: Marks = {
  technique: undefined,
  slideIn: undefined,
  slideOff: undefined,
  bend: undefined,
  bendRelease: undefined,
  vibrato: undefined,
  staccato: undefined,
};

export function hasMark(note: Note, marking: Marking): boolean {
  if (marking === 'slur') return note.technique === 'hammer' || note.technique === 'pull';
  return marking === 'slide' ? note.technique === 'slide' : Boolean(note[marking]);
}

function after<Value>(values: readonly Value[], value: Value): Value {
  return values[(values.indexOf(value) + 1) % values.length];
}

/** The selected notes that can take a mark. `notes` are all of them, in order. */
export function markable(notes: readonly Note[], selection: readonly Note[], marking: Marking): Note[] {
  if (marking === 'dead' || selection.length === 0) return [...selection];
  if (marking === 'bendRelease') return selection.filter(({ bend }) => bend);
  const predecessors = marking === 'slur' || marking === 'slide' ? predecessorsOf(notes) : undefined;
  return selection.filter((note) => hasMark(note, marking) || (predecessors?.has(note) ?? !note.dead));
}

/** A mark that is set by hand replaces the played curve, or MIDI would not follow it. */
function changesOf(marking: Marking, first: Note, isSet: true | undefined): Partial<Note> {
  const bend = after(BENDS, first.bend);
  return {
    slur: { technique: undefined, slideIn: undefined },
    slide: { technique: isSet && ('slide' as const), slideIn: undefined },
    slideIn: { slideIn: after(SLIDES_IN, first.slideIn), technique: undefined },
    slideOff: { slideOff: after(SLIDES_OFF, first.slideOff) },
    bend: { bend, curve: undefined, ...(!bend && { bendRelease: undefined }) },
    bendRelease: { bendRelease: isSet, curve: undefined },
    vibrato: { vibrato: isSet, curve: undefined },
    staccato: { staccato: isSet },
    dead: { ...UNMARKED, dead: isSet, curve: undefined },
  }[marking];
}

/** A note that a slur or a slide leaves is held until then. */
export function mark(notes: readonly Note[], selection: readonly Note[], marking: Marking): Change {
  const marked = markable(notes, selection, marking);
  const isSet = marked.every((note) => hasMark(note, marking)) ? undefined : true;
  const predecessors = isSet && (marking === 'slur' || marking === 'slide') && predecessorsOf(notes);
  const replacements = new Map<Note, Note>();
  const change = (note: Note, changes: Partial<Note>): void =>
    void replacements.set(note, edited(replacements.get(note) ?? note, changes));
  for (const note of marked) {
    change(note, changesOf(marking, marked[0], isSet));
    const from = predecessors ? predecessors.get(note) : undefined;
    if (from && marking === 'slur') change(note, { technique: slurBetween(from.pitch, note.pitch) });
    if (from && (from.offset < note.onset || from.slideOff)) change(from, { offset: note.onset, slideOff: undefined });
  }
  return { removed: [...replacements.keys()], added: [...replacements.values()] };
}
