// The package as npm packs it, unpacked into an empty folder.
import { execFileSync, execSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'lowdown-'));
const installed = join(folder, 'node_modules/lowdown-wam');
const node = (...args) => execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });

beforeAll(() => {
  // A copy without its scripts is packed, since packing would otherwise build again under the other tests.
  const copy = join(folder, 'copy');
  cpSync('dist', join(copy, 'dist'), { recursive: true });
  writeFileSync(
    join(copy, 'package.json'),
    JSON.stringify({ ...JSON.parse(readFileSync('package.json', 'utf8')), scripts: {} }),
  );
  const tarball = execSync('npm pack --silent', { cwd: copy, encoding: 'utf8' }).trim();
  execFileSync('tar', ['xzf', join('copy', tarball)], { cwd: folder });
  mkdirSync(join(folder, 'node_modules'));
  renameSync(join(folder, 'package'), installed);
});
afterAll(() => rmSync(folder, { recursive: true }));

it('is clean by publint', async () =>
  expect((await publint({ pkgDir: installed, pack: false, level: 'warning' })).messages).toEqual([]));

it('has a command that needs nothing else', () => {
  expect(
    node(join(installed, 'dist/cli.js'), 'transcribe', resolve('test/fixtures/audio/riff.ogg'), '-o', 'riff.csv'),
  ).toContain('6 notes');
});

it('has a typed library that keeps every name that has been released', () => {
  const program = `import * as lowdown from 'lowdown-wam';
    import type Plugin from 'lowdown-wam/plugin';
    export type Create = typeof Plugin.createInstance;
    const { notes } = await lowdown.transcribe(lowdown.takeFrom([new Float32Array(4800)], 48000), { instrument: 'bass' });
    const midi: Uint8Array = lowdown.writeScore(lowdown.arrange(notes, { time: '6/8' }), 'midi', { quantize: true });
    // @ts-expect-error There is no such instrument.
    export const wrong: lowdown.InstrumentName = 'kazoo';
    console.log(String.fromCharCode(midi[0]), ...Object.keys(lowdown));`;
  writeFileSync(join(folder, 'program.mts'), program);
  node(
    resolve('node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    '--skipDefaultLibCheck',
    'program.mts',
  );
  const released =
    'M INSTRUMENTS arrange compare learn learnBass pieceFrom readAudio readGuitarPro readProfile readScore takeFrom transcribe writeGuitarPro writeLearnedBass writeProfile writeScore';
  expect(node('program.mjs').trim().split(' ')).toEqual(expect.arrayContaining(released.split(' ')));
});

describe('dist/licences.txt', () => {
  const sections = readFileSync('dist/licences.txt', 'utf8').split(/\n={80}\n/);
  const GRANT =
    /Permission (is hereby granted|to use|is granted)|Redistribution and use|TERMS AND CONDITIONS|License Grants/;

  it('has the whole licence of every package that the bundles import', async () => {
    // Found by another bundler than the build's.
    const { metafile } = await build({
      entryPoints:
        'plugin/index.ts plugin/worker.ts processor/worklet.ts cli/main.ts host-test/host.ts host-test/synth/index.ts'.split(
          ' ',
        ),
      external: ['node:*', '@audio/decode-aac', 'codec-parser', '@eshaz/web-worker'],
      loader: { '.css': 'text', '.otf': 'base64' },
      ...{ bundle: true, format: 'esm', outdir: folder, write: false, metafile: true, logLevel: 'silent' },
    });
    const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
    const names = new Set(inputs.flatMap((path) => /node_modules\/((@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []));
    expect(names).toContain('mediabunny');
    for (const name of names)
      expect(
        sections.find((text) => text.startsWith(`${name} `)),
        name,
      ).toMatch(GRANT);
  });

  it.each(['Bravura', 'Academico', 'mpg123,', 'libopus', 'libvorbis', 'puff', 'Emscripten'])(
    'has the notice and the licence of %s, which a package embeds',
    (name) => {
      const section = sections.find((text) => text.split('\n')[0].includes(name));
      expect([section, section]).toEqual([expect.stringMatching(/Copyright \(c\)/i), expect.stringMatching(GRANT)]);
    },
  );

  it('does not list the parser that the build leaves out, nor is it there', () => {
    const scripts = readdirSync('dist', { recursive: true }).filter((name) => name.endsWith('.js'));
    expect(scripts.filter((name) => readFileSync(join('dist', name), 'utf8').includes('Unsupported Codec'))).toEqual(
      [],
    );
    expect(sections.filter((text) => text.startsWith('codec-parser'))).toEqual([]);
  });
});

it('installs one other package, which the README names with its licence', () => {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  const brought = Object.entries(packages).filter(([path, { dev }]) => path && !dev);
  expect(brought.map(([path, { license }]) => [path, license])).toEqual([
    ['node_modules/@audio/decode-aac', 'GPL-2.0'],
  ]);
  expect(readFileSync('README.md', 'utf8')).toMatch(/@audio\/decode-aac.*GPL-2\.0/);
});

it('opens M4A with that package', () => {
  cpSync('node_modules/@audio/decode-aac', join(folder, 'node_modules/@audio/decode-aac'), { recursive: true });
  const command = join(installed, 'dist/cli.js');
  expect(node(command, 'transcribe', resolve('test/fixtures/audio/riff.m4a'), '-o', 'riff.csv')).toContain('6 notes');
});

it.each([
  [
    'tools/build/check-node.mjs',
    ['18.20.5', '20.18.3', '21.7.0', '22.12.0'],
    ['20.19.0', '22.13.1', '24.0.0', '26.1.0'],
  ],
  ['dist/cli.js', ['18.20.5', '20.9.0'], ['20.10.0', '22.0.0']],
])('%s says at once if Node is too old for it', (script, old, recent) => {
  const under = (version) => {
    const pretend = `data:text/javascript,Object.defineProperty(process.versions,'node',{value:'${version}'})`;
    const { status, stderr } = spawnSync(process.execPath, ['--import', pretend, script, '--version'], {
      encoding: 'utf8',
    });
    return [status, stderr];
  };
  expect(old.map(under)).toEqual(old.map((version) => [1, expect.stringContaining(`Node ${version}`)]));
  expect(recent.map(under)).toEqual(recent.map(() => [0, '']));
});
