import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { parseCommandLine } from '../../cli/usage';

const folder = mkdtempSync(join(tmpdir(), 'lowdown-'));
for (const day of ['day [1]', 'day [2]']) {
  mkdirSync(join(folder, day));
  for (const name of ['a (2).wav', 'b.WAV', '._b.wav', 'b.mid']) writeFileSync(join(folder, day, name), '');
}
afterAll(() => rmSync(folder, { recursive: true }));

it.each([
  ['day [1]/*.wav', ['day [1]/a (2).wav', 'day [1]/b.WAV']],
  ['day [?]/a (?).wav', ['day [1]/a (2).wav', 'day [2]/a (2).wav']],
  ['*/b.mid', ['day [1]/b.mid', 'day [2]/b.mid']],
  ['day [1]/*.flac', ['day [1]/*.flac']],
])('expands %s where the shell has not', (pattern, paths) => {
  const { inputs } = parseCommandLine(['transcribe', join(folder, pattern), '-o', 'clips'], '');
  expect(inputs.map((path) => relative(folder, path))).toEqual(paths.map((path) => join(path)));
});
