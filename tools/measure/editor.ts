// How long the editor takes to answer, in a take of half an hour and a large window. See docs/figures.md.
import type { Page } from 'playwright-core';
import type { Note } from '../../music/note';
import type { Milliseconds } from '../../music/units';
import { writeScore } from '../../score/files/scores';
import { arrange } from '../../score/piece';
import { range } from '../../util/arrays';
import { Random } from '../../util/random';
import { largest, median } from '../../util/statistics';
import { launchChromium } from '../browser/chromium';
import { serveSite } from '../browser/site';

const NOTES = 6600;
const BPM = 110;
const REPEATS = 40;
const WINDOW = { width: 1920, height: 1080 };
/** In pixels, about a notch of a mouse wheel. */
const SCROLL_STEP = 120;

/** Eighths and sixteenths at random pitches, so that no two bars look alike. */
function busyLine(): Note[] {
  const random = new Random(1);
  let time = 0;
  return range(1, NOTES).map((): Note => {
    const [onset, length] = [time, (60 / BPM) * random.pick([0.25, 0.25, 0.5, 0.5, 0.5, 1])];
    time += length;
    const curve = range(0, Math.floor(length / 0.025)).map(() => Math.round(random.between(-9, 9)));
    const pitch = Math.round(random.between(28, 50));
    return { onset: onset + random.between(0, 0.015), offset: onset + 0.85 * length, pitch, velocity: 90, curve };
  });
}

/** From each key or scroll to the end of the frame that shows it. */
function timeSteps(page: Page, steps: readonly (string | number)[]): Promise<Milliseconds[]> {
  return page.getByRole('application').evaluate(async (scroller, all) => {
    const times: number[] = [];
    for (const step of all) {
      await new Promise((resolve) => setTimeout(resolve, 60));
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      const start = performance.now();
      if (typeof step === 'number') scroller.scrollBy(step, step);
      else scroller.dispatchEvent(new KeyboardEvent('keydown', { key: step, bubbles: true }));
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      times.push(performance.now() - start);
    }
    return times;
  }, steps);
}

const site = await serveSite({ '/': 'dist' });
const browser = await launchChromium();
const page = await browser.newPage({ viewport: WINDOW });
const click = (name: string): Promise<void> => page.getByRole('button', { name, exact: true }).click();
await page.goto(`${site.origin}/host/index.html`);
await click('Take');
await click('Enlarge');
const buffer = Buffer.from(writeScore(arrange(busyLine(), { bpm: BPM, downbeat: 0 }), 'json'));
await page.getByLabel('Open file').setInputFiles({ name: 'Long.json', mimeType: 'application/json', buffer });

const repeated = (...steps: (string | number)[]): (string | number)[] =>
  range(0, REPEATS - 1).map((i) => steps[i % steps.length]);
const ACTIONS = {
  'next note': repeated('ArrowRight'),
  transpose: repeated('ArrowUp', 'ArrowUp', 'ArrowUp', 'ArrowDown', 'ArrowDown'),
  'split, merge': repeated('s', 'm'),
  scroll: repeated(SCROLL_STEP),
};
const table: Record<string, Record<string, string>> = {};
for (const view of ['Roll', 'Score']) {
  await click(view);
  await page.getByRole('application', { name: view === 'Roll' ? /roll/ : /Score/ }).waitFor();
  table[view] = {};
  for (const [name, steps] of Object.entries(ACTIONS)) {
    const times = await timeSteps(page, steps);
    table[view][name] = `${Math.round(median(times))}, ${Math.round(largest(times))}`;
  }
}
console.log(`Milliseconds until the frame is drawn, median and worst of ${REPEATS}. One frame is 17.`);
console.table(table);
await browser.close();
site.close();
