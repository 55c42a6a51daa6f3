import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** Which folders each may import from. docs/architecture.md gives the reasons. */
const LAYERS = {
  util: [],
  music: ['util'],
  processor: ['util', 'music'],
  score: ['util', 'music'],
  gui: ['util', 'music', 'score'],
  plugin: ['util', 'music', 'processor', 'score', 'gui/ports', 'gui/mount'],
  cli: ['util', 'music', 'processor', 'score'],
  library: ['util', 'music', 'processor', 'score'],
  'host-test': ['util', 'music/units', 'processor/synth/string-model'],
};

const layerRules = Object.entries(LAYERS).map(([folder, allowed]) => {
  const others = [...Object.keys(LAYERS), 'tools', 'test'].filter((other) => other !== folder);
  const regex = `^(\\.\\./)+(?!(${[...allowed, folder].join('|')})(/|$))(${others.join('|')})/`;
  return {
    files: [`${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message: 'Imports run one way.' }] }] },
  };
});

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
  layerRules,
);
