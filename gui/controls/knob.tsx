import type { JSX } from 'preact';
import type { Parameter } from '../../music/parameter';
import { clamp, rounded } from '../../util/math';
import { drag, pointIn } from '../pointer';

/** Pixels of dragging for the whole range, and how many times finer it is with Shift. */
const TRAVEL = 160;
const FINE = 6;
const TAPER = 3;
const SWEEP = 270;
const RADIUS = 17;

export interface ControlProps {
  readonly parameter: Parameter;
  readonly caption?: string;
  readonly value: number;
  readonly onChange: (value: number) => void;
}

function shareOf({ min, max, tapered }: Parameter, value: number): number {
  return clamp((value - min) / (max - min), 0, 1) ** (tapered ? 1 / TAPER : 1);
}

function valueAt({ min, max, tapered }: Parameter, share: number): number {
  return min + (max - min) * clamp(share, 0, 1) ** (tapered ? TAPER : 1);
}

function describe({ min, minLabel, step, unit }: Parameter, value: number): string {
  if (minLabel && value === min) return minLabel;
  return `${value.toFixed(Math.max(0, Math.ceil(-Math.log10(step)))).replace('-', '−')} ${unit}`.trim();
}

function pointAt(share: number, radius: number): string {
  const angle = ((share - 0.5) * SWEEP * Math.PI) / 180;
  return `${21 + radius * Math.sin(angle)} ${21 - radius * Math.cos(angle)}`;
}

function arc(from: number, until: number): string {
  return `M${pointAt(from, RADIUS)}A${RADIUS} ${RADIUS} 0 ${Number((until - from) * SWEEP > 180)} 1 ${pointAt(until, RADIUS)}`;
}

export function Knob({ parameter, caption, value, onChange }: ControlProps): JSX.Element {
  const { label, help, min, max, step, initial } = parameter;
  const share = shareOf(parameter, value);
  const origin = min < 0 && max >= -min ? shareOf(parameter, 0) : 0;
  const set = (wanted: number): void => onChange(clamp(rounded(step * Math.round(wanted / step), 6), min, max));

  const onPointerDown = (press: PointerEvent): void => {
    const element = press.currentTarget as HTMLElement;
    let [last, position] = [pointIn(element, press), share];
    drag(element, press, (event) => {
      const point = pointIn(element, event);
      position = clamp(
        position + (last.y - point.y + point.x - last.x) / (event.shiftKey ? FINE * TRAVEL : TRAVEL),
        0,
        1,
      );
      last = point;
      set(valueAt(parameter, position));
    });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const page = (direction: number): number => valueAt(parameter, share + direction / 10);
    const targets: Partial<Record<string, number>> = {
      ArrowUp: value + step,
      ArrowRight: value + step,
      ArrowDown: value - step,
      ArrowLeft: value - step,
      PageUp: page(1),
      PageDown: page(-1),
      Home: min,
      End: max,
      Delete: initial,
      Backspace: initial,
    };
    const target = targets[event.key];
    if (target === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    set(target);
  };

  return (
    <div
      class="knob"
      role="slider"
      tabIndex={0}
      title={`${help} Double-click to reset.`}
      aria-label={label}
      aria-valuemin={min}
      aria-valuemax={max}
      aria-valuenow={value}
      aria-valuetext={describe(parameter, value)}
      onPointerDown={onPointerDown}
      onKeyDown={onKeyDown}
      onDblClick={() => onChange(initial)}
    >
      <span class="label">{caption ?? label}</span>
      <svg viewBox="0 0 42 38" aria-hidden="true">
        <path class="track" d={arc(0, 1)} />
        <path class="amount" d={arc(Math.min(origin, share), Math.max(origin, share))} />
        <circle cx="21" cy="21" r="12" />
        <path class="pointer" d={`M${pointAt(share, 4)}L${pointAt(share, 11)}`} />
      </svg>
      <span class="value">{describe(parameter, value)}</span>
    </div>
  );
}
