import type { JSX } from 'preact';
import type { Decibels } from '../../music/units';
import { clamp } from '../../util/math';

interface MeterProps {
  readonly label: string;
  readonly help?: string;
  readonly level: Decibels;
  /** The bar runs from here to full scale. */
  readonly floor: Decibels;
  readonly isLit: boolean;
  /** Where a line is drawn across it. */
  readonly mark?: Decibels;
}

export function Meter({ label, help, level, floor, isLit, mark }: MeterProps): JSX.Element {
  const along = (value: Decibels): string => `${clamp(100 * (1 - value / floor), 0, 100)}%`;
  return (
    <div
      class="meter"
      role="meter"
      aria-label={label}
      aria-valuemin={floor}
      aria-valuemax={0}
      aria-valuenow={Math.min(0, Math.round(level))}
      title={help}
    >
      <span class={isLit ? 'level open' : 'level'} style={{ width: along(level) }} />
      {mark !== undefined && <span class="gate" style={{ left: along(mark) }} />}
    </div>
  );
}
