import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const ROOT = dirname(fileURLToPath(import.meta.url));

/** Which folders each may import from. docs/architecture.md gives the reasons. */
const LAYERS = {
  util: [],
  music: ['util'],
  processor: ['util', 'music'],
  score: ['util', 'music'],
  gui: ['util', 'music', 'score'],
  plugin: ['util', 'music', 'processor', 'score', 'gui/ports', 'gui/mount', 'package.json'],
  cli: ['util', 'music', 'processor', 'score', 'package.json'],
  library: ['util', 'music', 'processor', 'score'],
  'host-test': ['util', 'music/units', 'processor/synth/string-model'],
};

/** The folders of processor/, from the bottom up, each with those that it may import from. */
const SIGNAL = ['kernel', 'dsp'];
const PROCESSOR_LAYERS = {
  kernel: [],
  dsp: ['kernel'],
  networks: SIGNAL,
  synth: SIGNAL,
  follow: SIGNAL,
  live: [...SIGNAL, 'networks', 'synth', 'follow'],
  take: [...SIGNAL, 'networks', 'live'],
  'loss-and-targets': [...SIGNAL, 'networks', 'live'],
  'fine-tuning': [...SIGNAL, 'networks', 'live', 'take', 'loss-and-targets'],
  'profile-fitting': [...SIGNAL, 'networks', 'take'],
  'audio-files': [...SIGNAL, 'take'],
  bounce: [...SIGNAL, 'synth', 'live', 'take', 'audio-files'],
};

/** Refuses a relative import of any file outside `allowed`, which are paths from the project's root. */
const layers = {
  meta: { schema: [{ type: 'array', items: { type: 'string' } }] },
  create: ({ filename, options: [allowed], report }) => ({
    ':matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration) > Literal.source'(
      node,
    ) {
      if (!node.value.startsWith('.')) return;
      const target = relative(ROOT, resolve(dirname(filename), node.value)).replaceAll(sep, '/');
      if (!allowed.some((path) => `${target}/`.startsWith(`${path}/`)))
        report({ node, message: `Imports run one way, and ${target} does not lie below this file.` });
    },
  }),
};

const inProcessor = (folder) => `processor/${folder}`;
const layerRules = [
  ...Object.entries(LAYERS),
  ...Object.entries(PROCESSOR_LAYERS).map(([folder, below]) => [
    inProcessor(folder),
    [...LAYERS.processor, ...below.map(inProcessor)],
  ]),
].map(([folder, below]) => ({
  files: [`${folder}/**`],
  rules: { 'lowdown/layers': ['error', [folder, ...below]] },
}));

export default defineConfig(
  // The SIMD loops are AssemblyScript, which its own compiler checks.
  { ignores: ['dist', '.cache', '**/*.generated.ts', 'processor/kernel/assembly'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['test/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      eqeqeq: 'error',
    },
  },
  { plugins: { lowdown: { rules: { layers } } } },
  layerRules,
);
