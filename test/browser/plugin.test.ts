// The built plugin in a bare host, without its GUI.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { PARAMETER_IDS } from '../../music/parameters';
import { PLAIN_VOICE } from '../../music/sound-parameters';
import { readState } from '../../plugin/state';
import { fixture } from '../support/audio-files';
import { struck, useBrowser } from '../support/browser';
import { pitchesOf, render, RIFF } from '../support/signals';
import { anonymous } from '../support/takes';
import { stuckNotes } from '../support/tracking';

const lab = useBrowser({ flags: ['--js-flags=--expose-gc'] });
const riff = render(RIFF);
const long = render([{ at: 0.1, pitch: 40, length: 1.2 }]);

/** Renders the long note, and runs `action` on `{ plugin, node, source }` in the middle of it. */
async function interrupt(action) {
  const page = await lab.open({ long });
  return page.evaluate(async (code) => {
    const buffer = await rig.fetchBuffer('/long', 48_000);
    const context = new OfflineAudioContext(2, buffer.length, 48_000);
    const { plugin, messages } = await rig.listenTo(await rig.create(context, pluginUrl));
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(plugin.audioNode).connect(context.destination);
    source.start();
    void context.suspend(0.5).then(async () => {
      await (0, eval)(code)({ plugin, node: plugin.audioNode, source });
      await new Promise((resolve) => setTimeout(resolve, 100));
      await context.resume();
    });
    await context.startRendering();
    return messages();
  }, action.toString());
}

it('describes itself, beside index.js and in the module alike', async () => {
  const page = await lab.open();
  const { descriptor, ids } = await page.evaluate(async () => {
    const plugin = await rig.create(new OfflineAudioContext(2, 128, 48_000), pluginUrl);
    return { descriptor: plugin.descriptor, ids: Object.keys(await plugin.audioNode.getParameterInfo()) };
  });
  expect(descriptor).toEqual(JSON.parse(readFileSync('dist/descriptor.json', 'utf8')));
  expect(Object.keys(descriptor).filter((key) => key.startsWith('has'))).toHaveLength(12);
  expect(ids).toEqual(PARAMETER_IDS);
});

it('sends the notes in order, stamped within the block that sends them', async () => {
  const page = await lab.open({ riff });
  const messages = await page.evaluate(() => rig.render({ pluginUrl, audioUrl: '/riff', rate: 48_000, settings: {} }));
  expect(struck(messages)).toEqual(pitchesOf(RIFF));
  expect(messages.map(({ time, stamp }) => Math.round(48_000 * (time - stamp)))).toEqual(messages.map(() => 128));
});

it('passes both sides untouched, and survives a receiver that throws', async () => {
  const page = await lab.open({ riff });
  const { altered, messages } = await page.evaluate(async () => {
    const samples = (await rig.fetchBuffer('/riff', 48_000)).getChannelData(0);
    const context = new OfflineAudioContext(2, samples.length, 48_000);
    const buffer = context.createBuffer(2, samples.length, 48_000);
    [samples, samples.map((sample) => -0.3 * sample)].forEach((side, i) => buffer.copyToChannel(side, i));
    const slot = await rig.listenTo(await rig.create(context, pluginUrl));
    await rig.listenTo(slot.plugin, true);
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(slot.plugin.audioNode).connect(context.destination);
    source.start();
    const output = await context.startRendering();
    return {
      messages: await slot.messages(),
      altered: [0, 1]
        .map((side) => buffer.getChannelData(side))
        .map((side, i) => output.getChannelData(i).filter((sample, at) => sample !== side[at]).length),
    };
  });
  expect(altered).toEqual([0, 0]);
  expect(struck(messages)).toEqual(pitchesOf(RIFF));
});

it('follows automation at its time, and takes values that are normalised, wild or not numbers', async () => {
  const page = await lab.open({ riff });
  const { messages, settings } = await page.evaluate(async () => {
    const buffer = await rig.fetchBuffer('/riff', 48_000);
    const context = new OfflineAudioContext(2, buffer.length, 48_000);
    const { plugin, messages: ask } = await rig.listenTo(await rig.create(context, pluginUrl));
    const automate = (time, id, value, normalized) => ({
      type: 'wam-automation',
      time,
      data: { id, value, normalized },
    });
    plugin.audioNode.scheduleEvents(
      automate(1.08, 'transpose', 1, true),
      automate(0.1, 'gate', NaN),
      automate(0.2, 'cutoff', 1e9),
    );
    await plugin.audioNode.getCompensationDelay();
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(plugin.audioNode);
    source.start();
    await context.startRendering();
    return {
      messages: await ask(),
      ...(await plugin.audioNode.getParameterValues().then(() => plugin.audioNode.getState())),
    };
  });
  expect(struck(messages)).toEqual(pitchesOf(RIFF).map((pitch, i) => pitch + (i < 3 ? 0 : 36)));
  expect(settings).toMatchObject({ transpose: 36, gate: -66, cutoff: 8000 });
});

it.each([64, 256, 512])('tracks, and acts on events at their time, in blocks of %i frames', async (renderSizeHint) => {
  const page = await lab.open({ riff });
  const { messages, size } = await page.evaluate(async (hint) => {
    const buffer = await rig.fetchBuffer('/riff', 48_000);
    const context = new OfflineAudioContext({
      numberOfChannels: 2,
      length: buffer.length,
      sampleRate: 48_000,
      renderSizeHint: hint,
    });
    const { plugin, messages: ask } = await rig.listenTo(await rig.create(context, pluginUrl));
    const data = { id: 'transpose', value: 12, normalized: false };
    plugin.audioNode.scheduleEvents(
      ...Array.from({ length: 300 }, (_, i) => ({ type: 'wam-automation', time: 1.08 + i / 333, data })),
    );
    await plugin.audioNode.getCompensationDelay();
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(plugin.audioNode);
    source.start();
    await context.startRendering();
    return { messages: await ask(), size: context.renderQuantumSize };
  }, renderSizeHint);
  expect(size).toBe(renderSizeHint);
  expect(struck(messages)).toEqual(pitchesOf(RIFF).map((pitch, i) => pitch + (i < 3 ? 0 : 12)));
});

it('tracks a bass on the seventh of eight channels, and sends aftertouch in three bytes', async () => {
  const page = await lab.open({ riff });
  const messages = await page.evaluate(async () => {
    const buffer = await rig.fetchBuffer('/riff', 48_000);
    const context = new OfflineAudioContext(2, buffer.length, 48_000);
    const slot = await rig.listenTo(await rig.create(context, pluginUrl, { version: 1, settings: { levelTarget: 1 } }));
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(new ChannelMergerNode(context, { numberOfInputs: 8 }), 0, 6).connect(slot.plugin.audioNode);
    source.start();
    await context.startRendering();
    return slot.messages();
  });
  expect(struck(messages)).toEqual(pitchesOf(RIFF));
  expect(new Set(messages.map(({ bytes }) => `${bytes[0]} ${bytes.length}`))).toEqual(
    new Set(['144 3', '128 3', '208 3']),
  );
});

it('passes on MIDI from upstream, and ends such a note if it is destroyed first', async () => {
  const messages = await interrupt(async ({ node }) => {
    const midi = (time, ...bytes) => ({ type: 'wam-midi', time, data: { bytes } });
    node.scheduleEvents(midi(0.55, 0x93, 70, 5), midi(0.56, 0xb3, 1, 9));
    void node.context.suspend(0.6).then(async () => {
      node.destroy();
      await new Promise((resolve) => setTimeout(resolve, 100));
      await node.context.resume();
    });
  });
  expect(messages.filter(({ bytes }) => bytes[0] & 15).map(({ stamp, bytes }) => [stamp, ...bytes])).toEqual([
    [0.55, 0x93, 70, 5],
    [0.56, 0xb3, 1, 9],
    [expect.closeTo(0.6, 2), 0x83, 70, 64],
  ]);
});

it('applies the state that createAudioNode is given', async () => {
  const page = await lab.open();
  const { settings } = await page.evaluate(async () => {
    const context = new OfflineAudioContext(2, 128, 48_000);
    const plugin = new (await (0, eval)('import(pluginUrl)')).default(await rig.groupOf(context), context);
    return (await plugin.createAudioNode({ version: 1, settings: { transpose: 12 } })).getState();
  });
  expect(settings.transpose).toBe(12);
});

it('runs as sixteen instances, each with its own state', async () => {
  const page = await lab.open({ riff });
  const results = await page.evaluate(async () => {
    const buffer = await rig.fetchBuffer('/riff', 48_000);
    const context = new OfflineAudioContext(2, buffer.length, 48_000);
    const source = new AudioBufferSourceNode(context, { buffer });
    const create = (transpose) =>
      rig
        .create(context, `${pluginUrl}?copy=${transpose % 2}`, { version: 1, settings: { transpose } })
        .then((plugin) => rig.listenTo(plugin));
    const slots = await Promise.all(Array.from({ length: 16 }, (_, i) => create(i)));
    for (const { plugin } of slots) source.connect(plugin.audioNode);
    source.start();
    await context.startRendering();
    return Promise.all(slots.map(({ messages }) => messages()));
  });
  expect(results.map(struck)).toEqual(results.map((_, i) => pitchesOf(RIFF).map((pitch) => pitch + i)));
});

it('tracks where the page forbids WebAssembly', async () => {
  lab.host.files.set('/riff', new Uint8Array(riff.buffer));
  lab.host.files.set(
    '/strict.html',
    `<meta http-equiv="Content-Security-Policy" content="script-src 'self' blob: ${lab.site.origin}"><link rel="icon" href="data:,"><script type="module" src="/strict.js"></script>`,
  );
  lab.host.files.set(
    '/strict.js',
    `import { render } from '/rig.js'; window.result = render({ pluginUrl: '${lab.dist}/index.js', audioUrl: '/riff', rate: 48000, settings: {} });`,
  );
  const page = await lab.visit(`${lab.host.origin}/strict.html`);
  expect(struck(await page.evaluate('window.result'))).toEqual(pitchesOf(RIFF));
});

describe('a sounding note is released', () => {
  it.each([
    ['its input is disconnected', ({ source }) => source.disconnect()],
    ['the node is destroyed', ({ node }) => node.destroy()],
    ['its receiver is disconnected', ({ node }) => node.disconnectEvents()],
    ['state is restored', ({ node }) => node.setState({ version: 1, settings: { transpose: 5 } })],
    ['the channel changes', ({ plugin }) => rig.set(plugin, { channel: 4 })],
    [
      'the transport stops',
      ({ node }) =>
        node.scheduleEvents(
          ...[true, false].map((playing, i) => ({
            type: 'wam-transport',
            time: 0.51 + i / 100,
            data: { playing, tempo: 120 },
          })),
        ),
    ],
  ])('at once when %s', async (_, action) => {
    const messages = await interrupt(action);
    expect(struck(messages)).toEqual([40]);
    expect(stuckNotes(messages)).toEqual([]);
    expect(messages.at(-1).time).toBeLessThan(0.6);
  });

  it('in its own time when the host disconnects the output', async () => {
    const messages = await interrupt(({ node }) => node.disconnect());
    expect(messages.map(({ time }) => time)).toEqual([expect.closeTo(0.12, 1), expect.closeTo(1.31, 1)]);
  });

  it('when the context is suspended', async () => {
    const page = await lab.open({ long });
    await page.evaluate(async () => {
      const context = new AudioContext();
      const { plugin, messages } = await rig.listenTo(await rig.create(context, pluginUrl));
      plugin.audioNode.addEventListener('wam-midi', () => context.suspend(), { once: true });
      const source = new AudioBufferSourceNode(context, { buffer: await rig.fetchBuffer('/long', 48_000) });
      source.connect(plugin.audioNode);
      source.start();
      Object.assign(globalThis, { context, messages });
    });
    await expect
      .poll(() => page.evaluate(async () => [context.state, ...(await messages()).map(({ bytes }) => bytes[0])]))
      .toEqual(['suspended', 0x90, 0x80]);
  });
});

it('restores a saved state whole, and answers whatever it is given, even when destroyed', async () => {
  const saved = JSON.parse(readFileSync('test/fixtures/state-2.json', 'utf8'));
  const page = await lab.open();
  const { state, transpose } = await page.evaluate(async (initial) => {
    const { audioNode: node } = await rig.create(new OfflineAudioContext(2, 128, 48_000), pluginUrl, initial);
    for (const junk of [undefined, null, 'text', 7, [], { settings: 3, take: {} }]) await node.setState(junk);
    const result = { state: await node.getState(), ...(await node.getParameterValues(false, 'transpose')) };
    node.destroy();
    await Promise.all([
      node.setState(initial),
      node.getState(),
      node.getParameterValues(),
      node.setParameterValues({}),
      node.getParameterInfo(),
      node.getCompensationDelay(),
    ]);
    return result;
  }, saved);
  // What the example does not hold keeps its default.
  const whole = {
    ...saved,
    settings: {
      ...saved.settings,
      deadNotes: 0,
      bendsSlurs: 0,
      follow: 0,
      followOffset: 0,
      ...PLAIN_VOICE,
      followTrim: 0,
      dryHighPass: 20,
    },
    takeOptions: { ...saved.takeOptions, hostFirstBar: null, mix: false, balance: 0.5, speed: 1, staves: 'both' },
    learnedBass: null,
  };
  expect(anonymous(readState(state))).toEqual(anonymous(readState(whole)));
  expect(transpose.value).toBe(12);
});

it('leaves no node, GUI, timer or listener behind after a hundred rounds', async () => {
  const page = await lab.open();
  await page.evaluate(async () => {
    const context = (globalThis.context = new AudioContext({ latencyHint: 'playback' }));
    globalThis.watched = [];
    for (let round = 0; round < 100; round++) {
      const plugin = await rig.create(context, pluginUrl);
      const gui = document.body.appendChild(await plugin.createGui());
      await new Promise(requestAnimationFrame);
      plugin.audioNode.destroy();
      plugin.destroyGui(gui);
      gui.remove();
      watched.push(...[plugin, plugin.audioNode, gui].map((each) => new WeakRef(each)));
    }
  });
  // A timer or a listener that was left would keep its instance alive. The engine itself may hold on to the last one or two.
  const survivors = () =>
    page.evaluate(() =>
      gc({ type: 'major', execution: 'async' }).then(() => watched.filter((each) => each.deref()).length),
    );
  await expect.poll(survivors).toBeLessThanOrEqual(6);
});

it('offers the library to a page, where the browser decodes AAC', async () => {
  const page = await lab.open();
  const names = ['riff.mp3', 'riff.m4a', 'riff.aac', 'riff.mkv', 'riff.webm', 'riff.ogg', 'late.mp4', 'damaged.m4a'];
  for (const name of names)
    lab.host.files.set(`/${name}`, name === 'damaged.m4a' ? fixture('riff.m4a').fill(0x5a, 6000, 6600) : fixture(name));
  const results = await page.evaluate(`import('${lab.dist}/library.js').then(({ readAudio, transcribe }) =>
    Promise.all(${JSON.stringify(names)}.map(async (name) => transcribe(await readAudio(await (await fetch('/' + name)).blob())))))`);
  const playedFrom = (start) => RIFF.map(({ at, pitch }) => ({ pitch, onset: expect.closeTo(start + at, 1.8) }));
  const { notes, warnings } = results.pop();
  expect(results).toMatchObject(
    results.map((_, i) => ({ notes: playedFrom(names[i] === 'late.mp4' ? 1 : 0), warnings: [] })),
  );
  expect([notes.at(-1), warnings]).toMatchObject([playedFrom(0).at(-1), [expect.stringContaining('damaged')]]);
});
