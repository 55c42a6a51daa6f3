// Scores in and out, whatever their format.
import { checkSize, LARGEST_DOCUMENT } from '../../music/limits';
import { Field } from '../../util/field';
import { encodeText } from '../../util/text';
import type { Piece } from '../piece';
import {
  type Content,
  type FileFormat,
  type Format,
  FORMAT_NAMES,
  type FormatName,
  FORMATS,
  isReady,
  READABLE_FORMATS,
} from './formats';
import type { ScoreFile } from './imported';
import { explainMissing } from './missing-notes';
import { checkWriteOptions, type ExportOptions, withProgram } from './write-options';

/** How much of a file's beginning `isScore` needs. A text tab may begin with a page of notes. */
export const SCORE_HEAD = 8192;

export function isScore(head: Uint8Array): boolean {
  return Object.values(FORMATS).some(({ hasSignature }) => hasSignature?.(head));
}

function formatOf(bytes: Uint8Array): FileFormat | undefined {
  checkSize(bytes.length, LARGEST_DOCUMENT);
  const head = bytes.subarray(0, SCORE_HEAD);
  return Object.values(FORMATS).find(
    ({ hasSignature, confirms }) => hasSignature?.(head) && (confirms?.(bytes) ?? true),
  );
}

function refuse(): never {
  throw new Error(`it is not ${READABLE_FORMATS}`);
}

/** For the formats that need not be waited for. The library has a function of its own for each other. */
export function readScore(bytes: Uint8Array): ScoreFile {
  const format = formatOf(bytes);
  if (format?.isLoadedWhenNeeded)
    throw new Error(`it is a ${format.label} file: read it with read${format.label.replaceAll(' ', '')}`);
  return format?.read?.(bytes) ?? refuse();
}

export async function readAnyScore(bytes: Uint8Array): Promise<ScoreFile> {
  return formatOf(bytes)?.read?.(bytes) ?? refuse();
}

function write(piece: Piece, name: FormatName, options: ExportOptions): Content | Promise<Content> {
  checkWriteOptions(options);
  return FORMATS[name].write(withProgram(piece, options.program), options);
}

function bytesOf(content: Content): Uint8Array<ArrayBuffer> {
  return typeof content === 'string' ? encodeText(content) : content;
}

export function writeScore(piece: Piece, format: Format, options: ExportOptions = {}): Uint8Array<ArrayBuffer> {
  new Field(format, 'format').oneOf(FORMAT_NAMES.filter(isReady));
  return bytesOf(write(piece, format, options) as Content);
}

/** What a file of this format would lack, if anything. */
export function missingFrom(
  piece: Piece,
  format: FormatName,
  options: ExportOptions = {},
): ReturnType<typeof explainMissing> {
  const { findMissing } = FORMATS[format];
  return findMissing && explainMissing(piece, (each) => findMissing(each, options));
}

export async function writeAnyScore(
  piece: Piece,
  format: FormatName,
  options: ExportOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  return bytesOf(await write(piece, format, options));
}
