// What the piano roll and the score share: the selection, the transport, and the commands.
import { useMemo, useRef, useState } from 'preact/hooks';
import type { Note } from '../../music/note';
import { arrange, type Piece } from '../../score/piece';
import type { TakePort, TakeState } from '../ports';
import { type Commands, commandsFor, type TypedDigit } from './commands';
import { shortcutFor } from './shortcuts';
import { type Transport, useTransport } from './transport';

export interface Editor extends Transport, Pick<Commands, 'apply' | 'addAt'> {
  /** With the dead notes among the others. */
  readonly piece: Piece;
  readonly selection: readonly Note[];
  readonly select: (notes: readonly Note[]) => void;
  readonly audition: (note: Note) => void;
  readonly commands: Commands;
  readonly onKeyDown: (event: KeyboardEvent) => void;
}

const NO_TAKE = arrange([]);

export function useEditor(take: TakePort, open: Piece | undefined, state: TakeState): Editor {
  const piece = open ?? NO_TAKE;
  const { notes } = piece;
  const [chosen, select] = useState<readonly Note[]>([]);
  const typed = useRef<TypedDigit | undefined>(undefined);
  const transport = useTransport(take, notes, state);
  const selection = useMemo(() => {
    const wanted = new Set(chosen);
    return notes.filter((note) => wanted.has(note));
  }, [notes, chosen]);
  const commands = commandsFor({ take, piece, selection, select, transport, typed });
  const onKeyDown = (event: KeyboardEvent): void => {
    const shortcut = open && shortcutFor(event);
    if (!shortcut) return;
    event.preventDefault();
    event.stopPropagation();
    shortcut(commands);
  };
  const { apply, addAt } = commands;
  return {
    ...transport,
    piece,
    selection,
    select,
    apply,
    addAt,
    commands,
    onKeyDown,
    audition: (note) => take.audition(note),
  };
}
