// Identifies a file that the user opens, by its content.
import type { Fingerprint } from '../../music/fingerprint';
import type { Instrument } from '../../music/instrument';
import { checkSize, LARGEST_DOCUMENT } from '../../music/limits';
import { readProfile } from '../../music/profile';
import type { Piece } from '../../score/piece';
import { parseJson, stemOf } from '../../util/text';
import type { PluginNode } from '../plugin-node';

/** JSON with any of these is taken for a profile, and other JSON for a saved state or a project. */
const PROFILE_FIELDS = ['family', 'lowest', 'harmonicWeights'];

export async function bytesOf(file: Blob): Promise<Uint8Array> {
  checkSize(file.size, LARGEST_DOCUMENT);
  return new Uint8Array(await file.arrayBuffer());
}

export async function kindOf(file: File): Promise<'score' | 'profile' | 'learnedBass' | 'presets' | 'audio'> {
  const { isJson, isScore, SCORE_HEAD } = await import('./score-files');
  const head = await bytesOf(file.slice(0, SCORE_HEAD));
  if (!isJson(head)) return isScore(head) ? 'score' : 'audio';
  const fields = Object(parseJson(await bytesOf(file))) as Record<string, unknown>;
  if (fields.learnedBass && !fields.take) return 'learnedBass';
  if (Object.keys(fields).sort().join() === 'presets,version') return 'presets';
  return PROFILE_FIELDS.some((name) => name in fields) ? 'profile' : 'score';
}

export async function openProfile(file: File): Promise<Instrument> {
  return readProfile(await bytesOf(file));
}

/** Resolves with nothing if the file cannot be read, which is posted, or if the user chooses no part. */
export function openScore(
  file: File,
  { notices, questions }: Pick<PluginNode, 'notices' | 'questions'>,
): Promise<{ piece: Piece; fingerprint?: Fingerprint } | undefined> {
  return notices.attempt('file', file.name, async () => {
    const { isJson, pieceFrom, readAnyScore, savedFingerprints, SCORE_HEAD, summaryOfWarnings } =
      await import('./score-files');
    const bytes = await bytesOf(file);
    const score = await readAnyScore(bytes);
    if (score.warnings?.length)
      notices.post('file', `Not all of ${file.name} could be read: ${summaryOfWarnings(score)}.`);
    const names = score.parts.map(({ name }) => name);
    const choice =
      names.length > 1
        ? await questions.ask(`${file.name} has several parts. Which do you want?`, [...names, 'All together'])
        : names.length;
    if (choice === undefined) return undefined;
    const piece = pieceFrom(score, { part: choice < names.length ? choice + 1 : undefined });
    const fingerprints = isJson(bytes.subarray(0, SCORE_HEAD)) ? savedFingerprints(bytes) : [];
    return {
      piece: { ...piece, title: piece.title || stemOf(file.name) },
      fingerprint: fingerprints.at(names.length > 1 ? choice : 0),
    };
  });
}
