// Reads the cost of each block, and the memory allocated, from a Chromium trace of the audio thread.
import { mean, median, quantile, sum } from '../../util/statistics';

export const TRACE_CATEGORIES = ['disabled-by-default-audio-worklet', 'devtools.timeline', 'v8'];

interface TraceEvent {
  readonly name: string;
  readonly tid: number;
  readonly ts: number;
  /** Microseconds by the thread's clock and by the wall's. Other programs add to the second, and a virtual machine to the first. */
  readonly tdur?: number;
  readonly dur?: number;
  readonly args?: { usedHeapSizeBefore?: number; usedHeapSizeAfter?: number };
}

/** What one rendering cost: the microseconds of each block, and the bytes allocated. */
export interface Reading {
  readonly times: readonly number[];
  readonly bytes: number;
}

/** Times are in microseconds. */
export interface Cost {
  readonly mean: number;
  readonly p999: number;
  readonly worst: number;
  readonly bytes: number;
}

/** The work is the same in each reading, and other processes only add time, so a block counts at its quickest. */
export function costOf(readings: readonly Reading[]): Cost {
  if (readings.some(({ times }) => times.length !== readings[0].times.length))
    throw new Error('the trace has lost some blocks');
  const times = readings[0].times.map((_, block) => Math.min(...readings.map((reading) => reading.times[block])));
  const bytes = median(readings.map((reading) => reading.bytes));
  return { mean: mean(times), p999: quantile(times, 0.999), worst: quantile(times, 1), bytes };
}

/** Only what lies between the last two full collections counts: before them, the code was still being compiled. */
export function readTrace(trace: Uint8Array): Reading {
  const { traceEvents } = JSON.parse(new TextDecoder().decode(trace)) as { traceEvents: TraceEvent[] };
  const blocks = traceEvents
    .filter(({ name }) => name === 'AudioWorkletProcessor::Process')
    .sort((a, b) => a.ts - b.ts);
  const collections = traceEvents
    .filter(({ name, tid }) => /^M(in|aj)orGC$/.test(name) && tid === blocks.at(-1)?.tid)
    .sort((a, b) => a.ts - b.ts);
  const full = collections.filter(({ name }) => name === 'MajorGC').slice(-2);
  if (blocks.length === 0 || full.length < 2)
    throw new Error('this browser does not trace its audio worklet as expected');
  const isMeasured = ({ ts }: TraceEvent): boolean => ts >= full[0].ts && ts <= full[1].ts;
  const times = blocks.filter(isMeasured).map(({ dur = 0, tdur = dur }) => Math.min(dur, tdur));
  const growth = collections
    .filter(isMeasured)
    .map(({ args }, i, all) =>
      i > 0 ? (args?.usedHeapSizeBefore ?? NaN) - (all[i - 1].args?.usedHeapSizeAfter ?? NaN) : 0,
    );
  return { times, bytes: sum(growth) };
}
