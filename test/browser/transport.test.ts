// The take in hosts that send a transport.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { writeState } from '../../plugin/state';
import { move } from '../../score/edits';
import { readScore } from '../../score/files/scores';
import { click, download, give, press, struck, useBrowser } from '../support/browser';
import { transport } from '../support/engine';
import { draftOf } from '../support/takes';
import { stuckNotes } from '../support/tracking';

const lab = useBrowser();
const BEATS = Array.from({ length: 8 }, (_, i) => ({ onset: i / 2, offset: i / 2 + 0.4, pitch: 40 + i, velocity: 90 }));
const draft = draftOf(BEATS);
const edits = move([draft.piece.notes[1]], 0, 19);
const state = writeState({ settings: { source: 1, synth: 1 }, takeOptions: {}, take: { ...draft, edits } });

it.each([128, 512])(
  'plays the edited take in an offline export in blocks of %i, through a change of tempo, a loop and a seek',
  async (renderSizeHint) => {
    const script = [
      [0.25, transport(0, 0.25)],
      [1.25, transport(0, 0.25, { tempo: 240 })],
      [1.75, transport(0, 1.75, { tempo: 240 })],
      [2.1, transport(1, 2.1, { tempo: 240 })],
      [2.5, transport(1, 2.1, { playing: false })],
    ];
    const page = await lab.open();
    const { messages, firstSound } = await page.evaluate(
      async ([initial, events, hint]) => {
        const context = new OfflineAudioContext({
          numberOfChannels: 2,
          length: 144_000,
          sampleRate: 48_000,
          renderSizeHint: hint,
        });
        const slot = await rig.listenTo(await rig.create(context, pluginUrl, initial));
        const node = slot.plugin.audioNode;
        node.scheduleEvents(...events.map(([time, data]) => ({ type: 'wam-transport', time, data })));
        await node.getCompensationDelay();
        node.connect(context.destination);
        const sound = (await context.startRendering()).getChannelData(0);
        return { messages: await slot.messages(), firstSound: sound.findIndex((sample) => sample !== 0) / 48_000 };
      },
      [state, script, renderSizeHint],
    );
    expect(messages.filter(({ bytes }) => bytes[0] === 0x90).map(({ stamp, bytes }) => [stamp, bytes[1]])).toEqual(
      [
        [0.25, 40],
        [0.75, 60],
        [1.25, 42],
        [1.5, 43],
        [1.75, 40],
        [2, 60],
        [2.1, 44],
        [2.35, 45],
      ].map(([time, pitch]) => [expect.closeTo(time, 3), pitch]),
    );
    expect(stuckNotes(messages)).toEqual([]);
    expect(firstSound).toBeCloseTo(0.25, 2);
  },
);

it('captures the host page’s track from its transport, writes the clip at its tempo, and plays the take in its place', async () => {
  const page = await lab.visit('about:blank');
  await page.addInitScript(() => {
    const { dispatchEvent } = EventTarget.prototype;
    globalThis.sent = [];
    EventTarget.prototype.dispatchEvent = function (event) {
      if (event.type === 'wam-midi' && this.module.name === 'Lowdown') sent.push(event.detail.data);
      return dispatchEvent.call(this, event);
    };
  });
  await page.goto(`${lab.dist}/host/index.html`);
  await page.getByLabel('Tempo').fill('120');
  await page.getByLabel('From bar').fill('2');
  await click(page, 'Take');
  await click(page, 'Capture');
  await click(page, 'Start transport');
  await page.getByText('Bar 4').waitFor();
  await click(page, 'Stop');
  await page.getByText('drop it at the start of bar 2').waitFor();
  const { tempo, parts } = readScore((await download(page, 'MIDI')).bytes);
  expect(tempo).toEqual([{ time: 0, position: 0, bpm: 120 }]);
  expect(parts[0].notes.slice(1, 4)).toMatchObject(
    [
      [0.375, 28],
      [0.5, 40],
      [0.875, 43],
    ].map(([onset, pitch]) => ({ onset: expect.closeTo(onset, 2), pitch })),
  );

  await page.getByRole('application').focus();
  for (const key of ['Control+a', 'ArrowUp']) await page.keyboard.press(key);
  await click(page, 'Play take', 'switch');
  await page.getByLabel('From bar').fill('3');
  await page.evaluate(() => (sent.length = 0));
  await click(page, 'Start transport');
  await expect.poll(async () => struck(await page.evaluate(() => sent)).join()).toMatch(/34,34,46,44,41,39/);

  for (let round = 0; round < 2; round++) {
    await click(page, 'Stop');
    await page.getByLabel('Audio file').setInputFiles('test/fixtures/audio/riff.flac');
    await page.getByText('Playing: riff.flac').waitFor();
  }
});

it('keeps the host page’s work over a reload, and saves and opens it as a file', async () => {
  const page = await lab.visit(`${lab.dist}/host/index.html`);
  const openProject = (name, content) => give(page, name, content, 'Project file');
  const firstNote = async () => {
    await click(page, 'Take');
    await page.getByRole('application').press('Control+a');
    await press(page, 'ArrowLeft');
    return [await page.locator('.summary').textContent(), await page.getByLabel('Tempo').inputValue()];
  };
  const edited = [expect.stringMatching(/^F2 at 0.00 s/), '132'];
  await page.getByRole('button', { name: 'Open a project', disabled: false }).waitFor();
  await openProject('Old.json', readFileSync('test/fixtures/host-project-1.json'));
  expect(await firstNote()).toEqual([expect.stringMatching(/^E2 at 0.00 s/), '132']);
  await press(page, 'ArrowUp');
  const { name, bytes } = await download(page, 'Save the project');
  await page.reload();
  expect(await firstNote()).toEqual(edited);

  await press(page, 'Delete');
  await openProject('Notes.json', '{"notes":[]}');
  await page.getByText('Could not open Notes.json: it is not a project of this page').waitFor();
  await openProject(name, bytes);
  await page.getByText(`Opened ${name}`).waitFor();
  expect(await firstNote()).toEqual(edited);
});
