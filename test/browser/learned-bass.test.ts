// Learn my bass, as a player meets it.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { NETWORK_ID, weightsWith } from '../../processor/fine-tuning/weight-changes';
import { liveFigures, matchFirstNotes, notesOf } from '../../tools/corpus/live-score';
import { wav } from '../support/audio-files';
import { click, download, give, stateOf, useBrowser } from '../support/browser';
import { oddLine, onAnotherLine } from '../support/odd-bass';
import { render, RIFF } from '../support/signals';

const lab = useBrowser();
const saved = JSON.parse(readFileSync('test/fixtures/learned-bass-1.json', 'utf8'));
const bassIn = async (page) => (await stateOf(page)).learnedBass;

async function learnFromTake(page, audio) {
  await click(page, 'Take');
  await give(page, 'part.wav', wav([audio], 12_000));
  await page.getByRole('application').waitFor();
  await click(page, 'Live');
  await click(page, 'Tracker');
  await click(page, 'Learn my bass');
  await click(page, 'Use the take');
}

it('learns from the open take, and then plays, names, saves, switches off, forgets and loads the bass', async () => {
  const line = oddLine(20, 2, 48_000);
  const page = await lab.openGui({ sounds: { line: line.audio } });
  await learnFromTake(page, oddLine(16, 1).audio);
  await page.getByText('The tracker is tuned to your bass.').waitFor({ timeout: 150_000 });
  expect(await page.getByRole('table').textContent()).toMatch(/Before\d+ ms\d+%\d+%After\d+ ms\d+%\d+%/);

  const sent = async () => {
    const job = { audioUrl: '/line', rate: 48_000, settings: {}, state: await stateOf(page) };
    return notesOf(await page.evaluate((rendering) => rig.render({ pluginUrl, ...rendering }), job));
  };
  const labels = line.notes.map(({ at, pitch }) => ({ onset: at, pitch }));
  const delay = async () => liveFigures(matchFirstNotes(labels, await sent()), labels.length).ms50;
  const learnedDelay = await delay();

  await page.getByLabel('Name').fill('Old <P> bass');
  await page.keyboard.press('Enter');
  const file = await download(page, 'Save');
  const learned = await bassIn(page);
  expect(JSON.parse(file.bytes)).toEqual({ version: 3, learnedBass: { ...learned, name: 'Old <P> bass' } });

  await click(page, 'On', 'switch');
  expect(await delay()).toBeGreaterThan(learnedDelay + 5);

  await click(page, 'Forget');
  await expect.poll(() => bassIn(page)).toBeNull();
  await give(page, file.name, file.bytes, 'Load file');
  await expect.poll(() => bassIn(page)).toEqual(learned);

  await give(page, 'second.json', JSON.stringify(saved), 'Load file');
  await page.evaluate(async () =>
    gui.replaceWith(await (globalThis.plugin = await rig.create(context, pluginUrl)).createGui()),
  );
  await click(page, 'Tracker');
  await click(page, 'Learn my bass');
  const earlier = page.getByLabel('Earlier basses');
  await earlier.selectOption({ label: await earlier.getByText('Old <P> bass').textContent() });
  await expect.poll(() => bassIn(page)).toEqual(learned);
});

it('says when there is too little to learn from, and counts down from the first note until it is cancelled', async () => {
  const page = await lab.openGui({ sounds: { riff: render(RIFF) } });
  await learnFromTake(page, render(RIFF, { rate: 12_000 }));
  expect(await page.getByRole('alert').textContent()).toMatch(
    /^Lowdown cannot learn from the take: it has only 6 clear/,
  );
  await click(page, 'Learn');
  await page.getByText(/^Play now/).waitFor();
  await page.evaluate(async () => {
    const source = new AudioBufferSourceNode(context, { buffer: await rig.fetchBuffer('/riff', 48_000) });
    source.connect(plugin.audioNode);
    source.start();
  });
  await page.getByText(/^Keep playing: 2\d s to go/).waitFor();
  await click(page, 'Cancel');
  await page.getByText(/play for 30 seconds/).waitFor();
});

it('learns a saved bass of version 1 again, though it was made for another network', async () => {
  expect(weightsWith(saved.learnedBass.network)).toBeUndefined();
  const page = await lab.openGui({ state: saved });
  await page.getByText('The tracker is tuned to your bass.').waitFor({ timeout: 150_000 });
  const [fresh, { name, examples }] = [await bassIn(page), saved.learnedBass];
  expect(fresh).toMatchObject({ name, examples, network: { id: NETWORK_ID } });
  expect((await onAnotherLine(fresh)).delay).toBeLessThan((await onAnotherLine()).delay - 5);
});
