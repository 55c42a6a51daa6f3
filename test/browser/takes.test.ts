// The take editor, as a producer uses it.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { pitchedNotes } from '../../music/note';
import { marksOf } from '../../music/techniques';
import { readAudio } from '../../processor/audio-files/read-audio';
import { concatenate } from '../../processor/dsp/resampler';
import { transcribe } from '../../processor/take/transcribe';
import { readScore } from '../../score/files/scores';
import { fixture, wav } from '../support/audio-files';
import {
  choose,
  click,
  download,
  exportAs,
  give,
  pieceIn,
  pitchesIn,
  press,
  setUp,
  stateOf,
  struck,
  useBrowser,
} from '../support/browser';
import { musicXml, xmlNote } from '../support/scores';
import { pitchesOf, RATE, render, renderPartials, RIFF } from '../support/signals';
import { song, SONG_LINE } from '../support/song';
import { stuckNotes } from '../support/tracking';

const folder = mkdtempSync(join(tmpdir(), 'lowdown-'));
const riff = render(RIFF);
const PITCHES = pitchesOf(RIFF);
writeFileSync(join(folder, 'microphone.wav'), wav([concatenate([new Float32Array(RATE / 2), riff])], RATE));
const lab = useBrowser({ microphone: () => `${join(folder, 'microphone.wav')}%noloop` });
afterAll(() => rmSync(folder, { recursive: true }));

async function openTakeView(options) {
  const page = await lab.openGui(options);
  await click(page, 'Take');
  return page;
}

async function openRiff(options) {
  const page = await openTakeView(options);
  await give(page, 'Riff.wav', wav([riff], RATE));
  await page.getByRole('application').focus();
  return page;
}

it('marks techniques from the keyboard, draws them in the score, and keeps them in the state', async () => {
  const page = await openRiff();
  await press(
    page,
    'ArrowRight',
    'x',
    'ArrowRight',
    'v',
    'ArrowRight',
    'ArrowRight',
    'h',
    'ArrowRight',
    'g',
    'b',
    'Shift+B',
  );
  await expect.poll(() => page.locator('.summary').textContent()).toMatch(/^E2 .*, slide, bend \+1 and release, /);
  await choose(page, 'Edit', 'Technique', 'Slide from the note before');
  await choose(page, 'Edit', 'Technique', 'Slide off');
  const all = (await pieceIn(page)).notes;
  const notes = pitchedNotes(all);
  expect(all.filter(({ dead }) => dead)).toMatchObject([{ pitch: 33, dead: true }]);
  expect(notes.map(marksOf)).toEqual([
    { vibrato: true },
    {},
    { technique: 'pull' },
    { bend: 1, bendRelease: true, slideOff: 'down' },
    {},
  ]);
  await click(page, 'Score');
  await page.locator('.bars svg').first().waitFor();
  expect(await page.locator('.bars text').allTextContents()).toEqual(expect.arrayContaining(['P', '½']));
});

it('says that a file sounds like a song, and loads the weights for a mix only to find its bass', async () => {
  const page = await openTakeView();
  const fetched = [];
  page.on('request', (request) => request.url().includes('mix.weights') && fetched.push(request.url()));
  await give(page, 'Song.wav', wav([song(SONG_LINE)], 12_000));
  await page.getByText('This sounds like a whole song').waitFor();
  expect(fetched).toEqual([]);
  // The first try waits for its weights until it is cancelled, which must switch Mix off again.
  const asked = new Promise((resolve) => page.route(/mix\.weights/, resolve, { times: 1 }));
  await click(page, 'Find the bass in it');
  await asked;
  await click(page, 'Cancel');
  await page.getByText('This sounds like a whole song').waitFor();
  expect((await stateOf(page)).takeOptions.mix).toBe(false);
  fetched.splice(0);
  await click(page, 'Find the bass in it');
  await expect.poll(() => pitchesIn(page), { timeout: 20_000 }).toEqual(pitchesOf(SONG_LINE));
  expect(fetched).toHaveLength(1);
  expect((await stateOf(page)).takeOptions.mix).toBe(true);
  expect(await page.getByText('This sounds like a whole song').count()).toBe(0);
});

it('records from the microphone with its GUI closed, has two notes fixed, and exports the clip', async () => {
  const page = await openTakeView({ state: { version: 1, takeOptions: { bpm: 240 } } });
  await click(page, 'Record');
  await page.getByText('Recording 0:00').waitFor();
  await page.evaluate(async () => {
    const root = gui.parentNode;
    plugin.destroyGui(gui);
    const mediaStream = await navigator.mediaDevices.getUserMedia({
      audio: { echoCancellation: false, noiseSuppression: false, autoGainControl: false },
    });
    (globalThis.input = new MediaStreamAudioSourceNode(context, { mediaStream })).connect(plugin.audioNode);
    for (const until = context.currentTime + 3.2; context.currentTime < until;)
      await new Promise((resolve) => setTimeout(resolve, 100));
    root.replaceChildren(await plugin.createGui());
  });
  await click(page, 'Stop recording');
  await page.getByRole('application').focus();
  // A busy machine can drop some of a real-time input, so the notes are taken as they came.
  const { notes, tempo } = await pieceIn(page);
  const [first, second, ...rest] = pitchesOf(notes);
  expect(pitchesOf(notes)).toEqual(expect.arrayContaining([33, 45, 43, 40, 28]));
  expect(tempo).toEqual([{ time: 0, position: 0, bpm: 240 }]);

  await press(page, 'ArrowRight', 'ArrowUp', 'ArrowRight', 'Shift+ArrowUp');
  await setUp(page, 'Notation');
  await page.getByLabel('Title').fill('<b>"A/B"</b> 低');
  await press(page, 'Enter');
  for (const [button, extension] of [
    ['MIDI file', 'mid'],
    ['MusicXML', 'musicxml'],
  ]) {
    const { name, bytes } = await exportAs(page, button);
    const { title, parts } = readScore(bytes);
    expect([name, title]).toEqual([`_b__A_B___b_ 低.${extension}`, '<b>"A/B"</b> 低']);
    expect(pitchesOf(parts[0].notes)).toEqual([first + 1, second + 12, ...rest]);
  }
  expect(pitchesOf((await transcribe(await readAudio((await exportAs(page, 'WAV')).bytes))).notes)).toEqual(
    pitchesOf(notes),
  );
  const dragged = await page.getByRole('button', { name: 'MIDI', exact: true }).evaluate((button) => {
    const dataTransfer = new DataTransfer();
    button.dispatchEvent(new DragEvent('dragstart', { dataTransfer }));
    return [dataTransfer.getData('DownloadURL'), dataTransfer.files.length];
  });
  expect(dragged).toEqual([expect.stringMatching(/^audio\/midi:.*\.mid:blob:/), 1]);
});

it('records while the host plays, at its tempo and in its metre', async () => {
  const page = await openTakeView({ sounds: { riff } });
  const transport = (playing, time) => ({
    type: 'wam-transport',
    time,
    data: { playing, tempo: 90, timeSigNumerator: 3, timeSigDenominator: 4, currentBar: 0, currentBarStarted: time },
  });
  await page.evaluate((event) => plugin.audioNode.scheduleEvents(event), transport(false, 0));
  await setUp(page, 'Recording');
  await page.getByText('Follow host (90 bpm)').waitFor();
  await click(page, 'Record');
  await page.getByText('Waiting for the host').waitFor();
  const start = await page.evaluate(async () => {
    const source = new AudioBufferSourceNode(context, { buffer: await rig.fetchBuffer('/riff', 48_000) });
    const time = context.currentTime + 1;
    source.connect(plugin.audioNode);
    source.start(time);
    return time;
  });
  await page.evaluate(
    (events) => plugin.audioNode.scheduleEvents(...events),
    [transport(true, start), transport(false, start + 2.2)],
  );
  await expect.poll(() => pitchesIn(page)).toEqual(PITCHES);
  expect(await pieceIn(page)).toMatchObject({
    tempo: [{ time: 0, bpm: 90 }],
    meter: { beats: 3 },
    notes: RIFF.map(({ at }) => ({ onset: expect.closeTo(at, 2) })),
  });
});

describe.each(['Roll', 'Score'])('the %s', (view) => {
  async function show() {
    const page = await openRiff({ style: 'transform:scale(1.1)', deviceScaleFactor: 2 });
    await click(page, view);
    await page.getByRole('application', { name: view === 'Roll' ? /Piano roll/ : /Score/ }).focus();
    return page;
  }

  it('is edited with the keyboard, with undo and redo', async () => {
    const page = await show();
    await press(page, 'ArrowRight', 'Delete', 'ArrowRight', 'ArrowRight', 's');
    expect(await pitchesIn(page)).toEqual([33, 45, 45, 43, 40, 28]);
    await press(page, 'Shift+ArrowRight', 'm', 'ArrowDown');
    expect(await pitchesIn(page)).toEqual([33, 42, 40, 28]);
    await press(page, 'Control+ArrowLeft', 'Control+Shift+ArrowRight');
    expect((await pieceIn(page)).notes[1]).toMatchObject({
      onset: expect.closeTo(0.65, 1),
      offset: expect.closeTo(1.35, 1),
    });
    await press(page, ...Array(6).fill('Control+z'));
    expect(await pitchesIn(page)).toEqual(PITCHES);
    await press(page, 'Control+Shift+z', 'n');
    expect(await pitchesIn(page)).toHaveLength(6);
  });

  it('is edited with the mouse', async () => {
    const page = await show();
    const dragBy = async (from, dx, dy) => {
      await page.mouse.move(from.x, from.y);
      await page.mouse.down();
      await page.mouse.move(from.x + dx, from.y + dy, { steps: 3 });
      await page.mouse.up();
    };
    const grip = async (share) => {
      const { x, y, width, height } = await page.locator('.chosen').first().boundingBox();
      return { x: x + share * width, y: y + height / 2, width, height };
    };
    const last = async () => (await pieceIn(page)).notes.at(-1);
    await press(page, 'Control+a', 'ArrowRight');
    const { onset, offset } = await last();
    const { width, height } = await grip(0.3);
    // A note's box is one row high in the roll, and three semitones in the score. A drag snaps to sixteenths of 0.15 s.
    const [pixelsPerSecond, pixelsPerSemitone] = [width / (offset - onset), view === 'Roll' ? height : height / 3];
    await dragBy(await grip(0.3), 0, -4 * pixelsPerSemitone);
    expect(await last()).toMatchObject({ pitch: 32, onset, offset });
    await dragBy(await grip(0.95), (onset + 0.45 - offset) * pixelsPerSecond, 0);
    expect(await last()).toMatchObject({ onset, offset: expect.closeTo(onset + 0.45, 1) });
    await dragBy(await grip(0.3), 0.15 * pixelsPerSecond, 0);
    expect(await last()).toMatchObject({
      onset: expect.closeTo(onset + 0.15, 1),
      offset: expect.closeTo(onset + 0.6, 1),
    });
    const moved = await grip(0.3);
    await page.mouse.dblclick(moved.x - 35, moved.y - 62);
    expect(await pitchesIn(page)).toHaveLength(7);
    await dragBy({ x: 58, y: 122 }, 750, 200);
    await page.getByText('7 of 7 notes').waitFor();
  });
});

it('keeps edits when a setting has it transcribed again, and returns with the project', async () => {
  const page = await openRiff();
  await press(page, 'ArrowRight', 'Shift+ArrowUp');
  await page.evaluate(() => rig.set(plugin, { sensitivity: 0 }));
  await expect.poll(async () => (await pieceIn(page)).notes[1].velocity).toBe(100);
  expect(await pitchesIn(page)).toEqual(PITCHES.with(0, 45));

  const reopened = await openTakeView({ state: await stateOf(page) });
  expect(await pitchesIn(reopened)).toEqual(PITCHES.with(0, 45));
  await give(reopened, 'other.xml', musicXml({ Flute: [xmlNote('C6')], Bass: [xmlNote('C2')] }));
  await click(reopened, 'Bass');
  await expect.poll(() => pitchesIn(reopened)).toEqual([36]);
});

it('plays the corrected notes as MIDI, in a loop, and leaves none on', async () => {
  const page = await openRiff();
  await press(page, 'ArrowRight', 'ArrowUp', 'Shift+ArrowRight', 'l', 'Space');
  const sent = () => page.evaluate(() => messages());
  await expect.poll(async () => struck(await sent()).slice(0, 5)).toEqual([34, 33, 34, 33, 34]);
  await click(page, 'Stop');
  expect(stuckNotes(await sent())).toEqual([]);
});

it('marks the differences from a reference in the score, and prints it', async () => {
  const page = await openRiff();
  await give(
    page,
    'part.xml',
    musicXml({ Bass: [['A1', 'A1', 'B2', 'G2', 'E2', 'E1', 'D2'].map((name) => xmlNote(name, 1)).join('')] }),
    'Compare file',
  );
  await click(page, 'Score');
  expect(await page.getByLabel('Comparison').textContent()).toBe('5 right 1 wrong 1 missing 0 extra');
  await expect
    .poll(() => Promise.all(['#D92B2B', '#1F6FE0'].map((colour) => page.locator(`.bars [fill="${colour}"]`).count())))
    .toEqual([1, 1]);
  await click(page, 'Export');
  await click(page, 'Print');
  await expect.poll(() => page.frameLocator('iframe').locator('svg > text').first().textContent()).toBe('Riff');
  await page.getByRole('application').focus();
  await press(page, 'ArrowRight', 'ArrowRight', 'ArrowRight');
  await page.getByText('B2 is expected by part.xml').waitFor();
  await give(page, 'other.xml', musicXml({ Bass: [xmlNote('C2')] }));
  await page.getByLabel('Comparison').waitFor({ state: 'detached' });
});

it('names the notes that an export lacks, and saves it again in a tuning that has them', async () => {
  const page = await openTakeView();
  await give(page, 'Low.xml', musicXml({ Bass: [xmlNote('D1', 2) + xmlNote('A1', 2)] }));
  await setUp(page, 'Notation');
  await page.getByLabel('Tuning').selectOption('4-string');
  await exportAs(page, 'Tab');
  expect(await page.getByRole('alert').textContent()).toContain(
    'Tune.txt lacks 1 note that the strings E A D G cannot reach (D1 at 0.00 s)',
  );
  const { bytes } = await download(page, 'Use Drop D, and save again');
  expect(String(bytes)).toContain('D|-0-');
  expect(await page.getByRole('alert').count()).toBe(0);
  await give(page, 'Again.txt', String(bytes).replace('Tune', '[Again]'));
  await expect.poll(() => pieceIn(page)).toMatchObject({ title: '[Again]', instrument: { strings: [26, 33, 38, 43] } });
});

it('changes the tempo, the metre and the key, and refuses nonsense', async () => {
  const page = await openRiff();
  await setUp(page, 'Notation');
  for (const [label, value] of [
    ['BPM', '50'],
    ['Time', '6/8'],
    ['Time', 'waltz'],
  ]) {
    await page.getByLabel(label, { exact: true }).fill(value);
    await press(page, 'Enter');
  }
  await page.getByLabel('Key', { exact: true }).selectOption('E♭ major');
  expect(await pieceIn(page)).toMatchObject({
    tempo: [{ bpm: 50 }],
    meter: { beats: 6, unit: 8 },
    key: { fifths: -3 },
  });
  expect(await page.getByRole('alert').textContent()).toContain('"waltz" is not a time signature');
});

it('transcribes a dropped file with a learned profile', async () => {
  const page = await openTakeView();
  await setUp(page, 'Method');
  await give(page, 'chime.json', readFileSync('test/fixtures/profile-1.json'), 'Profile file');
  await expect.poll(() => page.getByLabel('Instrument', { exact: true }).inputValue()).toBe('profile');
  const tune = [60, 64, 67, 62].map((pitch, i) => ({ at: 0.2 + 0.5 * i, pitch, length: 0.45 }));
  await page.getByRole('group', { name: 'Lowdown' }).evaluate(
    (app, bytes) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(bytes)], 'chimes.WAV'));
      app.dispatchEvent(new DragEvent('drop', { dataTransfer }));
    },
    [
      ...wav(
        [
          renderPartials(tune, [
            [1, 1],
            [2.76, 0.8],
            [5.4, 0.5],
          ]),
        ],
        12_000,
      ),
    ],
  );
  await expect.poll(() => pitchesIn(page)).toEqual(pitchesOf(tune));
});

it('keeps the take when a file is foreign, or its transcription is cancelled', async () => {
  const page = await openRiff();
  await give(page, 'notes.pdf', '%PDF-1.7');
  expect(await page.getByRole('alert').textContent()).toContain('notes.pdf: it is not audio');
  await click(page, 'Dismiss');
  await give(page, 'long.wav', wav([concatenate(Array(300).fill(render(RIFF, { rate: 8000 })))], 8000, { bits: 8 }));
  await page.getByRole('progressbar', { name: 'Transcribing' }).waitFor();
  await click(page, 'Cancel');
  await page.getByRole('progressbar').waitFor({ state: 'detached' });
  expect(await pitchesIn(page)).toEqual(PITCHES);
});

it('withdraws the complaint about a field when that field is put right', async () => {
  const page = await openRiff();
  await setUp(page, 'Notation');
  const type = async (name, text) => {
    await page.getByRole('textbox', { name, exact: true }).fill(text);
    await press(page, 'Enter');
  };
  await type('BPM', 'fast');
  await type('Time', '3/4');
  expect(await page.getByRole('alert').textContent()).toContain('The tempo must be');
  expect(await page.getByRole('textbox', { name: 'BPM', exact: true }).inputValue()).toBe('fast');
  await type('BPM', '96');
  await expect.poll(() => page.getByRole('alert').count()).toBe(0);
  await type('Time', 'waltz');
  await page.getByRole('alert').waitFor();
  await page.getByLabel('Time', { exact: true }).press('Escape');
  await expect.poll(() => page.getByRole('alert').count()).toBe(0);
});

it('changes nothing for the same tempo typed again, a double click on Key, or a playing style', async () => {
  const page = await openTakeView({ state: JSON.parse(readFileSync('test/fixtures/state-2-notation.json', 'utf8')) });
  const before = await pieceIn(page);
  await setUp(page, 'Notation');
  await page.getByLabel('BPM', { exact: true }).fill('100.0');
  await page.getByText('Key', { exact: true }).dblclick();
  await page.evaluate(() => rig.set(plugin, { legato: 1 }));
  await click(page, 'Live');
  await click(page, 'Pick');
  expect([await pieceIn(page), (await stateOf(page)).settings.legato]).toEqual([before, 1]);
});

it('opens a video, says where a file is damaged, and withdraws that for the next', async () => {
  const page = await openTakeView();
  const flac = fixture('riff.flac');
  await give(page, 'Broken.flac', flac.fill(0, 12_000, 12_100));
  await page.getByText(/Broken\.flac: its sound is damaged or missing from 0:0/).waitFor();
  await give(page, 'Phone.mp4', fixture('late.mp4'));
  await expect.poll(async () => (await pieceIn(page)).title).toBe('Phone');
  expect((await pieceIn(page)).notes).toMatchObject(
    RIFF.map(({ at, pitch }) => ({ pitch, onset: expect.closeTo(1 + at, 1.8) })),
  );
  expect(await page.getByText('damaged').count()).toBe(0);
});
