// Each edit that the menu offers, with its name and its key.
import { hasMark, markable, type Marking } from '../../score/marking';
import type { MenuItem, Sections } from '../controls/menu';
import type { Commands } from './commands';
import type { Editor } from './editor';
import { clipboard } from './workspace';

export interface Action {
  readonly label: string;
  /** As `shortcuts.ts` names a press. */
  readonly key?: string;
  readonly run: (commands: Commands) => void;
  /** Without this, it needs a selection. */
  readonly isPossible?: (editor: Editor) => boolean;
  readonly isChecked?: (editor: Editor) => boolean;
}

interface Submenu {
  readonly label: string;
  readonly sections: readonly (readonly Action[])[];
}

const OCTAVE = 12;
export const VELOCITY_STEP = 5;
const KEY_NAMES: Partial<Record<string, string>> = {
  arrowup: '↑',
  arrowdown: '↓',
  arrowleft: '←',
  arrowright: '→',
  '-': '−',
};

const always = (): boolean => true;
const hasNotes = ({ piece }: Editor): boolean => piece.notes.length > 0;
const hasDoubts = ({ piece, missed }: Editor): boolean =>
  missed.length > 0 || piece.notes.some(({ doubtful }) => doubtful);
const isOnStrings = ({ piece, selection }: Editor): boolean =>
  selection.length > 0 && piece.instrument.strings.length > 0;

function technique(label: string, key: string, marking: Marking): Action {
  const targets = ({ piece, selection }: Editor): ReturnType<typeof markable> =>
    markable(piece.notes, selection, marking);
  return {
    label,
    key,
    run: ({ mark }) => mark(marking),
    isPossible: (editor) => targets(editor).length > 0,
    isChecked: (editor) => targets(editor).length > 0 && targets(editor).every((note) => hasMark(note, marking)),
  };
}

/** Those that also have a button. */
export const ACTIONS = {
  confirm: {
    label: 'Confirm',
    key: 'c',
    run: ({ confirm }) => confirm(),
    isPossible: ({ selection, queried }) => queried !== undefined || selection.some(({ doubtful }) => doubtful),
  },
  nextDoubt: { label: 'Next doubtful note', key: 'd', run: ({ seekDoubt }) => seekDoubt(1), isPossible: hasDoubts },
  remove: {
    label: 'Delete',
    key: 'delete',
    run: ({ remove }) => remove(),
    isPossible: ({ selection, queried }) => queried !== undefined || selection.length > 0,
  },
  mendRepeats: {
    label: 'Same in the repeats',
    key: 'r',
    run: ({ mendRepeats }) => mendRepeats(),
    isPossible: ({ mending }) => mending !== undefined,
  },
  up: { label: 'Up a semitone', key: 'arrowup', run: ({ transpose }) => transpose(1) },
  down: { label: 'Down a semitone', key: 'arrowdown', run: ({ transpose }) => transpose(-1) },
  split: { label: 'Split', key: 's', run: ({ split }) => split() },
  merge: { label: 'Merge', key: 'm', run: ({ merge }) => merge() },
} satisfies Record<string, Action>;

const PITCH: Submenu['sections'] = [
  [
    ACTIONS.up,
    ACTIONS.down,
    { label: 'Up an octave', key: 'shift arrowup', run: ({ transpose }) => transpose(OCTAVE) },
    { label: 'Down an octave', key: 'shift arrowdown', run: ({ transpose }) => transpose(-OCTAVE) },
  ],
  [
    { label: 'To a higher string', key: 'alt arrowup', run: ({ cross }) => cross(1), isPossible: isOnStrings },
    { label: 'To a lower string', key: 'alt arrowdown', run: ({ cross }) => cross(-1), isPossible: isOnStrings },
    { label: 'Let the tab choose', key: 'a', run: ({ freeStrings }) => freeStrings(), isPossible: isOnStrings },
  ],
];

const TIMING: Submenu['sections'] = [
  [{ label: 'Quantise…', key: 'q', run: ({ ask }) => ask('quantise'), isPossible: hasNotes }],
  [
    { label: 'Earlier', key: 'ctrl arrowleft', run: ({ nudge }) => nudge(-1) },
    { label: 'Later', key: 'ctrl arrowright', run: ({ nudge }) => nudge(1) },
    { label: 'Start earlier', key: 'alt arrowleft', run: ({ trim }) => trim(-1) },
    { label: 'Start later', key: 'alt arrowright', run: ({ trim }) => trim(1) },
    { label: 'End earlier', key: 'ctrl shift arrowleft', run: ({ lengthen }) => lengthen(-1) },
    { label: 'End later', key: 'ctrl shift arrowright', run: ({ lengthen }) => lengthen(1) },
  ],
];

const SPLITTING: Submenu['sections'] = [
  [ACTIONS.split, ACTIONS.merge],
  [
    { label: 'Split into quarters', run: ({ splitInto }) => splitInto(1) },
    { label: 'Split into eighths', key: 'shift s', run: ({ splitInto }) => splitInto(1 / 2) },
    { label: 'Split into sixteenths', run: ({ splitInto }) => splitInto(1 / 4) },
    { label: 'Split into triplets', run: ({ splitInto }) => splitInto(1 / 3) },
  ],
];

const VELOCITY: Submenu['sections'] = [
  [
    { label: 'Louder', key: '+', run: ({ accent }) => accent(VELOCITY_STEP) },
    { label: 'Softer', key: '-', run: ({ accent }) => accent(-VELOCITY_STEP) },
    { label: 'Scale…', key: 'shift v', run: ({ ask }) => ask('velocities'), isPossible: hasNotes },
  ],
];

const TECHNIQUES: Submenu['sections'] = [
  [
    technique('Hammer-on or pull-off', 'h', 'slur'),
    technique('Slide from the note before', 'g', 'slide'),
    technique('Slide in', 'shift g', 'slideIn'),
    technique('Slide off', 'f', 'slideOff'),
    technique('Bend', 'b', 'bend'),
    technique('Release the bend', 'shift b', 'bendRelease'),
    technique('Vibrato', 'v', 'vibrato'),
    technique('Staccato', 'shift x', 'staccato'),
    technique('Dead note', 'x', 'dead'),
  ],
];

const WORDS: Submenu['sections'] = [
  [
    { label: 'Chord name…', key: 'k', run: ({ ask }) => ask('chord'), isPossible: always },
    { label: 'Section label…', key: 'shift t', run: ({ ask }) => ask('section'), isPossible: always },
    { label: 'Text…', key: 't', run: ({ ask }) => ask('text'), isPossible: always },
  ],
];

const DOUBTS: Submenu['sections'] = [
  [
    ACTIONS.confirm,
    ACTIONS.nextDoubt,
    { label: 'Previous doubtful note', key: 'shift d', run: ({ seekDoubt }) => seekDoubt(-1), isPossible: hasDoubts },
  ],
];

const MENU: readonly (readonly (Action | Submenu)[])[] = [
  [
    { label: 'Pitch', sections: PITCH },
    { label: 'Timing', sections: TIMING },
    { label: 'Split and merge', sections: SPLITTING },
    { label: 'Velocity', sections: VELOCITY },
    { label: 'Technique', sections: TECHNIQUES },
    { label: 'Chords and sections', sections: WORDS },
    { label: 'Doubtful notes', sections: DOUBTS },
    ACTIONS.mendRepeats,
  ],
  [
    { label: 'Cut', key: 'ctrl x', run: ({ cut }) => cut() },
    { label: 'Copy', key: 'ctrl c', run: ({ copy }) => copy() },
    {
      label: 'Paste at the cursor',
      key: 'ctrl v',
      run: ({ paste }) => paste(),
      isPossible: () => clipboard.value.length > 0,
    },
    { label: 'Duplicate', key: 'ctrl d', run: ({ duplicate }) => duplicate() },
    ACTIONS.remove,
  ],
  [
    { label: 'Add a note', key: 'n', run: ({ add }) => add(), isPossible: always },
    { label: 'Select all', key: 'ctrl a', run: ({ selectAll }) => selectAll(), isPossible: hasNotes },
  ],
];

export const MENU_ACTIONS: readonly Action[] = MENU.flat().flatMap((entry) =>
  'sections' in entry ? entry.sections.flat() : entry,
);

/** Such as `Ctrl+Shift+←`. */
export function keysOf({ key }: Action): string | undefined {
  return key
    ?.split(' ')
    .map((name) => KEY_NAMES[name] ?? name[0].toUpperCase() + name.slice(1))
    .join('+');
}

export function isPossible(action: Action, editor: Editor): boolean {
  return action.isPossible?.(editor) ?? editor.selection.length > 0;
}

export function editMenu(editor: Editor): Sections {
  const itemOf = (entry: Action | Submenu): MenuItem => {
    const { label } = entry;
    if ('sections' in entry) {
      const submenu = entry.sections.map((section) => section.map(itemOf));
      return { label, submenu, isDisabled: submenu.flat().every(({ isDisabled }) => isDisabled) };
    }
    const [isDisabled, isChecked] = [!isPossible(entry, editor), entry.isChecked?.(editor)];
    return { label, keys: keysOf(entry), isDisabled, isChecked, run: () => entry.run(editor.commands) };
  };
  return MENU.map((section) => section.map(itemOf));
}
