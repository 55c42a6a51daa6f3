// ESLint keeps imports between folders one-way. This does so between files, for imports of types too.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';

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
