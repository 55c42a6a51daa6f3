import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { pitchedNotes } from '../../music/note';
import { readState } from '../../plugin/state';
import { pieceOf } from '../../score/draft';
import { launchChromium } from '../../tools/browser/chromium';
import { bundleScript, serveSite } from '../../tools/browser/site';
import { pitchesOf } from './signals';
import { anonymous } from './takes';

/**
 * A browser for one file of tests, with the built plugin on another origin and under a path of its own.
 * Any error in a page, or request to a third origin, fails the test.
 */
export function useBrowser({ microphone = () => undefined, flags = [] } = {}) {
  const lab = {};
  const [pages, faults, tolerated] = [[], [], []];
  /** Lets the present test cause errors that match. */
  lab.tolerate = (pattern) => tolerated.push(pattern);

  beforeAll(async () => {
    [lab.host, lab.site] = await Promise.all([serveSite({}), serveSite({ '/some/path/': 'dist' })]);
    lab.host.files.set('/rig.js', await bundleScript('tools/browser/rig.ts'));
    lab.dist = `${lab.site.origin}/some/path`;
    lab.browser = await launchChromium(microphone(), ...flags);
  });
  afterEach(async () => {
    for (const page of pages.splice(0)) await page.close();
    const patterns = tolerated.splice(0);
    expect(faults.splice(0).filter((fault) => !patterns.some((pattern) => pattern.test(fault)))).toEqual([]);
  });
  afterAll(async () => {
    await lab.browser?.close();
    lab.host?.close();
    lab.site?.close();
  });

  lab.visit = async (url, options = {}) => {
    const page = await lab.browser.newPage({ viewport: { width: 1000, height: 700 }, ...options });
    pages.push(page);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on(
      'request',
      (request) =>
        /^http/.test(request.url()) &&
        ![lab.host, lab.site].some(({ origin }) => request.url().startsWith(origin)) &&
        faults.push(request.url()),
    );
    await page.goto(url);
    return page;
  };

  /** A blank page with the globals `rig` and `pluginUrl`. Each of `sounds` is served as raw audio at its name. */
  lab.open = async (sounds = {}, options = {}) => {
    for (const [name, samples] of Object.entries(sounds))
      lab.host.files.set(`/${name}`, new Uint8Array(samples.buffer));
    const page = await lab.visit(`${lab.host.origin}/index.html`, options);
    await page.evaluate(
      `import('/rig.js').then((rig) => void Object.assign(globalThis, { rig, pluginUrl: '${lab.dist}/index.js' }))`,
    );
    return page;
  };

  /** Also the globals `context`, `plugin`, `gui` and `messages()`, with the GUI in a shadow root of the host's. */
  lab.openGui = async ({ state, style = '', sounds, ...options } = {}) => {
    const page = await lab.open(sounds, options);
    await page.evaluate(
      async ([initial, css]) => {
        const context = new AudioContext({ latencyHint: 'playback' });
        const { plugin, messages } = await rig.listenTo(await rig.create(context, pluginUrl, initial));
        const gui = await plugin.createGui();
        const frame = document.querySelector('main').appendChild(document.createElement('div'));
        frame.style.cssText = `width:850px;height:400px;transform-origin:0 0;${css}`;
        frame.attachShadow({ mode: 'open' }).append(gui);
        Object.assign(globalThis, { context, plugin, gui, messages });
      },
      [state, style],
    );
    return page;
  };
  return lab;
}

export const click = (page, name, role = 'button') => page.getByRole(role, { name, exact: true }).click();
export const stateOf = (page) => page.evaluate(() => plugin.audioNode.getState());
export const pieceIn = async (page) => {
  const { take } = readState(await stateOf(page)).state;
  return take && anonymous(pieceOf(take));
};
export const pitchesIn = async (page) => pitchesOf(pitchedNotes((await pieceIn(page))?.notes ?? []));
export const give = (page, name, content, label = 'Open file') =>
  page.getByLabel(label).setInputFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });
export const press = async (page, ...keys) => {
  for (const key of keys) await page.keyboard.press(key);
};

export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent('download'), click(page, name)]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

/** Opens a button's menu, and follows the items. */
export async function choose(page, menu, ...items) {
  await click(page, menu);
  for (const name of items) await page.getByRole('menu').getByLabel(name, { exact: true }).click();
}

/** Shows a page of the Take view's setup. */
export async function setUp(page, name) {
  const panel = page.getByRole('region', { name: 'Setup' });
  if (!(await panel.isVisible())) await click(page, 'Setup');
  await click(panel, name);
}

export async function exportAs(page, name) {
  await click(page, 'Export');
  return download(page, name);
}

export const struck = (messages) => messages.filter(({ bytes }) => bytes[0] >> 4 === 9).map(({ bytes }) => bytes[1]);
