// What a file that the user brings turns out to be.
import type { Instrument } from '../../music/instrument';
import { checkSize, LARGEST_DOCUMENT } from '../../music/limits';
import { readProfile } from '../../music/profile';
import { decodeText, stemOf } from '../../music/text';
import { isScore, readScore, SCORE_HEAD } from '../../score/files/formats';
import { pieceFrom } from '../../score/files/imported';
import type { Piece } from '../../score/piece';

/** Resolves with the index of the choice, or with nothing if the user cancels. */
export type Ask = (text: string, choices: readonly string[]) => Promise<number | undefined>;

async function bytesOf(file: Blob): Promise<Uint8Array> {
  checkSize(file.size, LARGEST_DOCUMENT);
  return new Uint8Array(await file.arrayBuffer());
}

export async function kindOf(file: File): Promise<'score' | 'profile' | 'audio'> {
  const head = await bytesOf(file.slice(0, SCORE_HEAD));
  return isScore(head) ? 'score' : /^\s*\{/.test(decodeText(head)) ? 'profile' : 'audio';
}

export async function openProfile(file: File): Promise<Instrument> {
  return readProfile(await bytesOf(file));
}

export async function openScore(file: File, ask: Ask): Promise<Piece | undefined> {
  const score = readScore(await bytesOf(file));
  const names = score.parts.map(({ name }) => name);
  const choice =
    names.length > 1
      ? await ask(`${file.name} has several parts. Which do you want?`, [...names, 'All together'])
      : names.length;
  if (choice === undefined) return undefined;
  return pieceFrom(score, {
    part: choice < names.length ? choice + 1 : undefined,
    title: score.title || stemOf(file.name),
  });
}
