// What the editor's buttons and keys do.
import { endOf, inOrder, type Note } from '../../music/note';
import { HIGHEST_FRET } from '../../music/tunings';
import type { Milliseconds, Pitch, Quarters, Seconds, Semitones } from '../../music/units';
import { barAt } from '../../score/changes';
import { copy, duplicate, paste } from '../../score/clipboard';
import { accent, type Change, confirm, merge, move, resize, split, trimStart } from '../../score/edits';
import { freeStrings, moveAcross, setFret } from '../../score/fingering';
import { later, snapped, stepOf } from '../../score/grid';
import { splitOnGrid } from '../../score/grid-edits';
import { addHeard } from '../../score/heard/missed-notes';
import { mark, type Marking } from '../../score/marking';
import type { Piece } from '../../score/piece';
import { neighbourOf, newNote } from '../../score/selection';
import { withText } from '../../score/text-edits';
import type { ChartText } from '../../score/texts';
import { barNumbered, signaturesOf } from '../../score/time/bars';
import { QUARTER } from '../../score/time/meter';
import { timeAt } from '../../score/time/tempo-map';
import { plural } from '../../util/text';
import type { NoticePort, TakePort } from '../ports';
import type { Transport } from './transport';
import { clipboard, type FormName, type Workspace } from './workspace';

type Edit =
  | 'add'
  | 'remove'
  | 'split'
  | 'merge'
  | 'confirm'
  | 'freeStrings'
  | 'cut'
  | 'copy'
  | 'paste'
  | 'duplicate'
  | 'mendRepeats';
type Move = 'selectAll' | 'selectNone' | 'playOrStop' | 'loop' | 'rewind' | 'cursorToNote' | 'undo' | 'redo';

export interface Commands extends Record<Edit | Move, () => void> {
  /** Makes a change, and selects what it adds. */
  readonly apply: (change: Change) => void;
  /** Makes a change, and keeps the selection. */
  readonly adjust: (change: Change) => void;
  /** Opens the form of an edit. */
  readonly ask: (form: FormName) => void;
  readonly write: (text: ChartText) => void;
  readonly splitInto: (value: Quarters) => void;
  readonly addAt: (time: Seconds, pitch: Pitch) => void;
  /** Puts in a note that the salience shows. */
  readonly addHeard: (note: Note) => void;
  readonly mark: (marking: Marking) => void;
  readonly transpose: (interval: Semitones) => void;
  /** To a higher string, or with −1 a lower. */
  readonly cross: (strings: number) => void;
  readonly typeDigit: (digit: number) => void;
  readonly accent: (louder: number) => void;
  /** In steps of the grid. */
  readonly nudge: (steps: number) => void;
  readonly lengthen: (steps: number) => void;
  readonly trim: (steps: number) => void;
  readonly stepCursor: (steps: number) => void;
  readonly skipBar: (direction: 1 | -1) => void;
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
  readonly notices: NoticePort;
  readonly workspace: Workspace;
  readonly piece: Piece;
  readonly selection: readonly Note[];
  readonly queried: Note | undefined;
  readonly select: (notes: readonly Note[]) => void;
  readonly transport: Transport;
  readonly typed: { current: TypedDigit | undefined };
}

const SECOND_DIGIT: Milliseconds = 1000;
/** Playback begins this long before a doubtful note, so that it is heard in its place. */
const RUN_UP: Seconds = 0.7;
const OPEN_A: Pitch = 33;

/** Selects a doubtful note, or says that the round through them is over. */
function seekDoubt(
  { take, notices, workspace, piece, selection, select, transport }: Context,
  direction: 1 | -1,
): void {
  const { doubts } = workspace;
  const here = selection.at(direction > 0 ? -1 : 0)?.onset ?? doubts.place ?? transport.cursor;
  const missed = take.hearing.missed.value;
  const notes = inOrder([...piece.notes, ...missed]);
  const next = direction > 0 ? doubts.next(notes, here) : doubts.previous(notes, here);
  if (next) {
    notices.withdraw('doubts');
    transport.setCursor(next.onset - RUN_UP);
    select([next]);
    if (missed.includes(next)) workspace.queried.value = next;
    return take.playback.audition(next);
  }
  const left = notes.filter(({ doubtful }) => doubtful).length;
  const rest = `You have visited every doubtful note, and left ${plural(left, 'note')} marked.`;
  notices.post('doubts', left > 0 ? rest : 'No note is doubtful.');
}

export function commandsFor(context: Context): Commands {
  const { take, workspace, piece, selection, queried, select, transport, typed } = context;
  const { notes } = piece;
  const { cursor } = transport;
  const apply = (change: Change): void => {
    const added = take.document.edit(change);
    if (change.removed.length + added.length > 0) select(added);
  };
  const adjust = (change: Change): void => void take.document.edit(change);
  const remove = (): void => (queried ? take.hearing.dismiss(queried) : apply({ removed: selection, added: [] }));
  const copySelection = (): void => void (selection.length > 0 && (clipboard.value = copy(piece, selection)));
  /** The copies come last in such a change, after a note that is shortened for them. */
  const insert = (change: Change, count: number): void =>
    void (count > 0 && select(take.document.edit(change).slice(-count)));
  const sound = ([note]: readonly (Note | undefined)[]): void => note && take.playback.audition(note);
  const applyAloud = (change: Change): void => {
    apply(change);
    sound(change.added);
  };
  const addAt = (time: Seconds, pitch: Pitch): void =>
    applyAloud({ removed: [], added: [newNote(piece, time, pitch)] });
  const putIn = (heard: Note): void => {
    const change = addHeard(notes, heard);
    insert(change, 1);
    sound(change.added.slice(-1));
  };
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
    adjust,
    remove,
    addAt,
    addHeard: putIn,
    mendRepeats: () => take.mending.value && adjust(take.mending.value.change),
    typeDigit,
    add: () => addAt(selection.at(-1)?.offset ?? cursor, (selection.at(-1) ?? notes.at(0))?.pitch ?? OPEN_A),
    ask: (form) => void (workspace.form.value = form),
    write: (text) => take.document.revise({ texts: withText(piece, text) }),
    copy: copySelection,
    cut: () => {
      copySelection();
      remove();
    },
    paste: () => insert(paste(piece, clipboard.value, cursor), clipboard.value.length),
    duplicate: () => insert(duplicate(piece, selection), selection.length),
    splitInto: (value) => apply(splitOnGrid(piece, selection, value)),
    split: () => apply(split(selection, cursor)),
    merge: () => {
      const next = selection.length === 1 ? neighbourOf(notes, selection, 1, cursor) : undefined;
      apply(merge(next ? [...new Set([...selection, next])] : selection));
    },
    mark: (marking) => adjust(mark(notes, selection, marking)),
    transpose: (interval) => applyAloud(move(selection, 0, interval)),
    cross: (strings) => applyAloud(moveAcross(piece, selection, strings)),
    freeStrings: () => apply(freeStrings(selection)),
    accent: (louder) => {
      const change = accent(selection, louder);
      adjust(change);
      sound(change.added);
    },
    confirm: () => (queried ? putIn(queried) : adjust(confirm(selection))),
    nudge: (steps) => apply(move(selection, span(selection.at(0)?.onset ?? 0, steps), 0)),
    lengthen: (steps) => apply(resize(selection, span(selection.at(0)?.offset ?? 0, steps))),
    trim: (steps) => apply(trimStart(selection, span(selection.at(0)?.onset ?? 0, steps))),
    stepCursor: (steps) => transport.setCursor(snapped(piece, cursor + span(cursor, steps))),
    skipBar: (direction) => {
      const { start } = barNumbered(signaturesOf(piece), barAt(piece, cursor) + direction);
      transport.setCursor(timeAt(piece.tempo, start / QUARTER));
    },
    cursorToNote: () => transport.setCursor(selection.at(0)?.onset ?? cursor),
    step: (direction, isExtending) => {
      const next = neighbourOf(notes, selection, direction, cursor);
      if (next) select(isExtending ? [...selection, next] : [next]);
      sound([next]);
    },
    seekDoubt: (direction) => seekDoubt(context, direction),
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
