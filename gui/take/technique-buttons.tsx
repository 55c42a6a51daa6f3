// The buttons that set and clear the techniques of the selected notes.
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Note } from '../../music/note';
import { hasMark, markable, type Marking } from '../../score/marking';
import { IconButton } from '../controls/icon-button';
import type { Editor } from './editor';

const BUTTONS = [
  ['slur', 'Hammer-on or pull-off', 'H'],
  ['slide', 'Slide from the note before', 'G'],
  ['slideIn', 'Slide in', 'Shift+G: up, down, none'],
  ['slideOff', 'Slide off', 'F: down, up, none'],
  ['bend', 'Bend', 'B: half, full, quarter, none. Shift+B releases it'],
  ['vibrato', 'Vibrato', 'V'],
  ['dead', 'Dead note', 'X'],
] as const satisfies readonly [Marking, string, string][];

const WORDS = { slide: 'slide', hammer: 'hammer-on', pull: 'pull-off' };

/** A note's marks in words, for the status line. */
export function describeMarks(note: Note): string[] {
  const { technique, slideIn, slideOff, bend, bendRelease, vibrato, dead, doubtful } = note;
  const words = [
    technique && WORDS[technique],
    slideIn && `slides in from ${slideIn === 'up' ? 'below' : 'above'}`,
    slideOff && `slides ${slideOff}`,
    bend && `bend +${bend}${bendRelease ? ' and release' : ''}`,
    vibrato && 'vibrato',
    dead && 'dead',
    doubtful && 'doubtful',
  ];
  return words.filter((word): word is string => typeof word === 'string');
}

export function TechniqueButtons({ editor: { piece, selection, commands } }: { editor: Editor }): JSX.Element {
  const { notes } = piece;
  const targets = useMemo(() => BUTTONS.map(([marking]) => markable(notes, selection, marking)), [notes, selection]);
  return (
    <>
      {BUTTONS.map(([marking, label, keys], i) => (
        <IconButton
          key={marking}
          icon={marking}
          label={label}
          keys={keys}
          isDisabled={targets[i].length === 0}
          isPressed={targets[i].length > 0 && targets[i].every((note) => hasMark(note, marking))}
          onClick={() => commands.mark(marking)}
        />
      ))}
    </>
  );
}
