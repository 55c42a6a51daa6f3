// The open take as a file.
import type { ExportFormat, TakeState } from '../../gui/ports';
import type { Settings } from '../../music/parameters';
import { withProgram, writeAnyScore, writeScore } from '../../score/files/formats';
import { writeMidi } from '../../score/files/midi-writer';
import { writeNoteList } from '../../score/files/note-list';
import { recordedProject } from '../../score/placement';
import { fileNameOf } from '../../util/text';
import type { TakeDocument } from './take-document';

const FILE_TYPES: Record<ExportFormat, [extension: string, type: string]> = {
  midi: ['mid', 'audio/midi'],
  musicxml: ['musicxml', 'application/vnd.recordare.musicxml+xml'],
  tab: ['txt', 'text/plain'],
  wav: ['wav', 'audio/wav'],
  noteList: ['txt', 'text/plain'],
};

export function exportTake(
  format: ExportFormat,
  document: TakeDocument,
  { piece: open, placement, options, hostBpm }: TakeState,
  settings: Settings,
): File | undefined {
  const { bend, bendRange, deadNotes } = settings;
  if (!open) return undefined;
  const piece = withProgram(open, options.program ?? undefined);
  const midi = (): BlobPart => {
    const recordedTo = recordedProject(placement);
    const projectBpm = options.projectBpm ?? (recordedTo ? undefined : hostBpm);
    return writeMidi(
      piece,
      {
        quantize: options.quantize,
        bendRange: bend ? bendRange : undefined,
        projectBpm,
        withDeadNotes: deadNotes === 1,
      },
      recordedTo,
    );
  };
  const content = {
    midi,
    musicxml: (): BlobPart => writeScore(piece, 'musicxml'),
    tab: (): BlobPart => writeScore(piece, 'txt'),
    wav: (): BlobPart | undefined => document.audio?.file,
    noteList: (): BlobPart => writeNoteList(document.playedNotes(settings)),
  }[format]();
  const [extension, type] = FILE_TYPES[format];
  return content ? new File([content], fileNameOf(piece.title, extension), { type }) : undefined;
}

export async function exportGuitarPro({ piece, options }: TakeState): Promise<File | undefined> {
  if (!piece) return undefined;
  const content = await writeAnyScore(piece, 'gp', { program: options.program ?? undefined });
  return new File([content], fileNameOf(piece.title, 'gp'), { type: 'application/octet-stream' });
}
