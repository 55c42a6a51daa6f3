// A bass line played by the string model, so that the project needs no recording.
import type { Hertz } from '../music/units';
import { pluckString } from '../processor/synth/string-model';

const SIXTEENTH = 60 / 100 / 4;
const BARS = 4;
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
export function renderDemoLine(rate: Hertz): Float32Array<ArrayBuffer> {
  const line = new Float32Array(Math.round(16 * BARS * SIXTEENTH * rate));
  for (const [start, pitch, length] of LINE) {
    const duration = length * SIXTEENTH - 0.02;
    const [first, level] = [Math.round(start * SIXTEENTH * rate), start % 4 === 0 ? 0.4 : 0.3];
    pluckString(pitch, duration, rate).forEach(
      (sample, i) => (line[first + i] += level * sample * Math.min(1, (duration - i / rate) / DAMPING)),
    );
  }
  return line;
}
