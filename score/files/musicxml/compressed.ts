// Compressed MusicXML: a zip archive whose container names its score.
import { zipSync } from 'fflate';
import { encodeText } from '../../../util/text';
import type { Piece } from '../../piece';
import { checkUnpacked, unpack } from '../archive';
import type { ScoreFile } from '../imported';
import { readMusicXml } from './reader';
import { writeMusicXml } from './writer';
import { attributeOf, find, readXml, serialise, tag } from './xml';

export function readCompressedMusicXml(archive: Uint8Array): ScoreFile {
  const container = unpack(archive, (name) => name === 'META-INF/container.xml');
  const path = container && attributeOf(find(readXml(container), 'rootfiles', 'rootfile'), 'full-path');
  const score =
    unpack(archive, (name) => name === path) ??
    unpack(archive, (name) => /^(?!META-INF|__MACOSX).*\.(music)?xml$/i.test(name));
  if (!score) throw new Error('the archive holds no MusicXML score');
  checkUnpacked(archive, score);
  return readMusicXml(score);
}

export function writeCompressedMusicXml(piece: Piece): Uint8Array<ArrayBuffer> {
  const container = tag('container', [tag('rootfiles', [tag('rootfile', [], { 'full-path': 'score.musicxml' })])]);
  const archive = zipSync({
    mimetype: [encodeText('application/vnd.recordare.musicxml'), { level: 0 }],
    'META-INF/container.xml': encodeText(serialise(container)),
    'score.musicxml': encodeText(writeMusicXml(piece)),
  });
  return new Uint8Array(archive);
}
