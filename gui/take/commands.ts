// What the editor's buttons and keys do.
import { endOf, type Note } from '../../music/note';
import { HIGHEST_FRET } from '../../music/tunings';
import type { Milliseconds, Pitch, Seconds, Semitones } from '../../music/units';
import { accent, type Change, confirm, merge, move, resize, split } from '../../score/edits';
import { freeStrings, moveAcross, setFret } from '../../score/fingering';
import { mark, type Marking } from '../../score/marking';
import type { Piece } from '../../score/piece';
import { later, neighbourOf, newNote, nextDoubtful, stepOf } from '../../score/selection';
import type { TakePort } from '../ports';
import type { Transport } from './transport';

type Plain = 'add' | 'remove' | 'split' | 'merge' | 'confirm' | 'freeStrings' | 'selectAll' | 'selectNone';

export interface Commands extends Record<Plain | 'playOrStop' | 'loop' | 'rewind' | 'undo' | 'redo', () => void> {
  /** Makes a change, and selects what it adds. */
  readonly apply: (change: Change) => void;
  readonly addAt: (time: Seconds, pitch: Pitch) => void;
  readonly mark: (marking: Marking) => void;
  readonly transpose: (interval: Semitones) => void;
  /** To a higher string, or with −1 a lower. */
  readonly cross: (strings: number) => void;
  readonly typeDigit: (digit: number) => void;
  readonly accent: (louder: number) => void;
  /** In steps of the grid. */
  readonly nudge: (steps: number) => void;
  readonly lengthen: (steps: number) => void;
  readonly step: (direction: 1 | -1, isExtending: boolean) => void;
  readonly seekDoubt: (direction: 1 | -1) => void;
}

/** A digit that may be the first of two, with what it changed. */
export interface TypedDigit {
  readonly digit: number;
  readonly at: Milliseconds;
  readonly piece: Piece;
  readonly change: Change;
}

interface Context {
  readonly take: TakePort;
  readonly piece: Piece;
  readonly selection: readonly Note[];
  readonly select: (notes: readonly Note[]) => void;
  readonly transport: Transport;
  readonly typed: { current: TypedDigit | undefined };
}

const SECOND_DIGIT: Milliseconds = 1000;
/** Playback begins this long before a doubtful note, so that it is heard in its place. */
const RUN_UP: Seconds = 0.7;
const OPEN_A: Pitch = 33;

export function commandsFor({ take, piece, selection, select, transport, typed }: Context): Commands {
  const { notes } = piece;
  const { cursor } = transport;
  const apply = (change: Change): void => {
    const added = take.document.edit(change);
    if (change.removed.length + added.length > 0) select(added);
  };
  const sound = ([note]: readonly (Note | undefined)[]): void => note && take.playback.audition(note);
  const applyAloud = (change: Change): void => {
    apply(change);
    sound(change.added);
  };
  const addAt = (time: Seconds, pitch: Pitch): void =>
    applyAloud({ removed: [], added: [newNote(piece, time, pitch)] });
  const span = (time: Seconds, steps: number): Seconds => later(piece, time, steps * stepOf(piece)) - time;

  // Both digits of a fret are one step of undo.
  const typeDigit = (digit: number): void => {
    if (selection.length === 0 || piece.instrument.strings.length === 0) return;
    const [first, at] = [typed.current, performance.now()];
    const isSecond =
      first?.change.added.includes(selection[0]) === true &&
      at - first.at < SECOND_DIGIT &&
      10 * first.digit + digit <= HIGHEST_FRET;
    if (isSecond) take.history.undo();
    const change = isSecond
      ? setFret(first.piece, first.change.removed, 10 * first.digit + digit)
      : setFret(piece, selection, digit);
    applyAloud(change);
    typed.current = isSecond ? undefined : { digit, at, piece, change };
  };

  return {
    apply,
    addAt,
    typeDigit,
    add: () => addAt(selection.at(-1)?.offset ?? cursor, (selection.at(-1) ?? notes.at(0))?.pitch ?? OPEN_A),
    remove: () => apply({ removed: selection, added: [] }),
    split: () => apply(split(selection, cursor)),
    merge: () => {
      const next = selection.length === 1 ? neighbourOf(notes, selection, 1, cursor) : undefined;
      apply(merge(next ? [...new Set([...selection, next])] : selection));
    },
    mark: (marking) => void take.document.edit(mark(notes, selection, marking)),
    transpose: (interval) => applyAloud(move(selection, 0, interval)),
    cross: (strings) => applyAloud(moveAcross(piece, selection, strings)),
    freeStrings: () => apply(freeStrings(selection)),
    accent: (louder) => applyAloud(accent(selection, louder)),
    confirm: () => apply(confirm(selection)),
    nudge: (steps) => apply(move(selection, span(selection.at(0)?.onset ?? 0, steps), 0)),
    lengthen: (steps) => apply(resize(selection, span(selection.at(0)?.offset ?? 0, steps))),
    step: (direction, isExtending) => {
      const next = neighbourOf(notes, selection, direction, cursor);
      if (next) select(isExtending ? [...selection, next] : [next]);
      sound([next]);
    },
    seekDoubt: (direction) => {
      const next = nextDoubtful(notes, selection.at(direction > 0 ? -1 : 0) ?? cursor, direction);
      if (!next) return;
      select([next]);
      transport.setCursor(next.onset - RUN_UP);
      sound([next]);
    },
    selectAll: () => select(notes),
    selectNone: () => select([]),
    playOrStop: transport.toggle,
    loop: () => {
      const range = { from: selection.at(0)?.onset ?? 0, until: Math.max(0.1, endOf(selection) || transport.duration) };
      transport.setLoop(transport.loop ? undefined : range);
    },
    rewind: () => transport.setCursor(0),
    undo: () => take.history.undo(),
    redo: () => take.history.redo(),
  };
}
