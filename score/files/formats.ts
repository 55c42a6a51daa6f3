// The one table of score formats. The command line, the plugin's menus and the library all follow it.
import { pitchedNotes } from '../../music/note';
import { alternatives } from '../../util/text';
import type { Piece } from '../piece';
import { isArchive } from './archive';
import { writeCsv } from './csv/writer';
import { isGuitarPro, mayBeGuitarPro, readGuitarPro, writeGuitarPro } from './guitar-pro';
import type { ScoreFile } from './imported';
import { isJson, readJson } from './json/reader';
import { writeJson } from './json/writer';
import { isMidi, readMidi } from './midi/reader';
import { foldedInMidi, writeMidi } from './midi/writer';
import { missingFromStaff, missingFromTab, type MissingNotesFinder } from './missing-notes';
import { readCompressedMusicXml, writeCompressedMusicXml } from './musicxml/compressed';
import { isXml, readMusicXml } from './musicxml/reader';
import { writeMusicXml } from './musicxml/writer';
import { readTextTab } from './text-tab/reader';
import { isTextTab } from './text-tab/systems';
import { writeTextTab } from './text-tab/writer';
import type { ExportOptions } from './write-options';

export type Content = Uint8Array<ArrayBuffer> | string;

interface Description {
  /** What users call it. */
  readonly label: string;
  /** The first is the usual one. */
  readonly extensions: readonly string[];
  readonly mediaType: string;
  /** Whether the plugin's exports offer it. */
  readonly isInMenu?: boolean;
  /** Without it, the format holds every note. */
  readonly findMissing?: MissingNotesFinder;
  /** It has nothing to show of an instrument without strings. */
  readonly needsStrings?: boolean;
  /** A file is known by its content, never by its name: by its first bytes, and where those cannot tell, by all. */
  readonly hasSignature?: (head: Uint8Array) => boolean;
  readonly confirms?: (bytes: Uint8Array) => boolean;
}

interface ReadyFormat extends Description {
  readonly isLoadedWhenNeeded?: false;
  readonly read?: (bytes: Uint8Array) => ScoreFile;
  readonly write: (piece: Piece, options: ExportOptions) => Content;
}

/** Its library is large, so reading and writing wait until that is loaded. */
interface LazyFormat extends Description {
  readonly isLoadedWhenNeeded: true;
  readonly read?: (bytes: Uint8Array) => Promise<ScoreFile>;
  readonly write: (piece: Piece, options: ExportOptions) => Promise<Content>;
}

export type FileFormat = ReadyFormat | LazyFormat;

const TABLE = {
  midi: {
    label: 'MIDI',
    extensions: ['mid', 'midi'],
    mediaType: 'audio/midi',
    isInMenu: true,
    findMissing: (piece, options) => ({ folded: pitchedNotes(foldedInMidi(piece, options)), unreachable: [] }),
    hasSignature: isMidi,
    read: readMidi,
    write: writeMidi,
  },
  musicxml: {
    label: 'MusicXML',
    extensions: ['musicxml', 'xml'],
    mediaType: 'application/vnd.recordare.musicxml+xml',
    isInMenu: true,
    findMissing: missingFromStaff,
    hasSignature: isXml,
    read: readMusicXml,
    write: (piece: Piece): string => writeMusicXml(piece),
  },
  gp: {
    label: 'Guitar Pro',
    extensions: ['gp'],
    mediaType: 'application/octet-stream',
    isInMenu: true,
    findMissing: missingFromTab,
    isLoadedWhenNeeded: true,
    hasSignature: mayBeGuitarPro,
    confirms: isGuitarPro,
    read: readGuitarPro,
    write: writeGuitarPro,
  },
  // It takes any archive that no row above has claimed.
  mxl: {
    label: 'MusicXML',
    extensions: ['mxl'],
    mediaType: 'application/vnd.recordare.musicxml',
    findMissing: missingFromStaff,
    hasSignature: isArchive,
    read: readCompressedMusicXml,
    write: writeCompressedMusicXml,
  },
  txt: {
    label: 'Tab',
    extensions: ['txt'],
    mediaType: 'text/plain',
    isInMenu: true,
    findMissing: missingFromTab,
    needsStrings: true,
    hasSignature: isTextTab,
    read: readTextTab,
    write: writeTextTab,
  },
  // Its reader also finds the takes in a saved state, or in a project that holds some.
  json: {
    label: 'JSON',
    extensions: ['json'],
    mediaType: 'application/json',
    hasSignature: isJson,
    read: readJson,
    write: writeJson,
  },
  csv: { label: 'CSV', extensions: ['csv'], mediaType: 'text/csv', write: writeCsv },
} satisfies Record<string, FileFormat>;

export type FormatName = keyof typeof TABLE;
/** Those that need not be waited for. */
export type Format = { [Name in FormatName]: (typeof TABLE)[Name] extends LazyFormat ? never : Name }[FormatName];

export const FORMATS: Readonly<Record<FormatName, FileFormat>> = TABLE;
export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];

export function isReady(name: FormatName): name is Format {
  return !FORMATS[name].isLoadedWhenNeeded;
}

export function formatWithExtension(extension: string): FormatName | undefined {
  return FORMAT_NAMES.find((name) => FORMATS[name].extensions.includes(extension.toLowerCase()));
}

function listed(formats: readonly FileFormat[]): string {
  return alternatives([...new Set(formats.map(({ label }) => label))]);
}

/** For help texts and messages. */
export const READABLE_FORMATS = listed(Object.values(FORMATS).filter(({ read }) => read));
export const WRITABLE_FORMATS = listed(Object.values(FORMATS));
export const EXTENSIONS = alternatives(
  Object.values(FORMATS).flatMap(({ extensions }) => extensions.map((extension) => `.${extension}`)),
);
