// The producer's job in a DAW that sends no transport: from a bass track to a region and a synth, saved and reopened.
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { writeState } from '../../plugin/state';
import { readScore } from '../../score/files/scores';
import { bundleScript } from '../../tools/browser/site';
import { wav } from '../support/audio-files';
import {
  choose,
  click,
  download,
  exportAs,
  give,
  pieceIn,
  pitchesIn,
  press,
  setUp,
  stateOf,
  useBrowser,
} from '../support/browser';
import { notesInList } from '../support/note-list';
import { intervalsIn, recordedRiff as riff } from '../support/riff';
import { musicXml, xmlNote } from '../support/scores';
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
async function openSynthSlot(page) {
  await click(page, 'Synth');
  await click(page, 'WAM synth');
}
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
  await press(page, 'ArrowRight', 'Shift+ArrowUp', 'Escape');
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

  await openSynthSlot(page);
  await page.getByLabel('Synth to play').selectOption('Sine');
  await click(page, 'Up a twelfth');
  await page.getByRole('slider', { name: 'Dry', exact: true }).press('Home');
  await page.evaluate(() => [daw.toggle(), daw.toggle()]);
  await expect.poll(() => page.evaluate(() => daw.peak())).toBeCloseTo(0.25, 2);

  await reopen(page);
  await page.getByText('Audio in browser').waitFor();
  expect((await pieceIn(page)).notes).toEqual(notes);
  expect((await exportAs(page, 'WAV')).bytes.length).toBeCloseTo(44 + 3 * riff.length, -3);
  // The first note was moved up an octave, and the synth adds its twelfth to that.
  expect(await intervalsInExport(page)).toEqual(RIFF.map((_, i) => (i > 0 ? 19 : 31)));
});

it('drags the synth’s WAV to the timeline, once that is rendered', async () => {
  const page = await openRiff();
  const drag = async () => {
    await click(page, 'Export');
    await page.getByRole('button', { name: 'Synth WAV' }).dragTo(page.locator('#timeline'));
  };
  await drag();
  await page.getByRole('alert').getByText('Click Synth WAV first').waitFor();
  await download(page, 'Synth WAV');
  await drag();
  await expect.poll(() => page.evaluate(() => daw.regions.map((region) => region.slice(0, 4)))).toEqual(['RIFF']);
});

it('follows the track with the edited take, and shows that it does', async () => {
  const page = await openDaw();
  await give(page, 'Riff.json', readFileSync('test/fixtures/state-3.json'));
  const sounding = page.getByRole('status', { name: 'Sounding' });
  await sounding.getByText('live').waitFor();
  await page.evaluate(() => {
    globalThis.keys = [];
    plugin.audioNode.addEventListener('wam-midi', ({ detail }) => keys.push(detail.data.bytes));
    daw.toggle();
  });
  await Promise.all([sounding.getByText('take').waitFor(), page.locator('.playhead').waitFor()]);
  await sounding.getByText('live').waitFor();
  expect(await page.evaluate(() => keys.filter(([status]) => status === 0x90).map(([, key]) => key))).toEqual(
    PITCHES.with(3, 50),
  );
  await click(page, 'Live');
  await expect.poll(() => page.getByRole('group', { name: 'Latency' }).innerText()).toMatch(/to take\s+0 ms/i);
});

it('tracks a project of an earlier release live, until Follow is switched on there', async () => {
  const page = await openRiff();
  await page.getByRole('application').focus();
  await press(page, 'ArrowRight', 'ArrowRight', 'Shift+ArrowUp');
  const { settings, take, audio } = await stateOf(page);
  await setState(page, { version: 3, take: null });
  const sine = { ...settings, synth: 1, dryLevel: -60, follow: undefined, followOffset: undefined };
  const old = {
    version: 2,
    settings: sine,
    take: { ...take, fingerprint: undefined },
    audio,
    synth: { url: synthUrl() },
  };
  await setState(page, JSON.parse(JSON.stringify(old)));
  await click(page, 'Allow');
  await expect.poll(async () => (await stateOf(page)).take.fingerprint).toEqual(take.fingerprint);
  expect(await intervalsInExport(page)).toEqual([0, 0, 0, 0, 0, 0]);
  await click(page, 'Follow', 'switch');
  expect(await intervalsInExport(page)).toEqual([0, 12, 0, 0, 0, 0]);
});

it('leaves Space to the DAW after a click on a button, a switch, a knob or a menu, and after Enter in a field', async () => {
  const page = await openRiff();
  const steps = [
    () => click(page, 'Panic'),
    async () => [await click(page, 'Export'), await click(page, 'Written timing', 'switch')],
    async () => [await setUp(page, 'Notation'), await page.getByLabel('Title').press('Enter')],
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
  await click(page, 'Export');
  await page.getByLabel('Project BPM').fill('87');
  await page.getByLabel('GM sound').selectOption('Synth Bass 2');
  expect(readScore((await download(page, 'MIDI')).bytes)).toMatchObject({
    tempo: [{ bpm: expect.closeTo(87, 3) }],
    parts: [{ program: 39, notes: RIFF.map(({ at }) => ({ onset: expect.closeTo(at, 2) })) }],
  });
});

it('reads an opened file again when the input channel changes', async () => {
  const page = await openDaw();
  const other = new Float32Array(riff.length);
  other.set(render([{ at: 0.3, pitch: 50 }]));
  await setUp(page, 'Recording');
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

describe('recent takes', () => {
  const rows = (page) => page.getByRole('region', { name: 'Recent takes' }).locator('tbody tr');
  /** Opens the list, which reads it afresh, and closes it again. */
  async function listed(page) {
    await choose(page, 'Open', 'Recent takes');
    await rows(page).first().waitFor();
    const cells = await rows(page).evaluateAll((all) =>
      all.map((row) => [...row.cells].map((cell) => cell.textContent)),
    );
    await click(page, 'Close');
    return cells.map(([name, , ...facts]) => [name, ...facts].join(', '));
  }
  async function replace(page, name, audio) {
    await give(page, `${name}.wav`, wav([audio], RATE));
    await expect.poll(() => pieceIn(page)).toMatchObject({ title: name });
    await page.getByText(/^Audio (in|not)/).waitFor();
  }
  const shortened = (frames) => riff.subarray(0, riff.length - frames);

  it('have a take that was replaced, with its edits and audio, for Undo and for a Lowdown that is added later', async () => {
    const page = await openRiff((blank) =>
      blank.evaluate(() => void (navigator.storage.persist = async () => (globalThis.hasAsked = true))),
    );
    await page.getByRole('application').focus();
    await press(page, 'ArrowRight', 'Shift+ArrowUp');
    await give(page, 'Other.xml', musicXml({ Bass: [xmlNote('C2')] }));
    await expect.poll(() => pitchesIn(page)).toEqual([36]);
    await click(page, 'Undo');
    await page.getByText('Audio in browser').waitFor();
    expect([await pitchesIn(page), await page.evaluate(() => hasAsked)]).toEqual([PITCHES.with(0, 45), true]);
    await listed(page);

    await page.reload();
    await enter(page);
    expect(await listed(page)).toEqual([
      'Tune, 0:02, 1 note, –, No audio, Open',
      'Riff, 0:02, 6 notes, 1 edit, 0.2 MB, Open',
    ]);
    await choose(page, 'Open', 'Recent takes');
    await click(page, 'Open Riff');
    await page.getByText('Audio in browser').waitFor();
    await reopen(page);
    await page.getByText('Audio in browser').waitFor();
    expect([await pitchesIn(page), (await listed(page)).length]).toEqual([PITCHES.with(0, 45), 2]);
  });

  it('keep the edits that were made after the project was saved, beside the saved take', async () => {
    const page = await openRiff();
    await page.evaluate(() => daw.save());
    await page.getByRole('application').focus();
    await press(page, 'ArrowRight', 'Delete');
    await listed(page);
    await page.reload();
    await enter(page);
    expect((await listed(page)).map((row) => row.split(', ')[2]).sort()).toEqual(['5 notes', '6 notes']);
  });

  it('drop the oldest audio that is not open when the store is full, and say so, as they do when it refuses', async () => {
    const page = await openRiff();
    await page.evaluate(async () => {
      globalThis.other = await rig.create(daw.context, pluginUrl, await plugin.audioNode.getState());
    });
    await replace(page, 'Second', shortened(10));
    await replace(page, 'Third', shortened(20));
    const refuse = (name, times) =>
      page.evaluate(
        ([error, count]) => {
          const { put } = IDBObjectStore.prototype;
          IDBObjectStore.prototype.put = function (value, key) {
            if (value instanceof Blob && count-- > 0) throw new DOMException('In the browser’s words', error);
            return put.call(this, value, key);
          };
        },
        [name, times],
      );
    await refuse('QuotaExceededError', 1);
    await replace(page, 'Fourth', shortened(30));
    await page.getByText('that of the oldest take was dropped').waitFor();
    expect((await listed(page)).filter((row) => row.includes('No audio'))).toEqual([
      expect.stringMatching(/^Second, .*6 notes/),
    ]);
    await refuse('SecurityError', 1);
    await replace(page, 'Fifth', shortened(40));
    await page.getByText('The take’s audio is not kept, since the browser refuses').waitFor();
  });

  it('open what each release stored: a take and a bass of version 1, and audio with no notes', async () => {
    const { learnedBass } = JSON.parse(readFileSync('test/fixtures/learned-bass-1.json', 'utf8'));
    const record = JSON.parse(readFileSync('test/fixtures/recent-take-1.json', 'utf8'));
    const page = await openDaw((blank) =>
      blank.evaluate(
        async ([take, bytes, learnedBass]) => {
          const put = (name, store, key, value) =>
            new Promise((resolve) => {
              const request = indexedDB.open(name);
              request.onupgradeneeded = () => request.result.createObjectStore(store);
              request.onsuccess = () =>
                (request.result.transaction(store, 'readwrite').objectStore(store).put(value, key).onsuccess = resolve);
            });
          await put('lowdown-takes', 'takes', 'a1', take);
          await put('lowdown-basses', 'basses', 'b1', { version: 1, learnedAt: 1_798_171_200_000, learnedBass });
          await put('lowdown', 'audio', '1k3x9', new File([Uint8Array.from(bytes)], 'Take.wav'));
        },
        [record, [...wav([render(RIFF, { rate: 12_000 })], 12_000)], learnedBass],
      ),
    );
    for (const [name, pitches] of [
      ['Take', PITCHES],
      [record.name, [33, 33, 33, 45]],
    ]) {
      await choose(page, 'Open', 'Recent takes');
      await click(page, `Open ${name}`);
      await expect.poll(() => pitchesIn(page)).toEqual(pitches);
      await click(page, 'Export');
      expect(await page.getByRole('button', { name: 'WAV', exact: true }).count()).toBe(Number(name === 'Take'));
    }
    await choose(page, 'Open', 'Recent takes');
    await click(page, 'Delete Take');
    await click(page, 'Delete the take');
    await page.getByText('keeps 0.0 MB').waitFor();
    await click(page, 'Live');
    await click(page, 'Tracker');
    await click(page, 'Learn my bass');
    await page.getByLabel('Earlier basses').selectOption({ index: 1 });
    expect((await stateOf(page)).learnedBass).toMatchObject({ name: learnedBass.name, examples: learnedBass.examples });
  });
});

describe('the audio', () => {
  it('can be freed, after which the notes stay, the GUI says so, and it can be given again', async () => {
    const page = await openRiff();
    await choose(page, 'Open', 'Recent takes');
    await page.getByText('keeps 0.2 MB').waitFor();
    await click(page, 'Free all audio');
    await click(page, 'Delete the audio');
    await page.getByText('keeps 0.0 MB').waitFor();
    await reopen(page);
    await page.getByText('This take’s audio is gone').waitFor();
    expect(await pitchesIn(page)).toEqual(PITCHES);
    await give(page, 'Riff.wav', wav([riff], RATE), 'Locate file');
    await page.getByText('Audio in browser').waitFor();
  });

  it('goes to a host that has the assets extension, which can also hand a file over, and arm a capture', async () => {
    const page = await openRiff((blank) =>
      blank.evaluate(() => {
        const files = new Map();
        const assets = {
          register: (_, delegate) => (assets.delegate ??= delegate),
          saveAsset: async (_, type, content, name) =>
            files.set(`${type}:1`, { uri: `${type}:1`, name, content }).get(`${type}:1`),
          loadAsset: async (_, uri) => files.get(uri),
        };
        assets.pickAsset = (_, type, load) => load({ uri: `${type}:1`, name: 'Picked.wav' });
        const recording = { register: (_, delegate) => (recording.delegate = delegate) };
        globalThis.WAMExtensions = { assets, recording };
      }),
    );
    const state = await stateOf(page);
    expect(await page.evaluate(() => WAMExtensions.assets.delegate.fetchAssetList())).toEqual([
      { uri: 'AUDIO:1', name: 'Riff.wav' },
    ]);
    await setState(page, { version: 2, take: null });
    await setState(page, state);
    await page.getByText('Audio in the host').waitFor();
    await choose(page, 'Open', 'Recent takes');
    await click(page, 'From the host');
    await expect.poll(async () => (await stateOf(page)).audio).toMatchObject({ key: 'AUDIO:1', name: 'Picked.wav' });
    await page.evaluate(() => WAMExtensions.recording.delegate.armRecording(true));
    await page.getByText('Armed: press Play').waitFor();
    await page.evaluate(() => WAMExtensions.recording.delegate.armRecording(false));
    await page.getByRole('application').waitFor();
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
    await click(page, 'Dismiss the warning');
    await openSynthSlot(page);
    await click(page, 'Trust and load it');
    await reopen(page);
    expect(await intervalsInExport(page)).toEqual(RIFF.map(() => 19));
    await openSynthSlot(page);
    await click(page, 'Stop trusting it');
    await page.getByRole('button', { name: 'Allow' }).waitFor();
    await reopen(page);
    expect(await page.evaluate(() => globalThis.synthLoads)).toBeUndefined();
  });

  it('exports a synth that takes its MIDI on the main thread', async () => {
    const page = await openDaw();
    await setState(page, stateWith(synthUrl('?main=1')));
    await click(page, 'Allow');
    await page.evaluate(() => {
      const { suspend } = OfflineAudioContext.prototype;
      globalThis.pauses = 0;
      OfflineAudioContext.prototype.suspend = function (time) {
        pauses++;
        return suspend.call(this, time);
      };
    });
    expect(await intervalsInExport(page)).toEqual(RIFF.map(() => 0));
    expect(await page.evaluate(() => pauses)).toBeLessThan(riff.length / 500);
  });

  it('gives each Lowdown its own synth, although the SDK gives both the same id', async () => {
    const page = await openDaw();
    await setState(page, stateWith(synthUrl()));
    await click(page, 'Allow');
    const sounds = await page.evaluate(async (state) => {
      performance.now = () => 1;
      const context = new OfflineAudioContext(2, (await rig.fetchBuffer('/riff', 48_000)).length, 48_000);
      const source = new AudioBufferSourceNode(context, { buffer: await rig.fetchBuffer('/riff', 48_000) });
      const merger = new ChannelMergerNode(context, { numberOfInputs: 2 });
      for (const [i, transpose] of [0, -19].entries()) {
        const { audioNode } = await rig.create(context, pluginUrl, {
          ...state,
          settings: { ...state.settings, transpose },
        });
        source.connect(audioNode).connect(merger, 0, i);
      }
      merger.connect(context.destination);
      source.start();
      const rendered = await context.startRendering();
      return [0, 1].map((i) => [...rendered.getChannelData(i)]);
    }, stateWith(synthUrl()));
    expect(sounds.map(intervalsIn)).toEqual([19, 0].map((interval) => RIFF.map(() => interval)));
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
    await openSynthSlot(page);
    await page.getByText(/Up a twelfth|Try again/).waitFor();
    await page.evaluate(() => daw.toggle());
    await page.getByText(message).waitFor();
    await page.evaluate(() => [daw.toggle(), daw.toggle()]);
    await expect.poll(() => page.evaluate(() => daw.peak())).toBeGreaterThan(0.03);
    expect((await stateOf(page)).synth).toEqual(state.synth);
  });

  it('loads nothing for an arrow key, keeps its synth for a wrong address, and takes that on a second try', async () => {
    const page = await openDaw();
    const allowed = () => page.evaluate(() => JSON.parse(localStorage.getItem('lowdown.allowed-synths')));
    lab.tolerate(/404/);
    await openSynthSlot(page);
    await page.getByRole('option', { name: 'Sine' }).waitFor({ state: 'attached' });
    await page.getByLabel('Synth to play').press('ArrowDown');
    await page.getByRole('button', { name: 'Load', exact: true }).waitFor();
    expect([await allowed(), await page.evaluate(() => globalThis.synthLoads)]).toEqual([null, undefined]);
    await press(page, 'Enter');
    await click(page, 'Up a twelfth');

    const late = `${lab.site.origin}/late.js`;
    await page.getByLabel('URL').fill(late);
    await press(page, 'Enter');
    await page.getByText('late.js could not be loaded: its code cannot be fetched').waitFor();
    expect([(await stateOf(page)).synth, await allowed(), await page.getByLabel('URL').inputValue()]).toEqual([
      stateWith(synthUrl()).synth,
      [synthUrl()],
      late,
    ]);
    for (const address of ['', late]) {
      await page.getByLabel('URL').fill(address);
      await press(page, 'Enter');
      await page.getByRole('alert').waitFor({ state: address ? 'visible' : 'detached' });
    }
    expect((await stateOf(page)).synth.url).toBe(synthUrl());
    lab.site.files.set('/late.js', lab.site.files.get('/sine/index.js'));
    await click(page, 'Try again');
    await expect.poll(async () => (await stateOf(page)).synth.url).toBe(late);
  });
});

it('fits a recorded take’s controls into 850 × 400 and a narrower window, and fills that when it is enlarged', async () => {
  const page = await openRiff();
  const state = await stateOf(page);
  await setState(page, { version: 2, take: null });
  await setState(page, { ...state, audio: { ...state.audio, isRecorded: true }, settings: { source: 1 } });
  await page.getByText('Audio in').waitFor();
  await page.getByRole('application').press('ArrowRight');
  await setUp(page, 'Notation');
  await click(page, 'Export');
  const app = page.getByRole('group', { name: 'Lowdown' });
  const cutOff = () =>
    app.evaluate((root) =>
      [...root.querySelectorAll('button, select, input')]
        .filter((control) => control.getBoundingClientRect().right > root.getBoundingClientRect().right)
        .map(({ outerHTML }) => outerHTML),
    );
  await page.getByRole('button', { name: 'WAV', exact: true }).waitFor();
  expect([await cutOff(), (await page.locator('.steps').boundingBox()).height < 30]).toEqual([[], true]);
  await click(page, 'Enlarge');
  expect(await app.boundingBox()).toEqual({ x: 12, y: 12, width: 976, height: 676 });
  await page.setViewportSize({ width: 520, height: 700 });
  expect([await cutOff(), (await app.boundingBox()).width]).toEqual([[], 496]);
  await press(page, 'Escape');
  await expect.poll(() => app.boundingBox()).toEqual({ x: 0, y: 0, width: 850, height: 400 });
});
