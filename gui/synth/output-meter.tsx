import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { type Decibels, type Seconds, toDecibels } from '../../music/units';
import { Meter } from '../controls/meter';
import { watchWhile } from '../hooks';
import type { LivePort } from '../ports';

const FLOOR: Decibels = -48;
/** The bar falls this far in a second, and the figure holds the highest peak for this long. */
const FALL: Decibels = 30;
const HOLD: Seconds = 2;

/** The peak of all that the plugin puts out. */
export function OutputMeter({ live, isVisible }: { live: LivePort; isVisible: boolean }): JSX.Element {
  const peak = toDecibels(watchWhile(live.reading, isVisible)?.outputPeak ?? 0);
  const now = live.now();
  const memory = useRef({ level: FLOOR, at: now, held: FLOOR, heldAt: now }).current;
  memory.level = Math.max(peak, FLOOR, memory.level - FALL * (now - memory.at));
  memory.at = now;
  if (peak > memory.held || now > memory.heldAt + HOLD) Object.assign(memory, { held: memory.level, heldAt: now });
  const { level, held } = memory;
  return (
    <div
      class={held > 0 ? 'output clipping' : 'output'}
      title="The peak of the plugin’s output. Above 0 dB it may clip."
    >
      <span class="label">Out</span>
      <Meter label="Output level" level={level} floor={FLOOR} isLit />
      <span class="peak">{held > FLOOR ? `${held > 0 ? '+' : '−'}${Math.abs(held).toFixed(1)} dB` : '–'}</span>
    </div>
  );
}
