// Takes the pictures of the docs from the built plugin, with a recorded bass part playing.
import { mkdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { launchChromium } from './browser/chromium';
import { serveSite } from './browser/site';

const {
  values: { part, folder },
} = parseArgs({ options: { part: { type: 'string' }, folder: { type: 'string', default: 'docs/images' } } });
if (!part) throw new Error('give a recording of a bass with --part');
mkdirSync(folder, { recursive: true });

const site = await serveSite({ '/': 'dist' });
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 960, height: 660 }, deviceScaleFactor: 2 });
page.on('pageerror', (error) => console.error(error));
const click = (name: string): Promise<void> => page.getByRole('button', { name, exact: true }).click();
const shoot = (name: string): Promise<unknown> =>
  page.locator('#plugin > div').screenshot({ path: `${folder}/${name}.png` });

const play = (): Promise<void> => page.getByLabel('Audio file').setInputFiles(part);

await page.goto(`${site.origin}/host/index.html`);
await page.getByRole('switch', { name: 'Synth' }).waitFor();
await play();
await page.getByRole('switch', { name: 'Synth' }).click();
await page.waitForTimeout(6000);
await page.getByRole('img', { name: /^Note: [A-G]/ }).waitFor();
await shoot('live');
await click('Tracker');
await shoot('tracker');
await click('Synth');
await page.waitForTimeout(500);
await shoot('synth');
await click('Stop');

await click('Take');
await page.getByLabel('Open file').setInputFiles(part);
await page.getByRole('application').waitFor();
for (const notice of await page.getByRole('button', { name: 'Dismiss', exact: true }).all()) await notice.click();
await page.getByRole('application').focus();
for (let i = 0; i < 3; i++) await page.keyboard.press('ArrowRight');
await shoot('roll');
await click('Score');
await page.setViewportSize({ width: 1180, height: 740 });
await click('Enlarge');
await page.locator('.wrapped .bars svg').first().waitFor();
await page.getByRole('group', { name: 'Lowdown', exact: true }).screenshot({ path: `${folder}/score.png` });
await click('Shrink');
await click('Export');
await click('Print');
const sheet = await page
  .frameLocator('iframe')
  .locator('body > svg')
  .first()
  .evaluate(({ outerHTML }) => outerHTML);
const paper = await page.evaluateHandle((innerHTML) => {
  const holder = document.body.appendChild(Object.assign(document.createElement('div'), { innerHTML }));
  holder.style.cssText = 'position:fixed;inset:0;z-index:9;width:700px;height:480px;overflow:hidden;background:#fff';
  return holder;
}, sheet);
await paper.screenshot({ path: `${folder}/chart.png` });
await paper.evaluate((holder) => holder.remove());
await click('Live');
await click('Tracker');
await click('Learn my bass');
await click('Use the take');
await page.getByRole('table').getByText('ms').first().waitFor({ timeout: 120_000 });
await play();
await page.waitForTimeout(6000);
await shoot('learn-my-bass');
await browser.close();
