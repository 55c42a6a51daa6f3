// The editor's keys.
import type { Commands } from './commands';

type Shortcut = (commands: Commands) => void;

const OCTAVE = 12;
const VELOCITY_STEP = 5;

const SHORTCUTS: Partial<Record<string, Shortcut>> = {
  n: ({ add }) => add(),
  delete: ({ remove }) => remove(),
  backspace: ({ remove }) => remove(),
  s: ({ split }) => split(),
  m: ({ merge }) => merge(),
  h: ({ mark }) => mark('slur'),
  g: ({ mark }) => mark('slide'),
  'shift g': ({ mark }) => mark('slideIn'),
  f: ({ mark }) => mark('slideOff'),
  b: ({ mark }) => mark('bend'),
  'shift b': ({ mark }) => mark('bendRelease'),
  v: ({ mark }) => mark('vibrato'),
  x: ({ mark }) => mark('dead'),
  d: ({ seekDoubt }) => seekDoubt(1),
  'shift d': ({ seekDoubt }) => seekDoubt(-1),
  c: ({ confirm }) => confirm(),
  a: ({ freeStrings }) => freeStrings(),
  '+': ({ accent }) => accent(VELOCITY_STEP),
  '=': ({ accent }) => accent(VELOCITY_STEP),
  '-': ({ accent }) => accent(-VELOCITY_STEP),
  ' ': ({ playOrStop }) => playOrStop(),
  l: ({ loop }) => loop(),
  home: ({ rewind }) => rewind(),
  arrowup: ({ transpose }) => transpose(1),
  arrowdown: ({ transpose }) => transpose(-1),
  'shift arrowup': ({ transpose }) => transpose(OCTAVE),
  'shift arrowdown': ({ transpose }) => transpose(-OCTAVE),
  'alt arrowup': ({ cross }) => cross(1),
  'alt arrowdown': ({ cross }) => cross(-1),
  arrowleft: ({ step }) => step(-1, false),
  arrowright: ({ step }) => step(1, false),
  'shift arrowleft': ({ step }) => step(-1, true),
  'shift arrowright': ({ step }) => step(1, true),
  'ctrl arrowleft': ({ nudge }) => nudge(-1),
  'ctrl arrowright': ({ nudge }) => nudge(1),
  'ctrl shift arrowleft': ({ lengthen }) => lengthen(-1),
  'ctrl shift arrowright': ({ lengthen }) => lengthen(1),
  'ctrl a': ({ selectAll }) => selectAll(),
  escape: ({ selectNone }) => selectNone(),
  'ctrl z': ({ undo }) => undo(),
  'ctrl shift z': ({ redo }) => redo(),
  'ctrl y': ({ redo }) => redo(),
};

/** Fields and buttons keep the keys that they use themselves. */
export function shortcutFor({ key, ctrlKey, metaKey, altKey, shiftKey, target }: KeyboardEvent): Shortcut | undefined {
  const isInField = target instanceof HTMLInputElement || target instanceof HTMLSelectElement;
  if (isInField || (target instanceof HTMLButtonElement && key === ' ')) return undefined;
  // Some keyboards need Shift for digits and signs.
  const isShifted = shiftKey && !/^[\d+=-]$/.test(key);
  const name = [(ctrlKey || metaKey) && 'ctrl', altKey && 'alt', isShifted && 'shift', key.toLowerCase()]
    .filter(Boolean)
    .join(' ');
  return /^\d$/.test(name) ? ({ typeDigit }): void => typeDigit(Number(name)) : SHORTCUTS[name];
}
