import { signal } from '@preact/signals-core';
import { describe, expect, it } from 'vitest';
import { Notices } from '../../plugin/notices';
import { Reports } from '../../plugin/reports';
import { DEFAULT_TAKE_OPTIONS } from '../../plugin/state';
import { Recording } from '../../plugin/takes/recording';
import { HostClock } from '../../processor/live/host-clock';
import { transport } from '../support/engine';

const RATE = 8000;
const PIECE = 400;

/** A node whose input is digital silence but for a click at each of `clicks`, armed at 10 s. */
function arm(clicks, { mode = 'capture', before, ...options } = {}) {
  const [clock, stop, state] = [new HostClock(), new AbortController(), signal({ kind: 'armed', waitsFor: 'sound' })];
  const setAside = [];
  let frame = 10 * RATE;
  const hand = (samples, isLast) =>
    node.reports.dispatch({ kind: 'recorded', piece: { samples, length: samples.length, startedAt: 10, isLast } });
  const node = {
    context: { sampleRate: RATE, currentTime: 10 },
    lifetime: new AbortController().signal,
    transport: signal(),
    reports: new Reports(),
    notices: new Notices(),
    send: ({ kind }) => kind === 'stopRecording' && hand(new Float32Array(0), true),
  };
  const tell = (time, data) => {
    const meter = { beats: data.timeSigNumerator, unit: data.timeSigDenominator };
    node.transport.value = { clock, meter, time, hasJumped: clock.update(data, time) };
    node.reports.dispatch({ kind: 'transport' });
  };
  const until = (time) => {
    for (; frame < time * RATE; frame += PIECE)
      hand(
        new Float32Array(PIECE).map((_, i) => (clicks.some((at) => Math.round(at * RATE) === frame + i) ? 0.5 : 0)),
        false,
      );
  };
  if (before) tell(0, before);
  const task = { signal: stop.signal, enter: (next) => (state.value = next) };
  const result = new Recording(node, task, { ...DEFAULT_TAKE_OPTIONS, ...options }, (wav) => setAside.push(wav)).run(
    mode,
  );
  const finish = async () => {
    const { wav, ...rest } = await result;
    const bytes = new Uint8Array(await wav.arrayBuffer()).subarray(44);
    const clicks = [...bytes.keys()].filter((i) => bytes[i] !== 0).map((i) => Math.floor(i / 3) / RATE);
    return { clicks, duration: Math.floor(bytes.length / 3) / RATE, ...rest };
  };
  return {
    node,
    state,
    result,
    setAside,
    until,
    finish,
    stop: () => stop.abort(),
    at: (time, data) => (until(time), tell(time, data)),
  };
}
globalThis.AudioContext ??= class {};

describe('with no transport', () => {
  it('waits for the sound, begins on its first sample, keeps a gap, and ends where the sound did', async () => {
    const { until, finish, state } = arm([25.123, 26, 33.5]);
    until(25);
    expect(state.value).toMatchObject({ kind: 'armed', waitsFor: 'sound' });
    until(44);
    expect(await finish()).toMatchObject({
      clicks: [0, 0.877, 8.377],
      duration: expect.closeTo(8.377, 3),
      placement: { origin: 'sound' },
    });
  });

  it('outlasts any silence if it is asked to', async () => {
    const { until, finish, stop } = arm([11, 50], { endsAfter: 0 });
    until(51);
    stop();
    expect((await finish()).clicks).toEqual([0, 39]);
  });

  it('gives nothing if no sound ever came', async () => {
    const { until, result, stop } = arm([]);
    until(12);
    stop();
    expect(await result).toBeUndefined();
  });

  it('moves a free recording earlier by the recording offset', async () => {
    const { until, finish, stop } = arm([11.03], {
      mode: 'metronome',
      metronome: false,
      countIn: false,
      recordingOffset: 30,
    });
    until(12);
    stop();
    expect((await finish()).clicks).toEqual([1]);
  });
});

describe('with a transport', () => {
  const stopped = transport(0, 0, { playing: false });

  it('keeps a pickup, and begins with the bar that it is in', async () => {
    const { at, until, finish } = arm([11, 12, 12.5], { before: stopped });
    at(12, transport(4, 10.5));
    at(13, stopped);
    until(14);
    expect(await finish()).toMatchObject({
      clicks: [1.5, 2],
      placement: { origin: 'host', bar: 4, tempo: [{ time: 0, position: 0, bpm: 120 }] },
      notation: { tempo: [{ time: 0, position: -4, bpm: 120 }] },
    });
  });

  it('captures a track that sounds while the transport stands still', async () => {
    const { until, finish } = arm([11, 12.5], { before: stopped });
    until(23);
    expect(await finish()).toMatchObject({ clicks: [0, 1.5], placement: { origin: 'sound' } });
  });

  it('begins afresh when the host starts, and sets aside what was played before', async () => {
    const { at, until, finish, node, setAside } = arm([11, 16.5], { before: stopped });
    until(12);
    node.reports.dispatch({ kind: 'midi', latency: 0.02 });
    at(16, transport(2, 16));
    at(17, stopped);
    until(18);
    expect(await finish()).toMatchObject({ clicks: [0.5], placement: { origin: 'host' } });
    expect(setAside).toHaveLength(1);
  });

  it('begins at once if the host is playing already', async () => {
    const { at, until, finish } = arm([10.25], { before: transport(0, 1) });
    at(11, stopped);
    until(12);
    expect(await finish()).toMatchObject({ clicks: [1.25], placement: { bar: 4 } });
  });

  it('follows changes of tempo and time signature', async () => {
    const { at, until, finish } = arm([11.025, 17.025], { before: stopped, recordingOffset: 25 });
    at(11, transport(0, 11));
    at(12, transport(0, 11, { tempo: 60 }));
    at(14, transport(1, 14, { tempo: 60, time: [3, 4] }));
    at(18, stopped);
    until(19);
    expect(await finish()).toMatchObject({
      clicks: [0, 6],
      notation: {
        tempo: [
          { time: 0, position: 0, bpm: 120 },
          { time: 1, position: 2, bpm: 60 },
        ],
        meter: { beats: 4, unit: 4 },
        meterChanges: [{ bar: 1, meter: { beats: 3, unit: 4 } }],
      },
    });
  });

  it('ends at a loop, and says so', async () => {
    const { at, until, finish, node } = arm([11.5, 13.5], { before: stopped });
    at(11, transport(0, 11));
    at(13, transport(0, 13));
    until(14);
    expect((await finish()).clicks).toEqual([0.5]);
    expect(node.notices.text.value).toContain('looped');
  });

  it('begins afresh with a host that first speaks when it plays, if only hiss came before', async () => {
    const { at, until, finish } = arm([10.1, 16.5]);
    at(16, transport(2, 16));
    at(17, stopped);
    until(18);
    expect(await finish()).toMatchObject({ clicks: [0.5], placement: { origin: 'host', bar: 2 } });
  });
});
