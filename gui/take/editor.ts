// What the piano roll and the score share: the selection, the transport, and the commands.
import { useRef } from 'preact/hooks';
import type { Note } from '../../music/note';
import { arrange, type Piece } from '../../score/piece';
import type { TakePort } from '../ports';
import { type Commands, commandsFor, type TypedDigit } from './commands';
import { shortcutFor } from './shortcuts';
import { type Transport, useTransport } from './transport';

export interface Editor extends Transport, Pick<Commands, 'apply' | 'addAt'> {
  readonly piece: Piece;
  readonly selection: readonly Note[];
  readonly select: (notes: readonly Note[]) => void;
  readonly audition: (note: Note) => void;
  readonly commands: Commands;
  readonly onKeyDown: (event: KeyboardEvent) => void;
}

const NO_TAKE = arrange([]);

export function useEditor(take: TakePort): Editor {
  const open = take.document.piece.value;
  const piece = open ?? NO_TAKE;
  const { notes } = piece;
  const selection = take.selection.notes.value;
  const select = (chosen: readonly Note[]): void => take.selection.select(chosen);
  const typed = useRef<TypedDigit | undefined>(undefined);
  const transport = useTransport(take, notes);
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
    audition: (note) => take.playback.audition(note),
  };
}
