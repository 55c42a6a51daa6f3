// What the piano roll and the score share: the selection, the transport, and the commands.
import { useRef } from 'preact/hooks';
import type { Note } from '../../music/note';
import type { Salience } from '../../music/salience';
import { arrange, type Piece } from '../../score/piece';
import type { Mending } from '../../score/riffs/mending';
import type { Ports } from '../ports';
import { type Commands, commandsFor, type TypedDigit } from './commands';
import { type Transport, useTransport } from './transport';
import type { Workspace } from './workspace';

export interface Editor extends Transport {
  readonly piece: Piece;
  readonly selection: readonly Note[];
  readonly salience: Salience | undefined;
  /** The notes that may be missing, and the one that stands in place of a selection. */
  readonly missed: readonly Note[];
  readonly queried: Note | undefined;
  readonly mending: Mending | undefined;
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
  const [salience, missed, mending] = [take.hearing.salience.value, take.hearing.missed.value, take.mending.value];
  const queried = missed.find((note) => note === workspace.queried.value);
  const select = (chosen: readonly Note[]): void => {
    workspace.queried.value = undefined;
    take.selection.select(chosen);
  };
  const typed = useRef<TypedDigit | undefined>(undefined);
  const transport = useTransport(take, piece.notes, workspace.place);
  const commands = commandsFor({ take, notices, workspace, piece, selection, queried, select, transport, typed });
  const audition = (note: Note): void => take.playback.audition(note);
  return { ...transport, piece, selection, salience, missed, queried, mending, select, audition, commands, workspace };
}
