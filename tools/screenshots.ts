// Takes the pictures of the docs from the built plugin, with the demo line playing.
import { mkdirSync } from 'node:fs';
import { renderDemoLine } from '../host-test/demo-line';
import { WavWriter } from '../processor/audio-files/wav-writer';
import { launchChromium } from './browser/chromium';
import { serveSite } from './browser/site';

const RATE = 24_000;
const folder = process.argv[2] ?? 'docs/images';
mkdirSync(folder, { recursive: true });

const site = await serveSite({ '/': 'dist' });
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 960, height: 660 }, deviceScaleFactor: 2 });
page.on('pageerror', (error) => console.error(error));
const click = (name: string): Promise<void> => page.getByRole('button', { name, exact: true }).click();
const shoot = (name: string): Promise<unknown> =>
  page.locator('#plugin > div').screenshot({ path: `${folder}/${name}.png` });

await page.goto(`${site.origin}/host/index.html`);
await click('Play the demo line');
await page.getByRole('switch', { name: 'Synth' }).click();
await page.waitForTimeout(6000);
await page.getByRole('img', { name: /^Note: [A-G]/ }).waitFor();
await shoot('live');
await click('Tracker');
await shoot('tracker');
await click('Stop');

const wav = new WavWriter(RATE);
wav.add(renderDemoLine(RATE));
await click('Take');
await page.getByLabel('Open file').setInputFiles({
  name: 'Night bus.wav',
  mimeType: 'audio/wav',
  buffer: Buffer.from(await wav.finish().arrayBuffer()),
});
await page.getByRole('application').focus();
for (let i = 0; i < 3; i++) await page.keyboard.press('ArrowRight');
await shoot('roll');
await click('Score');
await page.locator('.bars svg').first().waitFor();
await shoot('score');
await click('Live');
await click('Learn my bass');
await click('Use the take');
await page.getByRole('table').getByText('ms').first().waitFor({ timeout: 120_000 });
await click('Play the demo line');
await page.waitForTimeout(6000);
await shoot('learn-my-bass');
await browser.close();
