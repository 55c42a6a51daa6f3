// Windows' shells leave `takes/*.wav` to the program.
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const WILDCARD = /[*?]/;

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Only `*` and `?` are special, so that brackets in a take's name stay text. Case is ignored, as Windows does. */
function matching(path: string): string[] {
  if (existsSync(path)) return [path];
  if (!WILDCARD.test(path)) return [];
  const name = basename(path);
  const escaped = name.replace(/[$()+.[\\\]^{|}]/g, '\\$&');
  const pattern = new RegExp(`^${escaped.replace(/\*+/g, '.*').replaceAll('?', '.')}$`, 'isu');
  const isMatch = (each: string): boolean => pattern.test(each) && (name.startsWith('.') || !each.startsWith('.'));
  return matching(dirname(path)).flatMap((folder) =>
    namesIn(folder)
      .filter(isMatch)
      .map((each) => join(folder, each)),
  );
}

/** A pattern that matches nothing is kept, and is then reported as a missing file. */
export function expandWildcards(path: string): string[] {
  const paths = matching(path);
  return paths.length > 0 ? paths : [path];
}
