import type { Hertz, Seconds } from '../../music/units';
import { FEED, type Report, type Reporter } from './messages';
import type { Tracker } from './tracker';

const INTERVAL: Seconds = 1 / 30;
const LONGEST_CURVE = 520;

/** Sends the tracker's readings to the GUI, thirty times a second and only while it is watched. */
export class Feed {
  isWatched = false;
  private readonly values = new Float32Array(FEED.curve + LONGEST_CURVE);
  private readonly report: Report = { kind: 'feed', values: this.values };
  private elapsed = 0;

  constructor(
    private readonly rate: Hertz,
    private readonly reporter: Reporter,
  ) {}

  update(
    tracker: Tracker,
    input: readonly Float32Array[],
    output: readonly Float32Array[],
    start: number,
    end: number,
  ): void {
    if (!this.isWatched) return;
    const { values } = this;
    this.holdPeak(FEED.peak, input, start, end);
    this.holdPeak(FEED.outputPeak, output, start, end);
    if ((this.elapsed += end - start) < INTERVAL * this.rate) return;
    const { gate, estimator } = tracker;
    const { curve } = estimator;
    values[FEED.level] = gate.level;
    values[FEED.isGateOpen] = Number(gate.isOpen);
    values[FEED.pitch] = estimator.pitch;
    values[FEED.finePitch] = estimator.finePitch;
    values[FEED.period] = curve.period;
    values[FEED.depth] = curve.depth;
    values[FEED.curveLength] = curve.length;
    values.set(curve.values, FEED.curve);
    this.reporter.postMessage(this.report);
    this.elapsed = values[FEED.peak] = values[FEED.outputPeak] = 0;
  }

  private holdPeak(reading: number, channels: readonly Float32Array[], start: number, end: number): void {
    const { values } = this;
    for (let channel = 0; channel < channels.length; channel++) {
      for (let i = start; i < end; i++)
        if (Math.abs(channels[channel][i]) > values[reading]) values[reading] = Math.abs(channels[channel][i]);
    }
  }
}
