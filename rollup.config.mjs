import { readFileSync } from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import json from '@rollup/plugin-json';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { transform } from 'esbuild';
import { dts } from 'rollup-plugin-dts';
import esbuild from 'rollup-plugin-esbuild';
import { licences } from './tools/build/licences.mjs';

/**
 * Parts of the decoders that Lowdown never uses: their own workers, and the Vorbis decoder's parser of Ogg,
 * which is under the LGPL. The decoder takes the names of a page's fields from that parser.
 */
const PAGE_FIELDS = 'data codecFrames header vorbisComments vorbisSetup isLastPage totalSamples'.split(' ');
const UNUSED = {
  '@eshaz/web-worker': 'export default class {}',
  'codec-parser': `export default class {}; export const ${PAGE_FIELDS.map((name) => `${name} = '${name}'`).join()};`,
};

/** The decoders print the errors that they also return. Lowdown reports those itself, with their times. */
const quietDecoders = {
  name: 'quiet-decoders',
  transform: (source, id) =>
    /(opus|mpg123)-decoder.src.\w+Decoder\.js$/.test(id)
      ? { code: source.replaceAll('console.error(', 'void ('), map: null }
      : null,
};

/** A font is imported as base64. */
const fonts = {
  name: 'fonts',
  load: (id) => (id.endsWith('.otf') ? `export default '${readFileSync(id, 'base64')}';` : null),
};

const text = {
  name: 'text',
  resolveId: (id) => (id in UNUSED ? `\0${id}` : null),
  load: (id) => UNUSED[id.slice(1)],
  async transform(source, id) {
    if (!id.endsWith('.css')) return null;
    const { code } = await transform(source, { loader: 'css', minify: true });
    return { code: `export default ${JSON.stringify(code)};`, map: null };
  },
};

function bundle(input, output, { minify = true } = {}) {
  return {
    input,
    output: { format: 'es', ...output },
    external: [/^node:/, '@audio/decode-aac'],
    // The demuxer imports a module of Node's that it never uses here, and that a page cannot load.
    treeshake: { moduleSideEffects: 'no-external' },
    plugins: [
      text,
      quietDecoders,
      fonts,
      nodeResolve({ browser: true }),
      commonjs({ include: /node_modules/ }),
      json({ compact: true }),
      esbuild({ target: 'es2022', minify, sourceMap: false }),
      licences(),
    ],
    onwarn(warning) {
      const isOurs = ![warning.id, ...(warning.ids ?? [])].some((id) => id?.includes('node_modules'));
      if (isOurs && warning.code !== 'EMPTY_BUNDLE') throw new Error(warning.message);
    },
  };
}

export default [
  bundle('processor/worklet.ts', { file: 'dist/worklet.js', format: 'iife' }),
  // It is loaded both as a module and as a worklet, so it must be a file by itself.
  bundle('signalsmith-stretch', { file: 'dist/stretch.js' }),
  bundle('plugin/worker.ts', { dir: 'dist', chunkFileNames: 'worker/[name]-[hash].js' }),
  // The plugin finds its worklet and its worker beside index.js, so its own code must stay in that file.
  {
    ...bundle({ index: 'plugin/index.ts' }, { dir: 'dist', chunkFileNames: 'plugin/[name]-[hash].js' }),
    preserveEntrySignatures: 'allow-extension',
  },
  bundle(
    { cli: 'cli/main.ts', library: 'library/index.ts' },
    {
      dir: 'dist',
      chunkFileNames: 'library/[hash].js',
      banner: ({ name }) => (name === 'cli' ? '#!/usr/bin/env node' : ''),
    },
    { minify: false },
  ),
  bundle('host-test/host.ts', { file: 'dist/host/host.js' }),
  bundle('host-test/synth/index.ts', { file: 'dist/host/synth/index.js' }),
  {
    input: 'library/index.ts',
    output: { file: 'dist/library.d.ts' },
    plugins: [dts({ compilerOptions: { stripInternal: true } })],
  },
];
