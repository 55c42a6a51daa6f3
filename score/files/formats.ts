// Scores in and out, whatever their format. A file is known by its content, never by its name.
import { zipSync } from 'fflate';
import { programFrom } from '../../music/general-midi';
import { checkSize, LARGEST_DOCUMENT } from '../../music/limits';
import { PARAMETERS } from '../../music/parameters';
import { Field } from '../../util/field';
import { decodeText, tagAt } from '../../util/text';
import type { Piece } from '../piece';
import { FASTEST_BPM, SLOWEST_BPM } from '../time/tempo-map';
import { isGuitarPro, isOldGuitarPro, readGuitarPro, writeGuitarPro } from './guitar-pro';
import type { ScoreFile } from './imported';
import { readJson } from './json-reader';
import { isMidi, readMidi } from './midi-reader';
import { writeMidi, type WriteOptions } from './midi-writer';
import { readCompressedMusicXml, readMusicXml } from './musicxml-reader';
import { writeMusicXml } from './musicxml-writer';
import { writeCsv, writeJson } from './tables';
import { writeTextTab } from './text-tab';
import { serialise, tag } from './xml';

export const FORMATS = ['midi', 'musicxml', 'mxl', 'json', 'csv', 'txt'] as const;
export type Format = (typeof FORMATS)[number];

/** How much of a file's beginning `isScore` needs. */
export const SCORE_HEAD = 256;

export function isJson(head: Uint8Array): boolean {
  return /^[\s\uFEFFï»¿]*[{[]/.test(decodeText(head.subarray(0, SCORE_HEAD)));
}

function readerFor(bytes: Uint8Array): ((bytes: Uint8Array) => ScoreFile) | undefined {
  if (isMidi(bytes)) return readMidi;
  if (isJson(bytes)) return readJson;
  if (tagAt(bytes, 0, 2) === 'PK') return readCompressedMusicXml;
  return /^[\s\uFEFFï»¿]*<[?!a-z]/i.test(decodeText(bytes.subarray(0, SCORE_HEAD))) ? readMusicXml : undefined;
}

export function isScore(head: Uint8Array): boolean {
  return readerFor(head) !== undefined || isOldGuitarPro(head);
}

/** Reads MIDI, MusicXML, exported JSON, or the plugin's saved state, alone or within a JSON project file. */
export function readScore(bytes: Uint8Array): ScoreFile {
  checkSize(bytes.length, LARGEST_DOCUMENT);
  if (isGuitarPro(bytes)) throw new Error('it is a Guitar Pro file: read it with readGuitarPro');
  const read = readerFor(bytes);
  if (!read) throw new Error('it is neither MIDI nor MusicXML, nor Guitar Pro or a saved state');
  return read(bytes);
}

/** Guitar Pro too, for which a library must first be loaded. */
export async function readAnyScore(bytes: Uint8Array): Promise<ScoreFile> {
  checkSize(bytes.length, LARGEST_DOCUMENT);
  return isGuitarPro(bytes) ? readGuitarPro(bytes) : readScore(bytes);
}

export function checkWriteOptions({ bendRange, projectBpm, program }: WriteOptions): void {
  if (projectBpm !== undefined) new Field(projectBpm, 'projectBpm').number(SLOWEST_BPM, FASTEST_BPM);
  if (program !== undefined) programFrom(program);
  if (bendRange !== undefined)
    new Field(bendRange, 'bendRange').integer(PARAMETERS.bendRange.min, PARAMETERS.bendRange.max);
}

export function withProgram(piece: Piece, program: WriteOptions['program']): Piece {
  return program === undefined
    ? piece
    : { ...piece, instrument: { ...piece.instrument, program: programFrom(program) } };
}

export function writeScore(music: Piece, format: Format, options: WriteOptions = {}): Uint8Array<ArrayBuffer> {
  new Field(format, 'format').oneOf(FORMATS);
  checkWriteOptions(options);
  const piece = withProgram(music, options.program);
  const encode = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(text);
  if (format === 'midi') return writeMidi(piece, options);
  if (format !== 'mxl')
    return encode({ musicxml: writeMusicXml, json: writeJson, csv: writeCsv, txt: writeTextTab }[format](piece));
  const container = tag('container', [tag('rootfiles', [tag('rootfile', [], { 'full-path': 'score.musicxml' })])]);
  const archive = zipSync({
    mimetype: [encode('application/vnd.recordare.musicxml'), { level: 0 }],
    'META-INF/container.xml': encode(serialise(container)),
    'score.musicxml': encode(writeMusicXml(piece)),
  });
  return new Uint8Array(archive);
}

export async function writeAnyScore(
  piece: Piece,
  format: Format | 'gp',
  options: WriteOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  return format === 'gp' ? writeGuitarPro(withProgram(piece, options.program)) : writeScore(piece, format, options);
}
