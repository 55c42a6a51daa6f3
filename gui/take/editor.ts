// What the piano roll and the score share: the selection, the transport, and the commands.
import { useRef } from 'preact/hooks';
import type { Note } from '../../music/note';
import { arrange, type Piece } from '../../score/piece';
import type { Ports } from '../ports';
import { type Commands, commandsFor, type TypedDigit } from './commands';
import { type Transport, useTransport } from './transport';
import type { Workspace } from './workspace';

export interface Editor extends Transport {
  readonly piece: Piece;
  readonly selection: readonly Note[];
  readonly select: (notes: readonly Note[]) => void;
  readonly audition: (note: Note) => void;
  readonly commands: Commands;
  readonly workspace: Workspace;
}

const NO_TAKE = arrange([]);

export function useEditor({ take, notices }: Ports, workspace: Workspace): Editor {
  workspace.follow(take.document.serial.value);
  const piece = take.document.piece.value ?? NO_TAKE;
  const selection = take.selection.notes.value;
  const select = (chosen: readonly Note[]): void => take.selection.select(chosen);
  const typed = useRef<TypedDigit | undefined>(undefined);
  const transport = useTransport(take, piece.notes, workspace.place);
  const commands = commandsFor({ take, notices, workspace, piece, selection, select, transport, typed });
  const audition = (note: Note): void => take.playback.audition(note);
  return { ...transport, piece, selection, select, audition, commands, workspace };
}
