// Zip archives, in which compressed MusicXML and Guitar Pro keep their scores.
import { gzipSync, unzipSync } from 'fflate';
import { checkSize, LARGEST_DOCUMENT } from '../../music/limits';
import { messageOf, tagAt } from '../../util/text';

export function isArchive(head: Uint8Array): boolean {
  return tagAt(head, 0, 2) === 'PK';
}

/** The unzipper checks nothing. A gzip trailer has the same checksum that the archive must hold for this content. */
export function checkUnpacked(archive: Uint8Array, score: Uint8Array): void {
  const checksum = gzipSync(score, { level: 0 }).subarray(-8, -4);
  if (!archive.some((first, at) => first === checksum[0] && checksum.every((byte, i) => archive[at + i] === byte)))
    throw new Error('the archive is damaged: its score fails its checksum');
}

/** The first entry that is wanted. */
export function unpack(archive: Uint8Array, isWanted: (name: string) => boolean): Uint8Array | undefined {
  let isFound = false;
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    if (isFound || !isWanted(name)) return false;
    checkSize(originalSize, LARGEST_DOCUMENT);
    return (isFound = true);
  };
  try {
    return Object.values(unzipSync(archive, { filter })).at(0);
  } catch (cause) {
    throw new Error(`the archive cannot be unpacked (${messageOf(cause)})`, { cause });
  }
}
