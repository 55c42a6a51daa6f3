// When the open take is transcribed again, and what a cancel or a failure leaves behind.
import { signal } from '@preact/signals-core';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { defaultSettings } from '../../music/parameters';
import { Notices } from '../../plugin/notices';
import { patch } from '../../plugin/signals';
import { History } from '../../plugin/takes/history';
import { Options } from '../../plugin/takes/options';
import { TakeDocument } from '../../plugin/takes/take-document';
import { READING, Tasks } from '../../plugin/takes/tasks';
import { Transcription } from '../../plugin/takes/transcription';
import { arrange } from '../../score/piece';
import { draftOf } from '../support/takes';

const jobs = vi.hoisted(() => []);
vi.mock('../../plugin/run-in-worker', () => ({
  runInWorker: (_url, _kind, _take, options) =>
    new Promise((resolve, reject) => {
      options.signal.addEventListener('abort', () => reject(new Error('cancelled')));
      jobs.push({ options, resolve, reject });
    }),
}));

const lineOf = (pitch) => [{ onset: 0, offset: 1, pitch, velocity: 90 }];
const settle = () => vi.advanceTimersByTimeAsync(1000);
const finish = (pitch, warnings = []) => (jobs.at(-1).resolve({ piece: arrange(lineOf(pitch)), warnings }), settle());

function open() {
  const node = { settings: signal(defaultSettings()), notices: new Notices(), lifetime: new AbortController().signal };
  const [options, document, tasks] = [new Options(), new TakeDocument(new History()), new Tasks(node.notices)];
  const transcription = new Transcription(node, options, document, tasks);
  const audio = { take: { samples: new Float32Array(100), gain: 1 }, channel: 'auto', isRecorded: false };
  document.reset(draftOf(lineOf(33)), transcription.upToDate({ audio }));
  return { node, options, tasks, pitch: () => document.piece.value.notes[0].pitch };
}

beforeEach(() => void (vi.useFakeTimers(), jobs.splice(0)));
afterEach(() => void vi.useRealTimers());

it('transcribes again for a choice that changes the notes, and for no other', async () => {
  const { node, options, pitch } = open();
  options.change({ quantize: true });
  patch(node.settings, { transpose: 12 });
  await settle();
  options.change({ mix: true });
  await settle();
  await finish(36);
  expect([jobs.map((job) => job.options.mix), pitch(), options.current.value.mix]).toEqual([[true], 36, true]);
});

describe.each([
  ['a cancel', (tasks) => tasks.stop()],
  ['a failure', () => jobs[0].reject(new Error('no memory'))],
])('after %s', (_, end) => {
  it.each([
    { mix: true },
    { estimator: 'yin' },
    { polyphonic: true },
    { instrument: 'guitar' },
    { findsTuning: false },
  ])('the choice %j is taken back', async (choice) => {
    const { options, tasks, pitch } = open();
    const before = options.current.value;
    options.change(choice);
    await settle();
    end(tasks);
    await settle();
    expect([options.current.value, jobs.length, pitch(), tasks.kind.value]).toEqual([before, 1, 33, 'idle']);
  });

  it('a parameter stays, and is not tried again and again', async () => {
    const { node, tasks } = open();
    patch(node.settings, { shortestNote: 80 });
    await settle();
    end(tasks);
    await settle();
    expect([node.settings.value.shortestNote, jobs.length]).toEqual([80, 1]);
  });
});

it('keeps a choice whose task gave way to another, and follows it afterward', async () => {
  const { options, tasks } = open();
  options.change({ mix: true });
  await settle();
  void tasks.run(READING, 'other.wav', () => new Promise((resolve) => setTimeout(resolve, 100)));
  await settle();
  expect(jobs.map((job) => job.options.mix)).toEqual([true, true]);
});

it('shows the progress of the task in hand, and not of one that it has replaced', async () => {
  const { options, tasks } = open();
  options.change({ mix: true });
  await settle();
  jobs[0].options.onProgress(0.5);
  expect(tasks.state.value).toEqual({ kind: 'transcribing', progress: 0.5 });
  void tasks.run(READING, 'other.wav', () => new Promise(() => undefined));
  jobs[0].options.onProgress(0.6);
  await settle();
  expect(tasks.state.value).toEqual({ kind: 'reading', progress: 0 });
});

it('withdraws an error when the next try succeeds, but no notice about something else', async () => {
  const { node, options } = open();
  options.change({ mix: true });
  await settle();
  jobs[0].reject(new Error('no memory'));
  await settle();
  expect(node.notices.text.value).toBe('The take: no memory.');
  options.change({ mix: true });
  await settle();
  await finish(36);
  expect(node.notices.text.value).toBe('');
  node.notices.post('storage', 'The store is full.');
  options.change({ mix: false });
  await settle();
  await finish(33);
  expect(node.notices.text.value).toBe('The store is full.');
});
