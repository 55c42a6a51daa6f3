// The open take as a file.
import type { TakeState } from '../../gui/ports';
import type { Settings } from '../../music/parameters';
import { fileNameOf } from '../../music/text';
import { writeScore } from '../../score/files/formats';
import type { TakeDocument } from './take-document';

const FILE_TYPES = {
  midi: ['mid', 'audio/midi'],
  musicxml: ['musicxml', 'application/vnd.recordare.musicxml+xml'],
  wav: ['wav', 'audio/wav'],
};

export function exportTake(
  format: keyof typeof FILE_TYPES,
  document: TakeDocument,
  { piece, options }: TakeState,
  { bend, bendRange }: Settings,
): File | undefined {
  if (!piece) return undefined;
  const content =
    format === 'wav'
      ? document.audio?.file
      : writeScore(piece, format, { quantize: options.quantize, bendRange: bend ? bendRange : undefined });
  const [extension, type] = FILE_TYPES[format];
  return content && new File([content], fileNameOf(piece.title, extension), { type });
}
