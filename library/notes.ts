// The public functions that take or give notes, each in the library's form of them.
import type { Note } from '../music/note';
import type * as finishing from '../processor/take/finishing';
import type { Take } from '../processor/take/take';
import { transcribe as transcribeTake, type TranscribeOptions } from '../processor/take/transcribe';
import { compare as comparePieces, type Comparison } from '../score/compare';
import type { Format } from '../score/files/formats';
import * as guitarPro from '../score/files/guitar-pro';
import * as imported from '../score/files/imported';
import type { Part } from '../score/files/parts';
import * as scores from '../score/files/scores';
import type { WriteOptions } from '../score/files/write-options';
import * as pieces from '../score/piece';
import { type DeadNotes, deadNotesAmong, deadNotesApart } from './dead-notes';

export interface Transcription extends finishing.Transcription {
  /** Plucks of a muted string, if there are any. */
  readonly deadNotes?: Note[];
}

export interface Piece extends pieces.Piece, DeadNotes {}

export interface ArrangeOptions extends pieces.ArrangeOptions, DeadNotes {}

export interface ImportOptions extends imported.ImportOptions, ArrangeOptions {}

export interface ScoreFile extends imported.ScoreFile {
  readonly parts: readonly (Part & DeadNotes)[];
}

function published(file: imported.ScoreFile): ScoreFile {
  return { ...file, parts: file.parts.map(deadNotesApart) };
}

export async function transcribe(take: Take, options?: TranscribeOptions): Promise<Transcription> {
  return deadNotesApart(await transcribeTake(take, options));
}

/** Finds the tempo, the bars, the key and the voices of played notes. */
export function arrange(notes: readonly Note[], options: ArrangeOptions = {}): Piece {
  return deadNotesApart(pieces.arrange(deadNotesAmong({ notes, deadNotes: options.deadNotes }).notes, options));
}

/** The take may be at any tempo and start at any time. Dead notes are not compared. */
export const compare: (take: Piece, reference: Piece) => Comparison = comparePieces;

/** Reads MIDI, MusicXML, exported JSON, or the plugin's saved state, alone or within a JSON project file. */
export function readScore(bytes: Uint8Array): ScoreFile {
  return published(scores.readScore(bytes));
}

/** Reads `.gp`, `.gpx`, `.gp5`, `.gp4` and `.gp3`. */
export async function readGuitarPro(bytes: Uint8Array): Promise<ScoreFile> {
  return published(await guitarPro.readGuitarPro(bytes));
}

/** What the file states is kept unless an option overrules it. The notes keep their seconds in any case. */
export function pieceFrom(file: ScoreFile, options?: ImportOptions): Piece {
  return deadNotesApart(imported.pieceFrom({ ...file, parts: file.parts.map(deadNotesAmong) }, options));
}

export function writeScore(piece: Piece, format: Format, options?: WriteOptions): Uint8Array<ArrayBuffer> {
  // These are the plugin's own options, and a caller's object may have fields of those names.
  return scores.writeScore(deadNotesAmong(piece), format, { ...options, project: undefined, isLegato: undefined });
}

/** Writes `.gp`, for Guitar Pro 7 and later. */
export async function writeGuitarPro(piece: Piece): Promise<Uint8Array<ArrayBuffer>> {
  return guitarPro.writeGuitarPro(deadNotesAmong(piece));
}
