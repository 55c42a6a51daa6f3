import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { pitchName } from '../../music/pitch';
import type { Seconds } from '../../music/units';
import { Canvas, type Painter } from '../controls/canvas';
import { useFrames, watchWhile } from '../hooks';
import { paintRowNames, paintRows, rowsFor, yOf } from '../keyboard-rows';
import type { LivePort } from '../ports';
import { COLOURS } from '../theme';

const SHOWN: Seconds = 6;
const FEWEST_ROWS = 25;

/** A piano roll that scrolls while there is a note in it. */
export function RecentNotes({ live, isVisible }: { live: LivePort; isVisible: boolean }): JSX.Element {
  const notes = watchWhile(live.notes, isVisible);
  const [, setTime] = useState(0);
  const now = live.now();
  const shown = notes.filter(({ offset }) => offset > now - SHOWN);
  useFrames(isVisible && shown.length > 0, () => setTime(live.now()));

  const paint: Painter = (pen, { width, height }) => {
    const rows = rowsFor(
      notes.slice(-64).map(({ pitch }) => pitch),
      0,
      height,
      FEWEST_ROWS,
    );
    const xOf = (time: Seconds): number => width * (1 - (now - Math.min(now, time)) / SHOWN);
    paintRows(pen, rows, width);
    shown.forEach(({ onset, offset, pitch, velocity }, i) => {
      pen.fillStyle = offset === Infinity ? COLOURS.accent : COLOURS.note;
      pen.globalAlpha = 0.4 + (0.6 * velocity) / 127;
      pen.beginPath();
      pen.roundRect(xOf(onset), yOf(rows, pitch), Math.max(2, xOf(offset) - xOf(onset) - 1), rows.rowHeight, 2);
      pen.fill();
      if (pitch !== shown[i - 1]?.pitch) pen.fillText(pitchName(pitch), xOf(onset), yOf(rows, pitch) - 6);
    });
    pen.globalAlpha = 1;
    paintRowNames(pen, rows);
  };
  return (
    <div class="card screen">
      <Canvas
        label={`Recent notes: ${
          shown
            .slice(-8)
            .map(({ pitch }) => pitchName(pitch))
            .join(' ') || 'none'
        }`}
        paint={paint}
      />
      {notes.length === 0 && <p class="hint">Play your bass. Turn on Synth, top right, to hear it as a synth.</p>}
    </div>
  );
}
