import { expect, it } from 'vitest';
import { listen } from '../../plugin/learned-bass/listening';
import { Reports } from '../../plugin/reports';

const RATE = 8000;

function start() {
  const [commands, progress, stop] = [[], [], new AbortController()];
  const node = {
    context: { sampleRate: RATE },
    reports: new Reports(),
    send: ({ kind }) => commands.push(kind),
  };
  globalThis.AudioContext ??= class {};
  const take = listen(node, { signal: stop.signal, onProgress: (done) => progress.push(done) });
  const hear = (seconds) => {
    for (let i = 0; i < seconds; i++)
      node.reports.dispatch({ kind: 'heard', piece: { samples: new Float32Array(RATE), length: RATE } });
  };
  return { node, commands, progress, stop, take, hear };
}

it('listens for 30 seconds from the first note, and keeps the second before it', async () => {
  const { node, commands, progress, take, hear } = start();
  hear(5);
  node.reports.dispatch({ kind: 'midi', bytes: [0x90, 40, 100], latency: 0.02 });
  hear(40);
  expect((await take).duration).toBeCloseTo(31, 2);
  expect([progress.length, progress[14], commands]).toEqual([30, 0.5, ['listen', 'stopListening']]);
});

it('gives up waiting for a note after 20 seconds', async () => {
  const { progress, take, hear } = start();
  hear(25);
  expect([Math.round((await take).duration), progress]).toEqual([20, []]);
});

it('stops the capture when it is cancelled', async () => {
  const { commands, stop, take } = start();
  stop.abort();
  await expect(take).rejects.toThrow('cancelled');
  expect(commands).toEqual(['listen', 'stopListening']);
});
