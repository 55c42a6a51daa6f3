// ESLint keeps imports between folders one-way. This does so between files, for imports of types too.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Linter } from 'eslint';
import ts from 'typescript';
import { expect, it } from 'vitest';
import config from '../eslint.config.mjs';

const FOLDERS = ['util', 'music', 'processor', 'score', 'gui', 'plugin', 'cli', 'library', 'host-test', 'tools'];
const withoutExtension = (path) => path.replace(/\.tsx?$/, '');

function circlesIn(imports) {
  const [circles, visited] = [[], new Set()];
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' → '));
    if (visited.has(file)) return;
    visited.add(file);
    for (const next of imports[file] ?? []) visit(next, [...path, file]);
  };
  for (const file of Object.keys(imports)) visit(file, []);
  return circles;
}

function importsOf(file) {
  const specifiers = ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles.map(({ fileName }) => fileName);
  return specifiers.filter((name) => name.startsWith('.')).map((name) => join(dirname(file), name));
}

it('has no circle of imports', () => {
  const files = FOLDERS.flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)));
  const imports = Object.fromEntries(
    files.filter((file) => /\.tsx?$/.test(file)).map((file) => [withoutExtension(file), importsOf(file)]),
  );
  expect(circlesIn(imports)).toEqual([]);
  // One import the wrong way must be found.
  const [heap, loops] = ['heap', 'loops'].map((name) => join('processor', 'kernel', name));
  expect(circlesIn({ ...imports, [loops]: [heap] })[0]).toContain(loops);
});

it.each([
  ['processor/take/a.ts', "import '../networks/plan';", true],
  ['processor/take/look-ahead/a.ts', "import '../../../util/work';", true],
  ['processor/dsp/a.ts', "import '../networks/plan';", false],
  ['processor/networks/live/a.ts', "export { RULES } from '../../live/hybrid/rules';", false],
  ['processor/live/a.ts', "import('../take/take');", false],
  ['processor/take/a.ts', "import '../audio-files/source';", false],
  ['processor/take/a.ts', "import '../../score/piece';", false],
  ['plugin/a.ts', "import '../gui/app';", false],
])('ESLint judges %s with %s', (file, code, isAllowed) => {
  const layers = config.filter(({ plugins, rules }) => plugins?.lowdown ?? rules?.['lowdown/layers']);
  const messages = new Linter().verify(code, [{ files: ['**/*.ts'] }, ...layers], resolve(file));
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(isAllowed ? [] : ['lowdown/layers']);
});
