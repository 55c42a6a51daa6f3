// The editor's keys: those of its menu, and those that only move about.
import { type Action, MENU_ACTIONS, VELOCITY_STEP } from './actions';
import type { Editor } from './editor';

type Shortcut = Action['run'];

const SHORTCUTS: Partial<Record<string, Shortcut>> = {
  ...Object.fromEntries(MENU_ACTIONS.flatMap(({ key, run }) => (key ? [[key, run]] : []))),
  backspace: ({ remove }) => remove(),
  '=': ({ accent }) => accent(VELOCITY_STEP),
  ' ': ({ playOrStop }) => playOrStop(),
  l: ({ loop }) => loop(),
  home: ({ rewind }) => rewind(),
  enter: ({ cursorToNote }) => cursorToNote(),
  ',': ({ stepCursor }) => stepCursor(-1),
  '.': ({ stepCursor }) => stepCursor(1),
  pageup: ({ skipBar }) => skipBar(-1),
  pagedown: ({ skipBar }) => skipBar(1),
  arrowleft: ({ step }) => step(-1, false),
  arrowright: ({ step }) => step(1, false),
  'shift arrowleft': ({ step }) => step(-1, true),
  'shift arrowright': ({ step }) => step(1, true),
  escape: ({ selectNone }) => selectNone(),
  'ctrl z': ({ undo }) => undo(),
  'ctrl shift z': ({ redo }) => redo(),
  'ctrl y': ({ redo }) => redo(),
};

/** Fields, buttons and what is open over the view keep the keys that they use themselves. */
function isTaken({ key, target }: KeyboardEvent): boolean {
  if (target instanceof HTMLInputElement || target instanceof HTMLSelectElement) return true;
  return (
    (target instanceof HTMLButtonElement && [' ', 'Enter'].includes(key)) ||
    (target as Element).closest('.floating') !== null
  );
}

function shortcutFor({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): Shortcut | undefined {
  // Some keyboards need Shift for digits and signs.
  const isShifted = shiftKey && !/^[\d+=.-]$/.test(key);
  const name = [(ctrlKey || metaKey) && 'ctrl', altKey && 'alt', isShifted && 'shift', key.toLowerCase()]
    .filter(Boolean)
    .join(' ');
  return /^\d$/.test(name) ? ({ typeDigit }): void => typeDigit(Number(name)) : SHORTCUTS[name];
}

/** With nothing selected, Escape is passed on, and leaves the large view. */
export function handleKey(event: KeyboardEvent, { commands, selection, queried }: Editor): void {
  const shortcut = shortcutFor(event);
  if (!shortcut || isTaken(event) || (event.key === 'Escape' && selection.length === 0 && !queried)) return;
  event.preventDefault();
  event.stopPropagation();
  shortcut(commands);
}
