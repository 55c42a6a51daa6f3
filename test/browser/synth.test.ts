// The Synth view's presets, and the synth's ways out of the plugin.
import { readFileSync } from 'node:fs';
import { parseMidi } from 'midi-file';
import { expect, it } from 'vitest';
import { readPresets } from '../../music/preset-file';
import { soundNamed, SOUNDS } from '../../music/sounds';
import { resample } from '../../processor/dsp/resampler';
import { samplesOfWav, wav } from '../support/audio-files';
import { click, download, exportAs, give, press, stateOf, useBrowser } from '../support/browser';
import { intervalsIn, recordedRiff } from '../support/riff';
import { RATE, RIFF } from '../support/signals';

const lab = useBrowser();
const presetMenu = (page) => page.getByLabel('Preset', { exact: true });
const shown = (page) => presetMenu(page).locator(':checked').textContent();
const ownPresets = async (page) => (await presetMenu(page).locator('option').allTextContents()).slice(SOUNDS.length);
const settingsOf = async (page) => (await stateOf(page)).settings;

async function saveAs(page, name) {
  await click(page, 'Save…');
  await page.getByLabel('Preset name').fill(name);
  await press(page, 'Enter');
}

it('steps through the presets, and loses no edited sound to that', async () => {
  const page = await lab.openGui();
  await click(page, 'Synth');
  await click(page, 'Previous preset');
  expect([await shown(page), await settingsOf(page)]).toMatchObject(['Fuzz', soundNamed('Fuzz')]);
  await page.getByRole('slider', { name: 'Cutoff' }).press('Home');
  expect(await shown(page)).toBe('Edited: Fuzz');
  await click(page, 'Next preset');
  await click(page, 'Next preset');
  expect(await shown(page)).toBe('Clean sub');
  await presetMenu(page).selectOption('Back to my unsaved sound');
  expect([await shown(page), await settingsOf(page)]).toMatchObject([
    'Edited: Fuzz',
    { ...soundNamed('Fuzz'), cutoff: 60 },
  ]);
});

it('saves, exports, imports and deletes the user’s own, which another Lowdown finds too', async () => {
  const page = await lab.openGui();
  const name = '<b>Mine</b>/1';
  await click(page, 'Synth');
  await page.getByRole('slider', { name: 'Drive' }).press('End');
  await saveAs(page, 'acid');
  await page.getByRole('alert').getByText('“acid” is the name of one of Lowdown’s own').waitFor();
  await page.getByLabel('Preset name').fill(name);
  await press(page, 'Enter');
  await expect.poll(() => shown(page)).toBe(name);
  const file = await download(page, 'Export');
  expect([file.name.includes('/'), readPresets(file.bytes)]).toEqual([
    false,
    [{ name, sound: { ...SOUNDS[0].sound, drive: 100 } }],
  ]);

  await page.getByRole('slider', { name: 'Drive' }).press('Home');
  await saveAs(page, name);
  await click(page, 'Replace');
  await presetMenu(page).waitFor();
  for (let i = 0; i < 2; i++) await give(page, 'mine.json', file.bytes, 'Import file');
  await expect.poll(() => shown(page)).toBe(`${name} 2`);
  await give(page, 'broken.json', '{"version":1,"presets":[{"name":"A","sound":{"drive":900}}]}', 'Import file');
  await page.getByRole('alert').getByText('"presets[0].sound.drive" must be a number from 0 to 100').waitFor();
  await click(page, 'Dismiss');
  await click(page, 'Previous preset');
  await click(page, 'Delete the preset');
  await click(page, 'Delete');
  await expect.poll(() => shown(page)).toBe('Custom');

  await page.evaluate(async () =>
    gui.replaceWith(await (globalThis.plugin = await rig.create(context, pluginUrl)).createGui()),
  );
  await click(page, 'Take');
  await give(page, 'dub.json', readFileSync('test/fixtures/presets-1.json'));
  await expect.poll(() => settingsOf(page)).toMatchObject({ lfoRate: 1.25 });
  await click(page, 'Synth');
  expect(await ownPresets(page)).toEqual([`${name} 2`, 'Dub <low> & “slow”', 'Кислота']);
});

it('exports the edited take as the synth’s WAV, and as MIDI with the bass’s level', async () => {
  const settings = { ...soundNamed('Clean sub'), synthLevel: 3, levelTarget: 2, levelController: 74 };
  const page = await lab.openGui({ state: { version: 3, settings } });
  await click(page, 'Take');
  await give(page, 'Riff.wav', wav([recordedRiff], RATE));
  await page.getByRole('application').focus();
  await press(page, 'ArrowRight', 'Shift+ArrowUp');
  const { name, bytes } = await exportAs(page, 'Synth WAV');
  const rate = bytes.readUInt32LE(24);
  const sound = resample(samplesOfWav(bytes), rate, RATE);
  expect([name, sound.length / RATE]).toEqual(['Riff synth.wav', expect.closeTo(recordedRiff.length / RATE, 3)]);
  expect(intervalsIn(sound)).toEqual(RIFF.map((_, i) => (i > 0 ? 0 : 12)));
  const events = parseMidi((await download(page, 'MIDI')).bytes).tracks[1];
  expect(events.filter(({ controllerType }) => controllerType === 74).length).toBeGreaterThan(2 * RIFF.length);
});
