// The package as npm packs it, unpacked into an empty folder.
import { execFileSync, execSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { publint } from 'publint';
import { afterAll, beforeAll, expect, it } from 'vitest';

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
    'M INSTRUMENTS arrange compare learn learnBass pieceFrom readAudio readProfile readScore takeFrom transcribe writeLearnedBass writeProfile writeScore';
  expect(node('program.mjs').trim().split(' ')).toEqual(expect.arrayContaining(released.split(' ')));
});

it('lists the licences of what it bundles', () => {
  const licences = readFileSync(join(installed, 'dist/licences.txt'), 'utf8');
  for (const name of ['vexflow', 'Bravura', 'preact', 'fft.js', 'mpg123', '@webaudiomodules/sdk'])
    expect(licences).toContain(name);
});
