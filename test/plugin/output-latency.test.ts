import { expect, it } from 'vitest';
import { OutputLatency } from '../../plugin/output-latency';

it('leaves the device’s latency unread while a stream starts or resumes, which can freeze Firefox', () => {
  const readAt = [];
  const context = Object.assign(new EventTarget(), { state: 'suspended', currentTime: 0, baseLatency: 0.25 });
  Object.defineProperty(context, 'outputLatency', { get: () => readAt.push(context.currentTime) && 0.5 });
  const latency = new OutputLatency(context, new AbortController().signal);
  const at = (currentTime, state = context.state) => {
    const isChange = state !== context.state;
    Object.assign(context, { currentTime, state });
    if (isChange) context.dispatchEvent(new Event('statechange'));
    return latency.seconds;
  };
  expect([at(0), at(0, 'running'), at(0.1), at(1)]).toEqual([0.25, 0.25, 0.25, 0.75]);
  expect([at(2, 'suspended'), at(2, 'running'), at(2.1), at(3)]).toEqual([0.75, 0.75, 0.75, 0.75]);
  expect(readAt).toEqual([1, 3]);
});
