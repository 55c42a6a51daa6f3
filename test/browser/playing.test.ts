// The live view and the host page, as a player meets them.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { click, stateOf, useBrowser } from '../support/browser';
import { hum, pitchesOf, render, RIFF } from '../support/signals';

const lab = useBrowser();
const riff = render(RIFF);
const settingsOf = async (page) => (await stateOf(page)).settings;
const play = (page, name, loop = false) =>
  page.evaluate(
    async ([url, isLooped]) => {
      const source = new AudioBufferSourceNode(context, { buffer: await rig.fetchBuffer(url, 48_000), loop: isLooped });
      source.connect(plugin.audioNode);
      source.start();
    },
    [`/${name}`, loop],
  );

it('lets a newcomer hear the host’s synth with one click, in under 250 KB', async () => {
  const page = await lab.visit('about:blank');
  const loaded = [];
  page.on('request', (request) => loaded.push(request.url().replace(lab.dist, 'dist')));
  await page.addInitScript(() => {
    const { connect } = AudioNode.prototype;
    AudioNode.prototype.connect = function (...target) {
      if (this.module?.name === 'Host synth') globalThis.analyser = connect.call(this, new AnalyserNode(this.context));
      return connect.apply(this, target);
    };
  });
  await page.goto(`${lab.dist}/host/index.html`);
  await click(page, 'Play the demo line');
  await page.getByRole('img', { name: /^Recent notes: E1 E1 E2 D2/ }).waitFor();
  const peak = () =>
    page.evaluate(() => {
      const samples = new Float32Array(2048);
      analyser.getFloatTimeDomainData(samples);
      return Math.max(...samples);
    });
  await expect.poll(peak).toBeGreaterThan(0.05);
  expect(await page.getByRole('group', { name: 'Latency' }).textContent()).toMatch(
    /Attack to note[123]\d msMedian[123]\d msAudio device\+\d+ ms/,
  );
  const files = new Set([...loaded.filter((path) => /^dist\/(?!host).*\.js$/.test(path)), 'dist/worklet.js']);
  expect([...files].reduce((size, path) => size + gzipSync(readFileSync(path)).length, 0)).toBeLessThan(250_000);
});

it('has controls that follow the mouse under CSS scaling, the keyboard, a double click and the host', async () => {
  const page = await lab.openGui({ style: 'transform:scale(0.5)' });
  const knob = page.getByRole('slider', { name: 'Sensitivity' });
  const { x, y } = await knob.boundingBox();
  await page.mouse.move(x + 10, y + 20);
  await page.mouse.down();
  await page.mouse.move(x + 10, y, { steps: 4 });
  await page.mouse.up();
  await page.keyboard.press('ArrowDown');
  expect((await settingsOf(page)).sensitivity).toBe(74);
  await knob.dblclick();
  expect((await settingsOf(page)).sensitivity).toBe(50);
  await page.evaluate(() =>
    plugin.audioNode.scheduleEvents({ type: 'wam-automation', data: { id: 'sensitivity', value: 20 } }),
  );
  await expect.poll(() => knob.getAttribute('aria-valuetext')).toBe('20 %');
  await click(page, 'Synth', 'switch');
  await click(page, 'Slap');
  expect(await settingsOf(page)).toMatchObject({ synth: 1, shortestNote: 25 });
});

it('learns the gate from two seconds of hum', async () => {
  const page = await lab.openGui({ sounds: { hum: hum(50, 1, 0.003) } });
  await play(page, 'hum', true);
  await click(page, 'Learn');
  await expect.poll(async () => (await settingsOf(page)).gate).toBeCloseTo(-41, -0.7);
});

it('sends to a Web MIDI port, and releases the note there when it is destroyed', async () => {
  const page = await lab.openGui({
    sounds: { riff: render([...RIFF.slice(0, 2), { at: 0.8, pitch: 45, length: 6 }]) },
  });
  await page.evaluate(() => {
    const port = { id: 'a', name: 'Loopback', state: 'connected', send: (bytes) => sent.push(bytes.slice(0, 2)) };
    globalThis.sent = [];
    navigator.requestMIDIAccess = async () => Object.assign(new EventTarget(), { outputs: new Map([['a', port]]) });
  });
  await click(page, 'MIDI');
  await click(page, 'Use Web MIDI');
  await page.getByLabel('Web MIDI port').selectOption('Loopback');
  await play(page, 'riff');
  await page.waitForFunction(() => sent.length === 5);
  expect(await page.evaluate(() => (plugin.audioNode.destroy(), sent))).toEqual(
    pitchesOf(RIFF.slice(0, 3)).flatMap((pitch) => [
      [0x90, pitch],
      [0x80, pitch],
    ]),
  );
});

it('gives a Web MIDI port that comes back its owed note-off and the bend range, and two bytes for aftertouch', async () => {
  const page = await lab.openGui({ sounds: { note: render([{ at: 0.1, pitch: 45, length: 0.6 }]) } });
  await page.evaluate(async () => {
    const port = { id: 'a', name: 'Loopback', state: 'connected' };
    const access = Object.assign(new EventTarget(), { outputs: new Map([['a', port]]) });
    globalThis.sent = [];
    globalThis.plug = (state) => access.dispatchEvent(new Event('statechange', (port.state = state) && {}));
    port.send = (bytes) => sent.push(bytes) && bytes[0] === 0x90 && queueMicrotask(() => plug('disconnected'));
    navigator.requestMIDIAccess = async () => access;
    await plugin.audioNode.setState({
      version: 1,
      midiOutput: 'a',
      settings: { bend: 1, bendRange: 7, levelTarget: 1 },
    });
  });
  await play(page, 'note');
  await expect
    .poll(() => page.evaluate(async () => (await messages()).some(({ bytes }) => bytes[0] === 0x80)))
    .toBe(true);
  expect(await page.evaluate(() => ((sent.length = 0), plug('connected'), sent.splice(0)))).toEqual([
    [0xd0, 0],
    [0x80, 45, 64],
  ]);
  await play(page, 'note');
  await expect.poll(() => page.evaluate(() => sent)).toContainEqual([0xb0, 6, 7]);
});

it('leaves Web MIDI alone in an offline export', async () => {
  const page = await lab.open({ riff });
  const result = await page.evaluate(async () => {
    let requests = 0;
    navigator.requestMIDIAccess = () => new Promise(() => requests++);
    const { audioNode } = await rig.create(new OfflineAudioContext(2, 128, 48_000), pluginUrl, {
      version: 1,
      midiOutput: 'a',
    });
    return { requests, port: (await audioNode.getState()).midiOutput };
  });
  expect(result).toEqual({ requests: 0, port: 'a' });
});

it('warns when the level is sent to a switch', async () => {
  const page = await lab.openGui({ state: { version: 1, settings: { levelTarget: 2, levelController: 64 } } });
  await click(page, 'MIDI');
  expect(await page.getByRole('alert').textContent()).toContain('CC 64 is the sustain switch');
});

it.each([
  ['missing', () => delete Navigator.prototype.requestMIDIAccess, 'has no Web MIDI'],
  [
    'denied',
    () => void (navigator.requestMIDIAccess = () => Promise.reject(new DOMException('no', 'SecurityError'))),
    'was denied',
  ],
])('says so where Web MIDI is %s', async (_, prepare, message) => {
  const page = await lab.openGui();
  await page.evaluate(prepare);
  await click(page, 'MIDI');
  await click(page, 'Use Web MIDI');
  await expect.poll(() => page.getByRole('status').textContent()).toContain(message);
});

it('stops drawing while it is hidden, and goes on tracking', async () => {
  const page = await lab.openGui({ sounds: { riff } });
  await page.evaluate(() => {
    const { reset } = CanvasRenderingContext2D.prototype;
    globalThis.paints = 0;
    CanvasRenderingContext2D.prototype.reset = function () {
      paints++;
      reset.call(this);
    };
  });
  await play(page, 'riff', true);
  await page.waitForFunction(() => paints > 10);
  await page.evaluate(() => void (gui.hidden = true));
  const countsAfter = (notes) =>
    page.evaluate(async (more) => {
      for (const { length } = await messages(); (await messages()).length < length + more;)
        await new Promise((resolve) => setTimeout(resolve, 50));
      return paints;
    }, notes);
  const before = await countsAfter(6);
  expect(await countsAfter(4)).toBe(before);
});

it('says what it could not restore', async () => {
  const page = await lab.openGui({ state: { version: 1, settings: { transpose: 3, gate: 'low' } } });
  expect(await page.getByRole('alert').textContent()).toContain('"settings.gate" must be a number');
});

it('fits 850 × 400, leaks no styles, and passes axe-core on every page', async () => {
  const page = await lab.openGui({ state: JSON.parse(readFileSync('test/fixtures/state-1.json', 'utf8')) });
  lab.site.files.set('/some/path/library.json', '{ "plugins": [] }');
  await page.addScriptTag({ path: 'node_modules/axe-core/axe.min.js' });
  for (const name of ['Bass', 'MIDI', 'Tracker', 'Take', 'Score', 'Setup', 'Chart', 'Synth', 'WAM synth']) {
    await click(page, name);
    await page.getByRole('button', { name, exact: true, pressed: true }).waitFor();
    const faults = await page.evaluate(async () => {
      const { violations } = await axe.run('main', { rules: { 'page-has-heading-one': { enabled: false } } });
      const controls = [...gui.shadowRoot.querySelectorAll('button, select, input:not([hidden]), [role=slider]')];
      const outside = controls.filter(
        (control) => control.getBoundingClientRect().right > 850 || control.getBoundingClientRect().bottom > 400,
      );
      return [
        ...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        ...outside.map(({ outerHTML }) => outerHTML),
        ...controls.filter((control) => !control.closest('[title]')).map(({ outerHTML }) => outerHTML),
      ];
    });
    expect(faults, name).toEqual([]);
  }
  expect(await page.evaluate(() => document.styleSheets.length + document.adoptedStyleSheets.length)).toBe(0);
});
