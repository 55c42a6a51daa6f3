import type { JSX } from 'preact';

/** Strokes on a square of 16. */
const ICONS = {
  record: 'M8 4a4 4 0 1 0 0 8a4 4 0 0 0 0-8z',
  play: 'M5 3.5v9l7.5-4.5z',
  stop: 'M4.5 4.5h7v7h-7z',
  loop: 'M3 8V7a2 2 0 0 1 2-2h8l-2-2M13 8v1a2 2 0 0 1-2 2H3l2 2',
  undo: 'M6 3L3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7',
  redo: 'M10 3l3 3-3 3M13 6H6.5a3.5 3.5 0 0 0 0 7H9',
  remove: 'M3 4.5h10M6.5 4V3h3v1M4.5 5l.5 8h6l.5-8',
  split: 'M8 2v12M2 6h3.5v4H2zM10.5 6H14v4h-3.5z',
  merge: 'M1.5 8H6L4 6M6 8l-2 2M14.5 8H10l2-2M10 8l2 2M8 4v8',
  up: 'M8 13V3M4 7l4-4 4 4',
  down: 'M8 3v10M4 9l4 4 4-4',
  earlier: 'M12 2.5v11M7.5 4.5L4 8l3.5 3.5',
  later: 'M4 2.5v11M8.5 4.5L12 8l-3.5 3.5',
  previous: 'M10 3.5L5.5 8l4.5 4.5',
  next: 'M6 3.5L10.5 8L6 12.5',
  zoomIn: 'M7 2.5a4.5 4.5 0 1 0 0 9a4.5 4.5 0 0 0 0-9zM10.5 10.5L14 14M5 7h4M7 5v4',
  zoomOut: 'M7 2.5a4.5 4.5 0 1 0 0 9a4.5 4.5 0 0 0 0-9zM10.5 10.5L14 14M5 7h4',
  enlarge: 'M9.5 3H13v3.5M13 3L9 7M6.5 13H3V9.5M3 13l4-4',
  shrink: 'M12.5 7H9V3.5M9 7l4.5-4.5M3.5 9H7v3.5M7 9l-4.5 4.5',
  close: 'M4 4l8 8M12 4l-8 8',
};

interface IconButtonProps {
  readonly icon: keyof typeof ICONS;
  readonly label: string;
  readonly keys?: string;
  readonly isDisabled?: boolean;
  readonly isPressed?: boolean;
  readonly onClick: (event: MouseEvent) => void;
}

export function IconButton({ icon, label, keys, isDisabled, isPressed, onClick }: IconButtonProps): JSX.Element {
  return (
    <button
      class={`icon ${icon}`}
      aria-label={label}
      title={keys ? `${label} (${keys})` : label}
      disabled={isDisabled}
      aria-pressed={isPressed}
      onClick={onClick}
    >
      <svg viewBox="0 0 16 16" aria-hidden="true">
        <path d={ICONS[icon]} />
      </svg>
    </button>
  );
}
