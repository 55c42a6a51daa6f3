import type { JSX } from 'preact';
import { Canvas, type Painter } from '../controls/canvas';
import { watchWhile } from '../hooks';
import type { LivePort } from '../ports';
import { COLOURS } from '../theme';

const TALLEST = 2;
const MARGIN = 14;

/** The estimator's difference function, with the threshold k, the window W and the dip that was chosen. */
export function DipPlot({ live, isVisible }: { live: LivePort; isVisible: boolean }): JSX.Element {
  const reading = watchWhile(live.reading, isVisible);
  const { threshold, window } = live.settings.value;

  const paint: Painter = (pen, { width, height }) => {
    const { curve = [], rate = 1, period = 0, depth = 1, isGateOpen = false } = reading ?? {};
    const yOf = (value: number): number => (height - MARGIN) * (1 - Math.min(1, value / TALLEST)) + 1;
    const xOf = (lag: number): number => (width * lag) / curve.length;
    pen.fillStyle = pen.strokeStyle = COLOURS.accent;
    pen.setLineDash([3, 3]);
    pen.strokeRect(-1, yOf(threshold), width + 2, height);
    pen.setLineDash([]);
    pen.fillText('k', width - 10, yOf(threshold) - 7);
    pen.fillStyle = COLOURS.muted;
    if (curve.length === 0) return pen.fillText('Play a note to see its difference function.', 8, height / 3);

    pen.fillText('W', xOf((window * rate) / 1000) + 3, height - 6);
    pen.fillRect(0, height - 8, xOf((window * rate) / 1000), 3);
    pen.textAlign = 'right';
    pen.fillText(`lag to ${((1000 * curve.length) / rate).toFixed(0)} ms`, width - 4, height - 6);
    pen.globalAlpha = isGateOpen ? 1 : 0.35;
    pen.strokeStyle = COLOURS.note;
    pen.lineWidth = 1.5;
    pen.beginPath();
    for (let lag = 1; lag < curve.length; lag++) pen.lineTo(xOf(lag), yOf(curve[lag]));
    pen.stroke();
    if (period === 0) return;
    pen.fillStyle = COLOURS.text;
    pen.beginPath();
    pen.arc(xOf(period), yOf(depth), 3.5, 0, 2 * Math.PI);
    pen.fill();
    pen.fillText(`${(rate / period).toFixed(1)} Hz`, width - 4, 8);
  };
  return (
    <div
      class="screen plot"
      title="How unlike the signal is to itself at each lag. The dot is the dip that gives the period."
    >
      <Canvas label="Difference function" paint={paint} />
    </div>
  );
}
