// What the piano roll and the score share: the selection, the cursor, and the commands of the buttons and keys.
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { endOf, type Note } from '../../music/note';
import type { Pitch, Seconds } from '../../music/units';
import { type Change, merge, move, resize, split } from '../../score/edits';
import { mark, type Marking } from '../../score/marking';
import type { Piece } from '../../score/piece';
import { later, neighbourOf, newNote, stepOf } from '../../score/selection';
import type { Playback, TakePort, TakeState } from '../ports';

export interface TimeRange {
  readonly from: Seconds;
  readonly until: Seconds;
}

export interface Editor {
  readonly duration: Seconds;
  /** All of them, with the dead ones. */
  readonly notes: readonly Note[];
  readonly selection: readonly Note[];
  readonly cursor: Seconds;
  /** The time range that is looped, if looping is on. */
  readonly loop: TimeRange | undefined;
  readonly listen: Playback['listen'];
  readonly select: (notes: readonly Note[]) => void;
  readonly setCursor: (time: Seconds) => void;
  readonly setLoop: (loop: TimeRange | undefined) => void;
  readonly setListen: (listen: Playback['listen']) => void;
  /** Makes a change, and selects what it adds. */
  readonly apply: (change: Change) => void;
  readonly addAt: (time: Seconds, pitch: Pitch) => void;
  readonly toggleMark: (marking: Marking) => void;
  readonly commands: Record<'add' | 'remove' | 'split' | 'merge' | 'up' | 'down' | 'play' | 'loop', () => void>;
  readonly onKeyDown: (event: KeyboardEvent) => void;
}

export function useEditor(take: TakePort, piece: Piece | undefined, { waveform, playback, serial }: TakeState): Editor {
  const [chosen, select] = useState<readonly Note[]>([]);
  const [place, setPlace] = useState<Pick<Editor, 'cursor' | 'loop' | 'listen'>>({
    cursor: 0,
    loop: undefined,
    listen: 'both',
  });
  useLayoutEffect(() => setPlace((old) => ({ ...old, cursor: 0, loop: undefined })), [serial]);
  const notes = piece?.notes;
  const selection = useMemo(() => {
    const wanted = new Set(chosen);
    return notes?.filter((note) => wanted.has(note)) ?? [];
  }, [notes, chosen]);
  const duration = useMemo(
    () => Math.max(endOf(notes ?? []), waveform ? waveform.peaks.length * waveform.step : 0),
    [notes, waveform],
  );
  const { cursor, loop } = place;

  const play = ({ cursor: from, loop: looped, listen }: typeof place): void => {
    void take.play({
      from: from < duration ? from : 0,
      until: duration,
      ...looped,
      isLooped: looped !== undefined,
      listen: waveform ? listen : 'notes',
    });
  };
  const replace = (changes: Partial<typeof place>): void => {
    const next = { ...place, cursor: take.playhead() ?? cursor, ...changes };
    setPlace(next);
    if (playback) play(next);
  };
  const apply = (change: Change): void => {
    take.edit(change);
    if (change.removed.length + change.added.length > 0) select(change.added);
  };
  const addAt = (time: Seconds, pitch: Pitch): void =>
    piece && apply({ removed: [], added: [newNote(piece, time, pitch)] });
  const toggleMark = (marking: Marking): void => {
    const { selection: marked, ...change } = mark(notes ?? [], selection, marking);
    take.edit(change);
    select(marked);
  };
  const transpose = (interval: number) => (): void => apply(move(selection, 0, interval));
  const steps = (time: Seconds, count: number): Seconds =>
    piece ? later(piece, time, count * stepOf(piece)) - time : 0;
  const nudge = (count: number) => (): void => apply(move(selection, steps(selection.at(0)?.onset ?? 0, count), 0));
  const lengthen = (count: number) => (): void => apply(resize(selection, steps(selection.at(0)?.offset ?? 0, count)));
  const step = (direction: 1 | -1, isExtending: boolean) => (): void => {
    const next = neighbourOf(notes ?? [], selection, direction, cursor);
    if (next) select(isExtending ? [...selection, next] : [next]);
  };

  const commands: Editor['commands'] = {
    add: () => addAt(selection.at(-1)?.offset ?? cursor, (selection.at(-1) ?? notes?.at(0))?.pitch ?? 33),
    remove: () => apply({ removed: selection, added: [] }),
    split: () => apply(split(selection, cursor)),
    merge: () =>
      apply(
        merge(
          selection.length === 1
            ? [...new Set([selection[0], neighbourOf(notes ?? [], selection, 1, cursor) ?? selection[0]])]
            : selection,
        ),
      ),
    up: transpose(1),
    down: transpose(-1),
    play: () => (playback ? void take.play() : play(place)),
    loop: () =>
      replace({
        loop: loop
          ? undefined
          : { from: selection.at(0)?.onset ?? 0, until: Math.max(0.1, endOf(selection) || duration) },
      }),
  };
  const shortcuts: Partial<Record<string, () => void>> = {
    n: commands.add,
    delete: commands.remove,
    backspace: commands.remove,
    s: commands.split,
    m: commands.merge,
    l: commands.loop,
    h: () => toggleMark('slur'),
    g: () => toggleMark('slide'),
    f: () => toggleMark('slideOff'),
    b: () => toggleMark('bend'),
    'shift b': () => toggleMark('bendRelease'),
    v: () => toggleMark('vibrato'),
    x: () => toggleMark('dead'),
    ' ': commands.play,
    arrowup: commands.up,
    arrowdown: commands.down,
    'shift arrowup': transpose(12),
    'shift arrowdown': transpose(-12),
    arrowleft: step(-1, false),
    arrowright: step(1, false),
    'shift arrowleft': step(-1, true),
    'shift arrowright': step(1, true),
    'ctrl arrowleft': nudge(-1),
    'ctrl arrowright': nudge(1),
    'ctrl shift arrowleft': lengthen(-1),
    'ctrl shift arrowright': lengthen(1),
    'ctrl a': () => select(notes ?? []),
    escape: () => select([]),
    home: () => replace({ cursor: 0 }),
    'ctrl z': () => take.undo(),
    'ctrl shift z': () => take.redo(),
    'ctrl y': () => take.redo(),
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const isOnButton = event.target instanceof HTMLButtonElement && event.key === ' ';
    const command =
      shortcuts[
        `${event.ctrlKey || event.metaKey ? 'ctrl ' : ''}${event.shiftKey ? 'shift ' : ''}${event.key.toLowerCase()}`
      ];
    if (
      !command ||
      !piece ||
      isOnButton ||
      event.target instanceof HTMLInputElement ||
      event.target instanceof HTMLSelectElement
    )
      return;
    event.preventDefault();
    event.stopPropagation();
    command();
  };

  return {
    ...place,
    duration,
    notes: notes ?? [],
    selection,
    select,
    apply,
    addAt,
    toggleMark,
    commands,
    onKeyDown,
    setCursor: (time) => replace({ cursor: Math.max(0, time) }),
    setLoop: (range) => replace({ loop: range }),
    setListen: (listen) => replace({ listen }),
  };
}
