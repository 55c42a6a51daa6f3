// A bass line played by the string model, so that the project needs no recording.
import type { Hertz } from '../music/units';
import { pluckString } from '../processor/synth/string-model';

export const DEMO_BPM = 100;
export const DEMO_BARS = 4;
const DEMO_RATE: Hertz = 24_000;
const DAMPING = 0.012;
/** The start, pitch and length of each note, in sixteenths. */
const LINE = [
  [0, 28, 3],
  [3, 28, 1],
  [4, 40, 2],
  [7, 38, 1],
  [8, 35, 2],
  [10, 33, 2],
  [12, 31, 2],
  [14, 33, 2],
  [16, 28, 3],
  [19, 28, 1],
  [20, 40, 2],
  [23, 43, 1],
  [24, 40, 2],
  [26, 38, 2],
  [28, 35, 4],
  [32, 33, 3],
  [35, 33, 1],
  [36, 45, 2],
  [39, 43, 1],
  [40, 40, 2],
  [42, 38, 2],
  [44, 36, 2],
  [46, 35, 2],
  [48, 35, 3],
  [51, 35, 1],
  [52, 47, 2],
  [54, 42, 2],
  [56, 38, 2],
  [58, 35, 2],
  [60, 31, 2],
  [62, 30, 2],
];

/** Four bars that loop. */
export function renderDemoLine(rate: Hertz, bpm: number = DEMO_BPM): Float32Array<ArrayBuffer> {
  const sixteenth = 60 / bpm / 4;
  const line = new Float32Array(Math.round(16 * DEMO_BARS * sixteenth * rate));
  for (const [start, pitch, length] of LINE) {
    const duration = length * sixteenth - 0.02;
    const [first, level] = [Math.round(start * sixteenth * rate), start % 4 === 0 ? 0.4 : 0.3];
    pluckString(pitch, duration, rate).forEach(
      (sample, i) => (line[first + i] += level * sample * Math.min(1, (duration - i / rate) / DAMPING)),
    );
  }
  return line;
}

export function demoBuffer(bpm?: number): AudioBuffer {
  const samples = renderDemoLine(DEMO_RATE, bpm);
  const buffer = new AudioBuffer({ length: samples.length, sampleRate: DEMO_RATE });
  buffer.copyToChannel(samples, 0);
  return buffer;
}
