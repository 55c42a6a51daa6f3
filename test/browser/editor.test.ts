// Editing by ear, the tab, and the repairs of the notation.
import { expect, it } from 'vitest';
import { frequencyOf } from '../../music/pitch';
import { readGuitarPro } from '../../score/files/guitar-pro';
import { readScore, writeScore } from '../../score/files/scores';
import { arrange } from '../../score/piece';
import { minBy, range } from '../../util/arrays';
import { rounded } from '../../util/math';
import { wav } from '../support/audio-files';
import {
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
import { line, perform, repeat } from '../support/scores';
import { amplitudeAt, RATE, render } from '../support/signals';

const lab = useBrowser();
const LINE = [33, 45, 47, 40];
const pieceOf = (bars) =>
  arrange(perform(line(repeat([1], 4 * bars), LINE), { bpm: 120, start: 0 }), {
    bpm: 120,
    downbeat: 0,
    key: 'C',
    title: 'Line',
  });

async function open(name, content, options) {
  const page = await lab.openGui(options);
  await click(page, 'Take');
  await give(page, name, content);
  await page.getByRole('application').focus();
  return page;
}
const openPiece = (piece, options) => open('Line.json', writeScore(piece, 'json'), options);
const summary = (page) => expect.poll(() => page.locator('.summary').textContent());
const middleOf = async (locator) => {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + Math.min(4, width / 2), y + height / 2];
};
async function drag(page, [x, y], up, right = 0) {
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + right, y - up, { steps: 2 });
  await page.mouse.up();
}

/** Keeps the plugin's output from now on. The function that it returns gives that, from the context's time `from`. */
async function record(page) {
  await page.evaluate(async () => {
    const tap = `registerProcessor('tap', class extends AudioWorkletProcessor {
      process([[block]]) { this.port.postMessage([currentFrame, block]); return true; } })`;
    await context.audioWorklet.addModule(URL.createObjectURL(new Blob([tap], { type: 'text/javascript' })));
    const node = new AudioWorkletNode(context, 'tap', { numberOfOutputs: 0 });
    globalThis.blocks = [];
    node.port.onmessage = ({ data }) => blocks.push(data);
    plugin.audioNode.connect(node);
  });
  return async (from, length) => {
    await page.waitForFunction((until) => blocks.at(-1)?.[0] > until * context.sampleRate, from + length);
    const [rate, samples] = await page.evaluate(
      ([start, end]) => [
        context.sampleRate,
        blocks
          .filter(([frame]) => frame >= start * context.sampleRate && frame < end * context.sampleRate)
          .flatMap(([, block]) => [...block]),
      ],
      [from, from + length],
    );
    const level = (pitch) => amplitudeAt(Float32Array.from(samples), frequencyOf(pitch), rate);
    return { samples, level, strongestOf: (pitches) => minBy(pitches, (pitch) => -level(pitch)) };
  };
}
const now = (page) => page.evaluate(() => context.currentTime);

it('sounds a note that is chosen, clicked, dragged or added, and a key of the keyboard, with no MIDI', async () => {
  const page = await openPiece(pieceOf(2), { state: { version: 2, settings: { synthWave: 1 } } });
  const listen = await record(page);
  const expectHeard = async (pitch, act) => {
    await act();
    const { level, strongestOf } = await listen(await now(page), 0.25);
    expect([strongestOf(range(pitch - 5, pitch + 5)), level(pitch) > 0.01]).toEqual([pitch, true]);
  };
  await expectHeard(45, () => press(page, 'ArrowRight', 'ArrowRight'));
  const [x, y] = await middleOf(page.locator('.chosen'));
  const { height: row } = await page.locator('.chosen').boundingBox();
  await expectHeard(40, () => page.mouse.click(x + 100, y + 5 * row));
  await expectHeard(48, () => drag(page, [x, y], 3 * row));
  await expectHeard(43, () => page.mouse.dblclick(x + 30, y + 2 * row));
  await expectHeard(46, async () =>
    page.mouse.click((await middleOf(page.getByRole('img', { name: 'Keyboard' })))[0], y - row),
  );
  expect(await page.evaluate(() => messages())).toEqual([]);
});

it('plays the audio at half speed and the same pitch, in step with the notes, and fades between them', async () => {
  const notes = [
    { at: 0.1, pitch: 33, length: 0.5 },
    { at: 0.6, pitch: 40, length: 0.5 },
  ];
  const page = await open('Two.wav', wav([render(notes)], RATE));
  const listen = await record(page);
  await click(page, 'Listen');
  await page.getByLabel('Speed').selectOption('50%');
  await click(page, 'Audio');
  await click(page, 'Play');
  const onsets = async () =>
    (await page.evaluate(() => messages())).filter(({ bytes }) => bytes[0] >> 4 === 9).map(({ time }) => time);
  await expect.poll(async () => (await onsets()).length).toBe(2);
  const [first, second] = await onsets();
  expect(second - first).toBeCloseTo(1, 1.5);
  const heardAt = async (from) => (await listen(from, 0.3)).strongestOf(range(28, 42));
  expect([await heardAt(second - 0.4), await heardAt(second + 0.1)]).toEqual([33, 40]);

  await page.evaluate(() => rig.set(plugin, { synthLevel: -60 }));
  await click(page, 'Listen');
  await page.getByLabel('Balance').fill('1');
  const { samples } = await listen((await now(page)) + 0.15, 0.1);
  expect(Math.max(...samples)).toBeLessThan(1e-3);
  expect((await stateOf(page)).takeOptions).toMatchObject({ speed: 0.5, balance: 1 });
});

it('plays the low end of the audio alone, and that an octave up', async () => {
  const tones = [45, 88].map((pitch) => (i) => 0.2 * Math.sin((2 * Math.PI * frequencyOf(pitch) * i) / RATE));
  const page = await open('Two.wav', wav([new Float32Array(RATE).map((_, i) => tones[0](i) + tones[1](i))], RATE));
  const listen = await record(page);
  await press(page, 'l', 'Space');
  await click(page, 'Listen');
  await click(page, 'Audio');
  const heard = async () => {
    const { level } = await listen(await now(page), 0.15);
    return [45, 57, 88, 100].filter((pitch) => level(pitch) > 0.03);
  };
  for (const [sound, pitches] of [
    ['As it is', [45, 88]],
    ['Low end', [45]],
    ['Low end, an octave up', [57]],
  ]) {
    await page.getByLabel('Sound', { exact: true }).selectOption({ label: sound });
    await expect.poll(heard, { timeout: 10_000 }).toEqual(pitches);
  }
});

it('puts in a note by a click on its trace, and mends the repeats of a bar as one step', async () => {
  const played = range(0, 11).map((i) => ({ at: 0.1 + 0.5 * i, pitch: LINE[i % 4], length: 0.35 }));
  const page = await open('Riff.wav', wav([render(played)], RATE));
  const { notes } = await pieceIn(page);
  await press(page, 'ArrowRight', 'ArrowRight');
  const [x, y] = await middleOf(page.locator('.chosen'));
  await press(page, 'Delete');
  const isTraceShown = async () => {
    await page.mouse.move(x + 10, y, { steps: 2 });
    return page.locator('.heard').isVisible();
  };
  await expect.poll(isTraceShown, { timeout: 10_000 }).toBe(true);
  await page.mouse.click(x + 10, y);
  const { onset, offset } = notes[1];
  expect((await pieceIn(page)).notes[1]).toMatchObject({
    pitch: 45,
    onset: expect.closeTo(onset, 1.5),
    offset: expect.closeTo(offset, 0.8),
  });

  await press(page, 'Control+z', 'Control+z', 'ArrowRight', 'ArrowRight', 'ArrowUp');
  await click(page, 'Same in 2 repeats');
  expect(await pitchesIn(page)).toEqual([33, 46, 47, 40, 33, 46, 47, 40, 33, 46, 47, 40]);
  await press(page, 'Control+z');
  expect(await pitchesIn(page)).toEqual([33, 46, 47, 40, ...LINE, ...LINE]);
});

it('marks a note that was left out, which the round of doubts adds or dismisses', async () => {
  const played = [0.4, 0.12, 0.4, 0.12].map((length, i) => ({ at: 0.1 + 0.5 * i, pitch: LINE[i], length }));
  const page = await open('Short.wav', wav([render(played)], RATE), {
    state: { version: 3, settings: { shortestNote: 200 } },
  });
  await expect
    .poll(() => page.locator('.summary').textContent(), { timeout: 10_000 })
    .toBe('2 notes, 2 may be missing');
  await press(page, 'd');
  await summary(page).toMatch(/^A2 at 0.6. s may be missing/);
  await click(page, 'Add it');
  await press(page, 'd', 'Delete');
  await summary(page).toBe('3 notes');
  expect(await pitchesIn(page)).toEqual([33, 45, 47]);
});

it('steps through the doubtful notes, and sets velocities by key and in the lane', async () => {
  const piece = pieceOf(2);
  const page = await openPiece({
    ...piece,
    notes: piece.notes.map((note, i) => (i % 4 === 2 ? { ...note, doubtful: true } : note)),
  });
  await press(page, 'd', 'd');
  await summary(page).toMatch(/^B2 at 3.00 s, doubtful/);
  await press(page, 'c', 'Shift+D', '+', '+', '-');
  await summary(page).toMatch(/^B2 at 1.00 s, doubtful.* velocity 95$/);
  const [x] = await middleOf(page.locator('.chosen'));
  const { y, height } = await page.getByRole('application').boundingBox();
  await drag(page, [x - 2 + 50, y + height - 18], -15);
  await expect
    .poll(async () => (await pieceIn(page)).notes.map(({ velocity }) => velocity))
    .toEqual([90, 90, 95, 70, 90, 90, 90, 90]);
  expect((await pieceIn(page)).notes.filter(({ doubtful }) => doubtful)).toHaveLength(1);
});

it('retunes the tab, moves a note to another string, types a fret, and exports it all', async () => {
  const page = await openPiece(pieceOf(1));
  await setUp(page, 'Notation');
  await page.getByLabel('Tuning').selectOption('Half a step down');
  await page.getByLabel('Strings').fill('DADG');
  await press(page, 'Enter');
  expect(await page.getByLabel('Tuning').inputValue()).toBe('drop-d');
  await click(page, 'Score');
  await page.getByLabel('Show').selectOption('Tab');
  await page.getByRole('application', { name: /Score/ }).focus();
  await press(page, 'ArrowRight', 'ArrowRight', 'Alt+ArrowDown');
  await summary(page).toContain('D string fret 7 (chosen)');
  const { height } = await page.locator('.chosen').boundingBox();
  await drag(page, await middleOf(page.locator('.chosen')), -height);
  await summary(page).toContain('A string fret 12 (chosen)');
  await press(page, '1', '4');
  await summary(page).toMatch(/^B2 .* A string fret 14 /);
  await press(page, 'Control+z');
  expect(await pitchesIn(page)).toEqual(LINE);

  expect((await exportAs(page, 'Tab')).bytes.toString()).toMatch(/tuned D A D G[^]*\nA\|-0-+12-+14-/);
  const { name, bytes } = await exportAs(page, 'Guitar Pro');
  expect([name, (await readGuitarPro(bytes)).parts[0]]).toMatchObject(['Line.gp', { strings: [26, 33, 38, 43] }]);
  await give(page, name, bytes, 'Compare file');
  expect(await page.getByLabel('Comparison').textContent()).toBe('4 right 0 wrong 0 missing 0 extra');
});

it('mends the tempo and the bar lines with a click, changes signatures from a bar, and undoes each', async () => {
  const page = await openPiece(pieceOf(4));
  const before = await pieceIn(page);
  await setUp(page, 'Notation');
  await click(page, '÷2');
  await click(page, 'Bar lines a beat later');
  await page.getByLabel('Swing', { exact: true }).selectOption('8ths');
  await page.getByRole('application').focus();
  await press(page, 'Control+a', 'ArrowRight');
  await click(page, 'From bar 2', 'switch');
  await page.getByLabel('Key', { exact: true }).selectOption('E major');
  await page.getByLabel('Time', { exact: true }).fill('3/4');
  await press(page, 'Enter');
  const { tempo, ...file } = readScore((await exportAs(page, 'MusicXML')).bytes);
  expect([await pieceIn(page), file]).toMatchObject(
    repeat(
      [
        {
          swing: { unit: '1/8' },
          meterChanges: [{ bar: 1, meter: { beats: 3 } }],
          keyChanges: [{ bar: 1, key: { fifths: 4 } }],
        },
      ],
      2,
    ),
  );
  expect(tempo).toEqual([{ time: 0, position: -1, bpm: 60 }]);
  await click(page, 'Score');
  await page.getByRole('application', { name: /Score/ }).press('Home');
  await expect
    .poll(() => page.locator('.bars text').allTextContents())
    .toEqual(expect.arrayContaining(['Swing', '= 60']));
  for (let step = 0; step < 5; step++) await click(page, 'Undo');
  expect(await pieceIn(page)).toEqual(before);
});

it('wraps the score in a large window, where it follows the playhead and edits in any line', async () => {
  const page = await openPiece(pieceOf(40), { style: 'height:680px' });
  await click(page, 'Score');
  const scroller = page.getByRole('application', { name: /Score/ });
  await scroller.focus();
  const tops = await page.locator('.bars > div').evaluateAll((bars) => bars.map(({ style }) => style.top));
  expect([tops.length > 9, new Set(tops).size > 2]).toEqual([true, true]);
  await press(page, ...repeat(['ArrowRight'], 34));
  const [note, frame] = [page.locator('.chosen').first(), await scroller.boundingBox()];
  expect((await note.boundingBox()).y).toBeGreaterThan(frame.y + frame.height / 4);
  await drag(page, await middleOf(note), (await note.boundingBox()).height);
  expect((await pitchesIn(page)).slice(32, 36)).toEqual([33, 48, 47, 40]);

  await page.mouse.click(frame.x + frame.width - 40, frame.y + 8);
  await press(page, 'Space');
  await expect.poll(() => scroller.evaluate(({ scrollTop }) => scrollTop)).toBeGreaterThan(100);
  expect((await page.locator('.playhead').boundingBox()).y).toBeCloseTo(frame.y, -1);
});

const timesIn = async (page) =>
  (await pieceIn(page)).notes.map(({ onset, offset }) => [onset, offset].map((time) => rounded(time, 2)));

it('is corrected by the mouse alone: a right click, a trimmed start, and a line drawn through the velocities', async () => {
  const piece = pieceOf(1);
  const page = await openPiece({ ...piece, notes: piece.notes.with(0, { ...piece.notes[0], doubtful: true }) });
  await click(page, 'Next doubtful');
  await click(page, 'Confirm');
  await summary(page).not.toContain('doubtful');
  const { x, y, height } = await page.locator('.chosen').boundingBox();
  const middle = y + height / 2;
  const rightClick = async (time, ...items) => {
    await page.mouse.click(x + 100 * time, middle, { button: 'right' });
    for (const name of items) await click(page, name, 'menuitem');
  };
  await rightClick(0.2, 'Copy');
  await rightClick(3.02, 'Paste at the cursor');
  await rightClick(0.2, 'Split and merge', 'Split into eighths');
  await drag(page, [x + 301, middle], 0, 25);
  expect(await timesIn(page)).toEqual([
    [0, 0.25],
    [0.25, 0.46],
    [0.5, 0.96],
    [1, 1.46],
    [1.5, 1.96],
    [3.25, 3.46],
  ]);

  const frame = await page.getByRole('application').boundingBox();
  await drag(page, [x + 40, frame.y + frame.height - 14], 30, 120);
  const velocities = (await pieceIn(page)).notes.map(({ velocity }) => velocity);
  // A full stem is 36 pixels high, and these are the line's heights at the three stems that it crosses.
  expect(velocities).toEqual([90, 90, ...[6.5, 19, 31.5].map((pixels) => Math.round((127 * pixels) / 36)), 90]);
});

it('is corrected by the keys alone: the menu, Quantise with a strength, and a duplicate', async () => {
  const piece = pieceOf(1);
  const late = piece.notes.map((note, i) => (i % 2 ? { ...note, onset: note.onset + 0.04 } : note));
  const page = await openPiece({ ...piece, notes: late });
  await press(page, 'ContextMenu', 'ArrowRight', 'Enter', ...repeat(['ArrowLeft'], 10), 'Enter');
  await press(page, 'Control+a', 'Control+d', 'Shift+V', 'Home', ...repeat(['ArrowRight'], 10), 'Enter');
  expect((await pieceIn(page)).notes.map(({ onset, velocity }) => [rounded(onset, 2), velocity])).toEqual([
    ...[0, 0.52, 1, 1.52].map((onset) => [onset, 90]),
    ...[2, 2.52, 3, 3.52].map((onset) => [onset, 45]),
  ]);
});

it('gives the notes 70% of the height, covers none with a notice, and keeps its place when the view changes', async () => {
  const page = await openPiece(pieceOf(40));
  const notes = page.getByRole('application');
  await press(page, ...repeat(['ArrowRight'], 60));
  expect((await notes.boundingBox()).height).toBeGreaterThanOrEqual(280);
  await click(page, 'Score');
  await page.locator('.bars svg').first().waitFor();
  const { x } = await page.locator('.chosen').first().boundingBox();
  expect([x > 0, x < 850]).toEqual([true, true]);
  await page.mouse.move(400, 200);
  await page.mouse.wheel(3000, 0);
  await page.locator('.chosen').first().waitFor({ state: 'detached' });
  const scrolled = () => notes.evaluate(({ scrollLeft }) => scrollLeft);
  const before = await scrolled();
  await click(page, 'Live');
  await click(page, 'Take');
  await page.getByRole('application', { name: /Score/ }).focus();
  expect(await scrolled()).toBe(before);
  await summary(page).toMatch(/^E2 at 29.50 s/);

  await press(page, 'd');
  const [frame, notice] = [await notes.boundingBox(), await page.getByRole('alert').boundingBox()];
  expect(frame.y + frame.height).toBeLessThanOrEqual(notice.y);
});

it('types chords and a section on the score, folds its repeats, and saves that as a PDF', async () => {
  const page = await openPiece(pieceOf(4));
  await click(page, 'Score');
  await page.getByRole('application', { name: /Score/ }).press('k');
  await page.keyboard.type('<b>m7');
  await press(page, 'Enter', 'Shift+T');
  await page.keyboard.type('Припев');
  await press(page, 'Tab', 'Escape');
  await setUp(page, 'Chart');
  await click(page, 'Repeat signs', 'switch');
  await expect
    .poll(() => page.locator('.bars text').allTextContents())
    .toEqual(expect.arrayContaining(['<b>m7', 'Припев', '4×']));
  expect(await page.locator('.bars > div').count()).toBe(1);
  expect((await pieceIn(page)).texts.map(({ time, kind }) => [time, kind])).toEqual([
    [0, 'section'],
    [0, 'chord'],
  ]);

  await click(page, 'Export');
  await page.getByLabel('Paper').selectOption('A4');
  const { name, bytes } = await download(page, 'PDF');
  expect(name).toBe('Line.pdf');
  const file = bytes.toString('latin1');
  expect(file.match(/^%PDF|\/MediaBox .*/gm)).toEqual(['%PDF', '/MediaBox [0 0 595.28 841.89]']);
  expect(new Set(file.match(/(?<=\/FontName \/\w+\+)\w+/g))).toEqual(new Set(['Bravura', 'Academico']));
});
