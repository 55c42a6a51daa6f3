// The producer's job in a DAW that sends no transport: from a bass track to a region and a synth, saved and reopened.
import { beforeAll, describe, expect, it } from 'vitest';
import { writeState } from '../../plugin/state';
import { readScore } from '../../score/files/scores';
import { bundleScript } from '../../tools/browser/site';
import { wav } from '../support/audio-files';
import { click, download, give, pieceIn, pitchesIn, press, stateOf, useBrowser } from '../support/browser';
import { notesInList } from '../support/note-list';
import { intervalsIn, recordedRiff as riff } from '../support/riff';
import { pitchesOf, RATE, render, RIFF } from '../support/signals';
import { busyTake } from '../support/takes';

const lab = useBrowser();
const PITCHES = pitchesOf(RIFF);
const synthUrl = (habits = '') => `${lab.site.origin}/sine/index.js${habits}`;

beforeAll(async () => {
  const json = (path, content) => lab.site.files.set(path, JSON.stringify(content));
  lab.host.files.set('/daw.js', await bundleScript('test/support/daw.ts'));
  lab.site.files.set('/sine/index.js', await bundleScript('test/support/sine-synth.ts'));
  json('/sine/descriptor.json', { name: 'Sine', isInstrument: true });
  json('/bank.json', { plugins: ['sine/index.js'], includes: [{ url: 'some/path/library.json' }] });
  json('/some/path/library.json', { plugins: ['index.js'], includes: [{ url: '/bank.json' }] });
});

async function enter(page) {
  await page.evaluate(`import('/daw.js').then(async ({ openDaw }) => {
    globalThis.daw = await openDaw('${lab.dist}/index.js', '/riff');
    globalThis.plugin = daw.plugin;
  })`);
  await click(page, 'Take');
  return page;
}
const openDaw = async (prepare = () => undefined) => {
  const page = await lab.open({ riff });
  await prepare(page);
  return enter(page);
};
async function reopen(page) {
  expect(await page.evaluate(() => daw.save())).toBe(true);
  await page.reload();
  await enter(page);
}
async function openRiff(prepare) {
  const page = await openDaw(prepare);
  await give(page, 'Riff.wav', wav([riff], RATE));
  await page.getByText('Audio in').waitFor();
  return page;
}
const setState = (page, state) => page.evaluate((given) => plugin.audioNode.setState(given), state);

const intervalsInExport = async (page) => intervalsIn(await page.evaluate(() => daw.export()));

it('captures the track on Space, drags the edited take to the timeline, plays a synth, and has it all back', async () => {
  const page = await openDaw();
  await click(page, 'Capture');
  await page.getByText('Armed: press Play').waitFor();
  await press(page, 'Space');
  await click(page, 'Finish now');
  await page.getByRole('application').focus();
  await press(page, 'ArrowRight', 'Shift+ArrowUp');
  const { notes } = await pieceIn(page);
  expect(notes).toMatchObject(
    RIFF.map(({ at, pitch }, i) => ({ onset: expect.closeTo(at, 2), pitch: i > 0 ? pitch : 45 })),
  );

  await page.getByText('drop it where the bass began to sound, 0.20 s before its first note').waitFor();
  await page.getByRole('button', { name: 'MIDI', exact: true }).dragTo(page.locator('#timeline'));
  await page.waitForFunction(() => daw.regions.length > 0);
  const { regions, pluginDrags } = await page.evaluate(() => ({ regions: daw.regions, pluginDrags: daw.pluginDrags }));
  expect([notesInList(regions[0]), pluginDrags]).toEqual([
    notes.map(({ onset, offset, pitch }) => ({
      onset: expect.closeTo(onset, 2.6),
      offset: expect.closeTo(offset, 2.6),
      pitch,
    })),
    0,
  ]);

  await click(page, 'WAM synth');
  await page.getByLabel('Synth to play').selectOption('Sine');
  await click(page, 'Up a twelfth');
  await page.getByRole('slider', { name: 'Dry' }).press('Home');
  await page.evaluate(() => [daw.toggle(), daw.toggle()]);
  await expect.poll(() => page.evaluate(() => daw.peak())).toBeCloseTo(0.25, 2);

  await reopen(page);
  await page.getByText('Audio in browser').waitFor();
  expect((await pieceIn(page)).notes).toEqual(notes);
  expect((await download(page, 'WAV')).bytes.length).toBeCloseTo(44 + 3 * riff.length, -3);
  expect(await intervalsInExport(page)).toEqual(RIFF.map(() => 19));
});

it('leaves Space to the DAW after a click on a button, a switch, a knob or a menu, and after Enter in a field', async () => {
  const page = await openRiff();
  const steps = [
    () => click(page, 'Panic'),
    () => click(page, 'Quantise', 'switch'),
    () => page.getByLabel('Title').press('Enter'),
    async () => [await page.getByLabel('Grid').click(), await press(page, 'Escape')],
    async () => [await click(page, 'Live'), await click(page, 'Gate', 'slider')],
  ];
  for (const [i, step] of steps.entries()) {
    await step();
    await press(page, 'Space');
    expect(await page.evaluate(() => daw.isPlaying), `step ${i}`).toBe(i % 2 === 0);
  }
});

it('writes the clip at the project’s tempo, with the sound that is chosen', async () => {
  const page = await openRiff();
  await page.getByLabel('Project BPM').fill('87');
  await click(page, 'Setup');
  await page.getByLabel('GM sound').selectOption('Synth Bass 2');
  await click(page, 'Setup');
  expect(readScore((await download(page, 'MIDI')).bytes)).toMatchObject({
    tempo: [{ bpm: expect.closeTo(87, 3) }],
    parts: [{ program: 39, notes: RIFF.map(({ at }) => ({ onset: expect.closeTo(at, 2) })) }],
  });
});

it('reads an opened file again when the input channel changes', async () => {
  const page = await openDaw();
  const other = new Float32Array(riff.length);
  other.set(render([{ at: 0.3, pitch: 50 }]));
  await page.getByLabel('Input', { exact: true }).selectOption('Right');
  await give(page, 'Two.wav', wav([riff, other], RATE));
  await expect.poll(() => pitchesIn(page)).toEqual([50]);
  await setState(page, { version: 1, settings: { inputChannel: 1 } });
  await expect.poll(() => pitchesIn(page)).toEqual(PITCHES);
});

it('saves a four-minute take, and warns of one that the DAW would refuse', async () => {
  const page = await openDaw();
  const warning = page.getByText('silently fails to save');
  const stateFor = (minutes) => writeState({ settings: {}, takeOptions: {}, take: busyTake(minutes) });
  await setState(page, stateFor(19));
  await warning.waitFor();
  expect(await page.evaluate(() => daw.save())).toBe(true);
  await setState(page, stateFor(30));
  expect(await page.evaluate(() => daw.save())).toBe(false);
  await setState(page, stateFor(4));
  await warning.waitFor({ state: 'detached' });
  await reopen(page);
  expect(await pitchesIn(page)).toEqual(pitchesOf(busyTake(4).piece.notes));
});

describe('the audio', () => {
  it('can be freed, after which the notes stay, the GUI says so, and it can be given again', async () => {
    const page = await openRiff();
    await reopen(page);
    await click(page, 'Setup');
    await page.getByText('Stored: 1 take, 0.2 MB').waitFor();
    await click(page, 'Free all');
    await click(page, 'Delete the audio');
    await page.getByText('Stored: 0 takes').waitFor();
    await reopen(page);
    await page.getByText('This take’s audio is gone').waitFor();
    expect(await pitchesIn(page)).toEqual(PITCHES);
    await give(page, 'Riff.wav', wav([riff], RATE), 'Locate file');
    await page.getByText('Audio in browser').waitFor();
  });

  it('of a replaced take is deleted only if no project can refer to it', async () => {
    const page = await openRiff();
    const replace = async (name) => {
      await give(page, `${name}.wav`, wav([riff], RATE));
      await expect.poll(() => page.getByLabel('Title').inputValue()).toBe(name);
      await page.getByText('Audio in').waitFor();
    };
    await replace('Saved');
    await stateOf(page);
    await replace('Latest');
    await click(page, 'Setup');
    await expect.poll(() => page.getByText('Stored:').textContent()).toContain('2 takes');
  });

  it('goes to a host that has the assets extension', async () => {
    const page = await openRiff((blank) =>
      blank.evaluate(() => {
        const files = new Map();
        const assets = {
          register: (_, delegate) => (assets.delegate ??= delegate),
          saveAsset: async (_, type, content, name) =>
            files.set(`${type}:1`, { uri: `${type}:1`, name, content }).get(`${type}:1`),
          loadAsset: async (_, uri) => files.get(uri),
        };
        globalThis.WAMExtensions = { assets };
      }),
    );
    const state = await stateOf(page);
    expect(await page.evaluate(() => WAMExtensions.assets.delegate.fetchAssetList())).toEqual([
      { uri: 'AUDIO:1', name: 'Riff.wav' },
    ]);
    await setState(page, { version: 2, take: null });
    await page.getByText('Stored: 0 takes').waitFor();
    await setState(page, state);
    await page.getByText('Audio in the host').waitFor();
    await click(page, 'Audio');
  });
});

describe('the synth slot', () => {
  const stateWith = (url) => ({
    version: 2,
    settings: { synth: 1, dryLevel: -60 },
    synth: { url, name: 'Sine', state: { interval: 19 } },
  });

  it('runs no code from a project until the user allows it, and remembers that', async () => {
    const page = await openDaw();
    await setState(page, stateWith(synthUrl()));
    await intervalsInExport(page);
    await reopen(page);
    expect(await page.evaluate(() => globalThis.synthLoads)).toBeUndefined();
    expect(await page.getByRole('alert').textContent()).toContain(synthUrl());
    await click(page, 'Allow');
    await reopen(page);
    expect(await intervalsInExport(page)).toEqual(RIFF.map(() => 19));
    await click(page, 'WAM synth');
    await click(page, 'Stop trusting it');
    await page.getByRole('button', { name: 'Allow' }).waitFor();
    await reopen(page);
    expect(await page.evaluate(() => globalThis.synthLoads)).toBeUndefined();
  });

  it('exports a synth that takes its MIDI on the main thread', async () => {
    const page = await openDaw();
    await setState(page, stateWith(synthUrl('?main=1')));
    await click(page, 'Allow');
    expect(await intervalsInExport(page)).toEqual(RIFF.map(() => 0));
  });

  it.each([
    ['create', 'could not be loaded: no licence'],
    ['setState', 'could not be loaded: an old preset'],
    ['getState', 'would not give its settings'],
    ['events', 'stopped working: a bad event'],
    ['process', 'stopped working'],
  ])('leaves the built-in synth, a message and the state when %s fails', async (fault, message) => {
    const page = await openDaw();
    const state = stateWith(synthUrl(`?fault=${fault}`));
    lab.tolerate(/a bad sample/);
    await setState(page, state);
    await click(page, 'Allow');
    await click(page, 'WAM synth');
    await page.getByText(/Up a twelfth|Try again/).waitFor();
    await page.evaluate(() => daw.toggle());
    await page.getByText(message).waitFor();
    await page.evaluate(() => [daw.toggle(), daw.toggle()]);
    await expect.poll(() => page.evaluate(() => daw.peak())).toBeGreaterThan(0.03);
    expect((await stateOf(page)).synth).toEqual(state.synth);
  });

  it('loads a synth on a second try, once its server has it', async () => {
    const page = await openDaw();
    lab.tolerate(/404/);
    await click(page, 'WAM synth');
    await page.getByLabel('URL').fill(`${lab.site.origin}/late.js`);
    await press(page, 'Enter');
    await expect.poll(() => page.getByRole('alert').textContent()).toContain('late.js could not be loaded');
    lab.site.files.set('/late.js', lab.site.files.get('/sine/index.js'));
    await click(page, 'Try again');
    await click(page, 'Up a twelfth');
  });
});

it('fits a recorded take’s controls into 850 × 400, and fills the window when it is enlarged', async () => {
  const page = await openRiff();
  const state = await stateOf(page);
  await setState(page, { version: 2, take: null });
  await setState(page, { ...state, audio: { ...state.audio, isRecorded: true }, settings: { source: 1 } });
  await page.getByText('Audio in').waitFor();
  const app = page.getByRole('group', { name: 'Lowdown' });
  const overflowing = () =>
    app.evaluate((root) =>
      [...root.querySelectorAll('.masthead, .toolbar, .row')]
        .filter((row) => row.scrollWidth > row.clientWidth)
        .map(({ textContent }) => textContent),
    );
  await page.getByRole('button', { name: 'WAV' }).waitFor();
  expect(await overflowing()).toEqual([]);
  await click(page, 'Enlarge');
  expect(await app.boundingBox()).toEqual({ x: 12, y: 12, width: 976, height: 676 });
  await click(page, 'Shrink');
  expect(await app.boundingBox()).toEqual({ x: 0, y: 0, width: 850, height: 400 });
});
