import { expect, it } from 'vitest';
import { PacketClock } from '../../../processor/audio-files/containers/packet-clock';
import { Timeline } from '../../../processor/audio-files/timeline';
import { ProgressReporter } from '../../../util/work';

const PACKET = { channelData: [new Float32Array(160).map((_, i) => Math.sin(i))], sampleRate: 8000 };

/** Thirty seconds in packets of 20 ms, each stamped by `stampOf` its true time. */
function place(stampOf) {
  const timeline = new Timeline(0, new ProgressReporter({}));
  const clock = new PacketClock(timeline);
  for (let i = 0; i < 1500; i++) clock.add(stampOf(i / 50, i), 0.02, PACKET);
  clock.flush();
  const { duration, warnings } = timeline.finish();
  return [duration, warnings?.[0].match(/from \S+/g)];
}

it.each([
  ['jitter by 40 ms', (time, i) => time + 0.04 * Math.sin(i)],
  ['drift by 0.08%', (time) => 1.0008 * time],
  ['are shared by eight packets', (_, i) => (i - (i % 8)) / 50],
])('leaves the sound unbroken if its timestamps %s', (_, stampOf) => {
  expect(place(stampOf)).toEqual([expect.closeTo(30, 3), undefined]);
});

it.each([0.02, 3, -0.1])('follows a lasting jump of %f s, and says where it is', (jump) => {
  expect(place((time) => (time < 10.05 ? time : time + jump))).toEqual([
    expect.closeTo(30 + jump, 3),
    [expect.stringMatching(/from 0:(10.0|09.9)/)],
  ]);
});

it('refuses time that runs backward', () => {
  expect(() => place((time) => (time < 10.05 ? time : time - 5))).toThrow('damaged at 0:10');
});
