// The main paths in Firefox and WebKit. Each browser walks them once, in test/support/main-paths.ts.
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { readScore } from '../../score/files/scores';
import { openIn } from '../../tools/browser/engines';
import { bundleScript, serveSite } from '../../tools/browser/site';
import { fixture } from '../support/audio-files';
import { struck } from '../support/browser';
import { notesInList } from '../support/note-list';
import { intervalsIn, recordedRiff } from '../support/riff';
import { pitchesOf, RIFF } from '../support/signals';
import { stuckNotes } from '../support/tracking';

const PLAYED = RIFF.map(({ at, pitch }) => ({ onset: expect.closeTo(at, 2), pitch }));
const notesIn = (state) => readScore(new TextEncoder().encode(JSON.stringify(state))).parts[0].notes;

describe.each(['Firefox', 'WebKit'])('%s', (engine) => {
  let host, site, browser;
  async function seenAt(step) {
    const ended = browser.ended.then((output) => JSON.stringify({ error: `${engine} ended: ${output}` }));
    const { seen, error } = JSON.parse(await Promise.race([host.posted(`/${step}`), ended]));
    if (error) throw new Error(error);
    return seen;
  }

  beforeAll(async () => {
    [host, site] = await Promise.all([serveSite({}), serveSite({ '/': 'dist' })]);
    host.files.set('/riff', new Uint8Array(recordedRiff.buffer));
    host.files.set('/late.mp4', fixture('late.mp4'));
    host.files.set('/walk.js', await bundleScript('test/support/main-paths.ts'));
    host.files.set('/walk.html', '<!doctype html><main></main><script type="module" src="walk.js"></script>');
    site.files.set('/sine.js', await bundleScript('test/support/sine-synth.ts'));
    const query = new URLSearchParams({ pluginUrl: `${site.origin}/index.js`, synthUrl: `${site.origin}/sine.js` });
    browser = openIn(engine, `${host.origin}/walk.html?${query}`);
  });
  afterAll(async () => {
    await browser?.close();
    host.close();
    site.close();
  });

  it('begins to record, and sounds the metronome', async () => {
    expect(await seenAt('metronome')).toBeGreaterThan(0.05);
  });

  it('tracks a riff', async () => {
    const messages = await seenAt('tracking');
    expect([struck(messages), stuckNotes(messages)]).toEqual([pitchesOf(RIFF), []]);
  });

  it('captures a track', async () => {
    expect(notesIn(await seenAt('capture'))).toMatchObject(PLAYED);
  });

  it('hands the notes to a timeline', async () => {
    expect(notesInList(await seenAt('drag'))).toMatchObject(PLAYED);
  });

  it('sets the fret numbers in the text font alone, without which Firefox draws none', async () => {
    // The open A twice, A on the G string, the open G, E on the D string, and the open E.
    expect(await seenAt('frets')).toEqual([...'002020'].map((fret) => [fret, 'Academico']));
  });

  it('plays the audio slowly', async () => {
    expect(await seenAt('slowly')).toBeGreaterThan(0.02);
  });

  it('writes Guitar Pro and reads it', async () => {
    expect((await seenAt('guitarPro')).parts).toMatchObject([{ notes: [{ pitch: 27 }], strings: [27, 32, 37, 42] }]);
  });

  it('exports a WAM synth', async () => {
    expect(intervalsIn(await seenAt('synth'))).toEqual(RIFF.map(() => 19));
  });

  it('has the take, its audio and the synth back in a reopened project', async () => {
    const state = await seenAt('reopening');
    expect([notesIn(state), state.synth.state]).toMatchObject([PLAYED, { interval: 19 }]);
  });

  it('loads the weights for a song in its worker, whose notes have no pitch curve', async () => {
    const notes = notesIn(await seenAt('mix'));
    expect([pitchesOf(notes), notes[0].curve]).toEqual([pitchesOf(RIFF), undefined]);
  });

  it('has that take, once, among the recent ones, with its audio', async () => {
    const { count, state } = await seenAt('recent');
    expect([count, pitchesOf(notesIn(state))]).toEqual([1, pitchesOf(RIFF)]);
  });

  it('decodes the AAC of a video, whose sound begins a second late', async () => {
    const notes = RIFF.map(({ at, pitch }) => ({ onset: expect.closeTo(1 + at, 1.8), pitch }));
    expect(await seenAt('video')).toMatchObject({ notes, warnings: [] });
  });

  it('is asked for its output latency unless that can freeze it', async () => {
    expect((await seenAt('latencyReads')) > 0).toBe(engine !== 'Firefox');
  });

  it('meets no error on the way', async () => {
    expect(await seenAt('faults')).toEqual([]);
  });
});
