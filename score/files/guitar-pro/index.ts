// Guitar Pro files. alphaTab, which reads and writes them, is large, and is loaded only when one is met.
import { checkCount, checkSize, GUITAR_PRO_LIMITS, LARGEST_DOCUMENT, MEGABYTE } from '../../../music/limits';
import { tagAt } from '../../../util/text';
import type { Piece } from '../../piece';
import { checkUnpacked, isArchive, unpack } from '../archive';
import type { ScoreFile } from '../imported';

/** Guitar Pro 7 and later keep the score under this name in a zip archive. */
const SCORE_ENTRY = 'Content/score.gpif';

/** Of Guitar Pro 3 to 5. */
function isBinary(head: Uint8Array): boolean {
  return tagAt(head, 1, 18) === 'FICHIER GUITAR PRO';
}

/** The files of Guitar Pro 3 to 6, which show what they are in their first bytes. */
function isOldGuitarPro(head: Uint8Array): boolean {
  return isBinary(head) || ['BCFZ', 'BCFS'].includes(tagAt(head, 0));
}

function scoreIn(bytes: Uint8Array): Uint8Array | undefined {
  return isArchive(bytes) ? unpack(bytes, (name) => name === SCORE_ENTRY) : undefined;
}

/** By its first bytes, a newer file cannot be told from any other archive. */
export function mayBeGuitarPro(head: Uint8Array): boolean {
  return isOldGuitarPro(head) || isArchive(head);
}

export function isGuitarPro(bytes: Uint8Array): boolean {
  return isOldGuitarPro(bytes) || scoreIn(bytes) !== undefined;
}

/** Reads `.gp`, `.gpx`, `.gp5`, `.gp4` and `.gp3`. */
export async function readGuitarPro(bytes: Uint8Array): Promise<ScoreFile> {
  checkSize(bytes.length, LARGEST_DOCUMENT);
  const score = scoreIn(bytes);
  checkCount((score ?? bytes).length / MEGABYTE, GUITAR_PRO_LIMITS.bytes / MEGABYTE, 'MB of score for Guitar Pro');
  if (score) checkUnpacked(bytes, score);
  else if (!isOldGuitarPro(bytes)) throw new Error('it is not a Guitar Pro file');
  return (await import('./reader')).read(bytes, isBinary(bytes));
}

/** Writes `.gp`, for Guitar Pro 7 and later. */
export async function writeGuitarPro(piece: Piece): Promise<Uint8Array<ArrayBuffer>> {
  return (await import('./writer')).write(piece);
}
