// The built command, run as a user runs it.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, linkSync, mkdtempSync, readdirSync, readFileSync, rmSync, watch, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterEach, beforeEach, expect, it, onTestFinished } from 'vitest';
import { readState } from '../../plugin/state';
import { readScore } from '../../score/files/scores';
import { samplesOfWav, wav } from '../support/audio-files';
import { oddLine } from '../support/odd-bass';
import { intervalsIn } from '../support/riff';
import { musicXml, xmlNote } from '../support/scores';
import { pitchesOf, render, RIFF } from '../support/signals';
import { song, SONG_LINE, SONG_RATE } from '../support/song';

const CLI = resolve('dist/cli.js');
const take = wav([render(RIFF, { rate: 16_000 })], 16_000);
let folder;
const at = (...path) => join(folder, ...path);
const lowdown = (...args) => spawnSync(process.execPath, [CLI, ...args], { cwd: folder, encoding: 'utf8' });
const pitchesAt = (...path) => pitchesOf(readScore(readFileSync(at(...path))).parts[0].notes);

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'lowdown-'));
  writeFileSync(at('take.wav'), take);
});
afterEach(() => rmSync(folder, { recursive: true }));

it('has help with examples, and a version', () => {
  expect(lowdown('--help').stdout).toContain('lowdown transcribe take.wav -o take.mid');
  const [own, descriptor] = ['package.json', 'dist/descriptor.json'].map((path) =>
    JSON.parse(readFileSync(path, 'utf8')),
  );
  expect([lowdown('--version').stdout.trim(), descriptor.version]).toEqual([own.version, own.version]);
});

it('transcribes a file whatever its name, sums it up in a line, and converts the result', () => {
  copyFileSync('test/fixtures/audio/riff.m4a', at('мой бас 低.WAV'));
  expect(lowdown('transcribe', 'мой бас 低.WAV', '-o', 'new/out.MID', '--time', '3/4')).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(/^new\/out.MID: 6 notes, 100 bpm, 3\/4, .*Hz\n$/),
  });
  expect(lowdown('convert', 'new/out.MID', '-o', 'out.musicxml').status).toBe(0);
  expect(readScore(readFileSync(at('out.musicxml')))).toMatchObject({ title: 'мой бас 低', meter: { beats: 3 } });
  expect(pitchesAt('out.musicxml')).toEqual(pitchesOf(RIFF));
});

it('writes the synth as a WAV, by a preset’s name or from a file, and never over a recording unasked', () => {
  copyFileSync('test/fixtures/presets-1.json', at('mine.json'));
  expect(lowdown('transcribe', 'take.wav', '-o', 'synth.wav', '--preset', 'clean-sub').status).toBe(0);
  const sound = samplesOfWav(readFileSync(at('synth.wav')));
  expect([sound.length / 48_000, intervalsIn(sound.map((sample) => 3 * sample))]).toEqual([2.25, RIFF.map(() => 0)]);
  writeFileSync(at('score.musicxml'), musicXml({ Bass: [xmlNote('A1', 4)] }));
  expect(lowdown('convert', 'score.musicxml', '-o', 'out/', '--preset', 'mine.json').stdout).toContain(
    'score.wav: 1 note',
  );
  for (const [flags, cause] of [
    [['-o', 'synth.wav'], 'it may be a recording'],
    [['-o', 'a.mid', '--preset', 'acid'], 'must end in .wav'],
    [['-o', 'a.wav', '--preset', 'kazoo'], '--preset must be one of Warm analogue'],
    [['-o', 'a.mid', '--level-to', 'loud'], '--level-to must be aftertouch, or a controller'],
  ])
    expect(lowdown('transcribe', 'take.wav', ...flags)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
});

it('writes a state for the plugin with --state, and only as JSON', () => {
  expect(lowdown('transcribe', 'take.wav', '-o', 'state.json', '--state', '--bpm', '90').status).toBe(0);
  const { state, problems } = readState(JSON.parse(readFileSync(at('state.json'), 'utf8')));
  expect([problems, pitchesOf(state.take.piece.notes)]).toEqual([[], pitchesOf(RIFF)]);
  expect(state).toMatchObject({
    settings: { follow: 1 },
    take: { isTempoSet: true, fingerprint: { count: 2.25 * 480 } },
  });
  expect(lowdown('transcribe', 'take.wav', '-o', 'take.mid', '--state')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('must end in .json'),
  });
});

it('says that a file sounds like a song, and finds its bass with --mix', () => {
  writeFileSync(at('song.wav'), wav([song(SONG_LINE)], SONG_RATE));
  expect(lowdown('transcribe', 'song.wav', '-o', 'out.mid').stderr).toContain('to find the bass in it, add --mix');
  expect(lowdown('transcribe', 'song.wav', '-o', 'out.mid', '--mix')).toMatchObject({ status: 0, stderr: '' });
  expect(pitchesAt('out.mid')).toEqual(pitchesOf(SONG_LINE));
});

it('gives MIDI the dead notes only with --dead-notes', () => {
  copyFileSync('test/fixtures/export-1-techniques.json', at('marks.json'));
  const countWith = (...flags) => {
    lowdown('convert', 'marks.json', '-o', 'out.mid', ...flags);
    return pitchesAt('out.mid').length;
  };
  expect([countWith(), countWith('--dead-notes')]).toEqual([7, 8]);
});

it('does several inputs into a folder, and a bad one stops no other', () => {
  copyFileSync('test/fixtures/audio/riff.flac', at('take.flac'));
  writeFileSync(at('empty.wav'), '');
  expect(lowdown('transcribe', 'take.wav', 'empty.wav', 'take.flac', '-o', 'clips')).toMatchObject({
    status: 1,
    stderr: 'lowdown: empty.wav: the file is empty\n',
  });
  expect(readdirSync(at('clips')).map((name) => [name, pitchesAt('clips', name)])).toEqual(
    ['take-2.mid', 'take.mid'].map((name) => [name, pitchesOf(RIFF)]),
  );
});

it.each([
  ['missing.wav', undefined, 'there is no such file'],
  ['text.wav', 'hello', 'not audio'],
  ['cut.wav', take.subarray(0, 2000), 'cut short'],
  ['junk.mp3', Buffer.alloc(3000, 'fffb', 'hex'), 'MP3 file cannot be read'],
  ['junk.ogg', 'OggS\0\x02 vorbis and no more', 'Ogg file cannot be read'],
])('gives %s one line, and leaves the output as it was', (name, content, cause) => {
  if (content) writeFileSync(at(name), content);
  writeFileSync(at('out.mid'), 'precious');
  expect(lowdown('transcribe', name, '-o', 'out.mid')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(new RegExp(`^lowdown: ${name}: .*${cause}.*\n$`)),
  });
  expect(readFileSync(at('out.mid'), 'utf8')).toBe('precious');
});

it.each([
  ['transcribe take.wav', 'the usage is'],
  ['transcribe take.wav -o a.pdf', 'must end in .mid'],
  ['transcribe take.wav -o a.mid --bpm fast', '--bpm must be a number'],
  ['transcribe take.wav -o a.mid --reference-pitch 44', '--reference-pitch must be a number from 400'],
  ['transcribe take.wav -o a.mid --instrument kazoo', '--instrument must be one of'],
  ['transcribe take.wav -o a.mid --frobnicate', 'Unknown option'],
  ['learn take.wav -o a.json --from H', 'is not a note'],
  ['learn take.wav -o a.json', 'or lowdown learn PART --live'],
  ['learn take.wav -o a.json --live --reference-pitch 9', '--reference-pitch must be'],
  ['sing', 'is not a command'],
])('refuses "%s" with exit code 2', (line, message) =>
  expect(lowdown(...line.split(' '))).toMatchObject({ status: 2, stderr: expect.stringContaining(message) }),
);

it('never overwrites an input, under any name', () => {
  linkSync(at('take.wav'), at('alias.mid'));
  expect(lowdown('transcribe', 'take.wav', '-o', 'alias.mid').stderr).toContain('never overwritten');
  expect(readFileSync(at('take.wav'))).toEqual(take);
});

it('compares a take with a score, and marks the difference', () => {
  writeFileSync(
    at('part.xml'),
    musicXml({ Bass: [['A1', 'A1', 'B2', 'G2', 'E2', 'E1'].map((name) => xmlNote(name, 1)).join('')] }),
  );
  expect(lowdown('compare', 'take.wav', 'part.xml', '--marked', 'marked.musicxml').stdout).toMatch(
    /0.80 s {2}wrong +played A2 {2}expected B2\n5 right, 1 wrong, 0 missing, 0 extra\nMontorio: .*F 0.833\nGao: note 83.3%/,
  );
  expect(readFileSync(at('marked.musicxml'), 'utf8')).toContain('color="#D92B2B"');
});

it('names the field of a faulty profile', () => {
  writeFileSync(at('mine.json'), '{"version": 1, "lowest": "E2"}');
  expect(lowdown('transcribe', 'take.wav', '-o', 'a.mid', '--instrument', 'mine.json').stderr).toMatch(
    /^lowdown: mine.json: "lowest" must be/,
  );
});

it('reads the channel that is asked for', () => {
  const left = render(RIFF, { rate: 16_000 });
  const right = new Float32Array(left.length);
  right.set(render([{ at: 0.3, pitch: 50 }], { rate: 16_000 }));
  writeFileSync(at('two.wav'), wav([left, right], 16_000));
  for (const side of ['left', 'Right', '2']) lowdown('transcribe', 'two.wav', '-o', `${side}.mid`, '--channel', side);
  expect(['left', 'Right', '2'].map((side) => pitchesAt(`${side}.mid`))).toEqual([pitchesOf(RIFF), [50], [50]]);
  expect(lowdown('transcribe', 'two.wav', '-o', 'x.mid', '--channel', '3')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('it has 2 channels, and so no channel 3'),
  });
});

it.each([
  ['--channel', 'middle'],
  ['--project-bpm', '0'],
  ['--program', 'kazoo'],
])('refuses %s %s', (flag, value) => {
  expect(lowdown('transcribe', 'take.wav', '-o', 'x.mid', flag, value)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`${flag} must be`),
  });
});

it('rescues a take from a project, at the project’s tempo and with another sound', () => {
  writeFileSync(at('project'), `\uFEFF{"tracks":[{"state":${readFileSync('test/fixtures/state-2.json', 'utf8')}}]}`);
  expect(lowdown('convert', 'project', '-o', 'x.mid', '--project-bpm', '96', '--program', 'synth bass 1').status).toBe(
    0,
  );
  expect(readScore(readFileSync(at('x.mid')))).toMatchObject({
    title: 'Verse <1>',
    tempo: [{ bpm: 96 }],
    parts: [{ program: 38 }],
  });
  expect(pitchesAt('x.mid').sort()).toEqual([60, 62, 65, 67]);
});

it('prints a library that lists the plugin beside those of the DAW’s plugin server', async () => {
  const server = spawn(process.execPath, [CLI, 'serve', '--port', '0', '--plugin-server', 'http://127.0.0.1:7002/']);
  onTestFinished(() => server.kill());
  let printed = '';
  server.stdout.on('data', (text) => (printed += text));
  await expect.poll(() => printed).toContain('Settings, Library URL');
  const library = { permissive: true, plugins: ['index.js'] };
  expect(await (await fetch(/http\S+library\.json/.exec(printed)[0])).json()).toMatchObject({
    ...library,
    includes: [{ id: 'wamstudio.base', version: [0, 0], url: 'http://127.0.0.1:7002/wamstudio_library.json' }],
  });
  expect(JSON.parse(readFileSync('dist/library.json', 'utf8'))).toMatchObject(library);
  expect(readFileSync('dist/library.json', 'utf8')).not.toContain('localhost');
});

it('serves the plugin and its page with CORS, and nothing else', async () => {
  const server = spawn(process.execPath, [CLI, 'serve', '--port', '0']);
  onTestFinished(() => server.kill());
  const [, port] = /http:\/\/127\.0\.0\.1:(\d+)\/host\//.exec(String(await once(server.stdout, 'data')));
  const ask = (path) =>
    new Promise((answer) => get({ host: '127.0.0.1', port, path }, (response) => answer(response.resume())));
  const forPages = readdirSync('dist', { recursive: true })
    .map((path) => `/${path.replaceAll('\\', '/')}`)
    .filter((path) => /\.js(on)?$/.test(path) && !/^\/(cli\.js|library\.js|library\/)/.test(path));
  const served = ['/host/', '/index.js', ...forPages];
  const refused = ['/cli.js', '/../package.json', '/host/../../package.json', '/%2e%2e/package.json', '/plugin/', '/%'];
  const responses = await Promise.all([...served, ...refused].map(ask));
  expect(responses.map(({ statusCode }) => statusCode)).toEqual([...served.map(() => 200), ...refused.map(() => 404)]);
  expect(responses[1].headers).toMatchObject({
    'access-control-allow-origin': '*',
    'cross-origin-resource-policy': 'cross-origin',
  });
});

it('learns a bass as a partial state of the plugin, and says when there is too little playing', () => {
  expect(lowdown('learn', 'take.wav', '--live', '-o', 'mine.json')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('take.wav: it has only 6 clear notes'),
  });
  writeFileSync(at('part.wav'), wav([oddLine(14, 1).audio], 12_000));
  expect(lowdown('learn', 'part.wav', '--live', '-o', 'mine.json').stdout).toMatch(/learned "mine".*before: .*after: /);
  const { state, problems } = readState(JSON.parse(readFileSync(at('mine.json'), 'utf8')));
  expect([problems, state.learnedBass.name, state.take, state.settings]).toEqual([[], 'mine', undefined, {}]);
});

it('writes Guitar Pro and text tab in any tuning, reads Guitar Pro as a reference, and says what a tab lacks', () => {
  const flags = ['--tuning', 'D G C F', '--swing', '16ths'];
  expect(lowdown('transcribe', 'take.wav', '-o', 'take.gp', ...flags).stdout).toMatch(/swing 16ths, .*tuned D G C F/);
  expect(lowdown('compare', 'take.wav', 'take.gp').stdout).toContain('6 right, 0 wrong, 0 missing, 0 extra');
  expect(lowdown('convert', 'take.gp', '-o', 'tab.txt').stderr).toBe('');
  expect(readFileSync(at('tab.txt'), 'utf8')).toMatch(/Bass, tuned D G C F\n\n.*swing 16ths\nF\|-/);
  expect(lowdown('convert', 'take.gp', '-o', 'tab.txt', '--tuning', 'tenor').stderr).toContain(
    'lacks 1 note that the strings A D G C cannot reach (E1 at 1.50 s): try --tuning "E1 A1 D2 G2"',
  );
  expect(lowdown('convert', 'take.gp', '-o', 'tab.txt', '--swing', 'hard')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--swing must be one of auto, off, 1/8, 1/16'),
  });
});

it('names a plugin server on this computer only to a DAW on this computer', async () => {
  const server = spawn(process.execPath, [CLI, 'serve', '--port', '0']);
  onTestFinished(() => server.kill());
  const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(String(await once(server.stdout, 'data')));
  const namesLocal = async (origin) =>
    (await (await fetch(`${url}/library.json`, { headers: { origin } })).text()).includes('localhost:6002');
  const origins = ['http://localhost:5002', 'https://daw.example', 'https://localhost.example'];
  expect(await Promise.all(origins.map(namesLocal))).toEqual([true, false, false]);
});

it('converts several scores into a folder, and calls a learned bass what it is', () => {
  for (const [name, note] of [
    ['a', 'C2'],
    ['b', 'D2'],
  ])
    writeFileSync(at(`${name}.xml`), musicXml({ Bass: [xmlNote(note)] }));
  expect(lowdown('convert', 'a.xml', 'b.xml', '-o', 'clips').status).toBe(0);
  expect([pitchesAt('clips', 'a.mid'), pitchesAt('clips', 'b.mid')]).toEqual([[36], [38]]);
  const bass = resolve('test/fixtures/learned-bass-1.json');
  expect(lowdown('convert', 'a.xml', '-o', 'a.mid', '--instrument', bass).stderr).toContain('it is a learned bass');
});

it('leaves no file of its own behind at a Ctrl-C while it writes', async () => {
  writeFileSync(at('a.xml'), musicXml({ Bass: [xmlNote('C2')] }));
  // A disk that never finishes.
  writeFileSync(
    at('slow.cjs'),
    `require('fs').fsync = () => setInterval(() => {}, 1000); require('module').syncBuiltinESMExports();`,
  );
  const watcher = watch(folder);
  onTestFinished(() => watcher.close());
  const child = spawn(process.execPath, ['-r', at('slow.cjs'), CLI, 'convert', 'a.xml', '-o', 'a.mid'], {
    cwd: folder,
  });
  expect((await once(watcher, 'change'))[1]).toMatch(/^\.lowdown-/);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(readdirSync(folder).sort()).toEqual(['a.xml', 'slow.cjs', 'take.wav']);
});
