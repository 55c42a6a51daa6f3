import { expect, it } from 'vitest';
import { listen } from '../../plugin/learned-bass/listening';
import { Store } from '../../plugin/store';

const RATE = 8000;

function start() {
  const [orders, progress, stop] = [[], [], new AbortController()];
  const link = {
    context: { sampleRate: RATE },
    sent: new Store(),
    report: new Store(),
    order: ({ kind }) => orders.push(kind),
  };
  globalThis.AudioContext ??= class {};
  const take = listen(link, { signal: stop.signal, onProgress: (done) => progress.push(done) });
  const hear = (seconds) => {
    for (let i = 0; i < seconds; i++) link.report.set({ heard: { samples: new Float32Array(RATE), length: RATE } });
  };
  return { link, orders, progress, stop, take, hear };
}

it('listens for 30 seconds from the first note, and keeps the second before it', async () => {
  const { link, orders, progress, take, hear } = start();
  hear(5);
  link.sent.set({ bytes: [0x90, 40, 100], latency: 0.02 });
  hear(40);
  expect((await take).duration).toBeCloseTo(31, 2);
  expect([progress.length, progress[14], orders]).toEqual([30, 0.5, ['listen', 'stopListening']]);
});

it('gives up waiting for a note after 20 seconds', async () => {
  const { progress, take, hear } = start();
  hear(25);
  expect([Math.round((await take).duration), progress]).toEqual([20, []]);
});

it('stops the capture when it is cancelled', async () => {
  const { orders, stop, take } = start();
  stop.abort();
  await expect(take).rejects.toThrow('cancelled');
  expect(orders).toEqual(['listen', 'stopListening']);
});
