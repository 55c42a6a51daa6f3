// The selection, or else the take, in words.
import { type Note, noteLabel, pitchedNotes } from '../../music/note';
import { stringNames } from '../../music/tunings';
import { cachedFingeringOf } from '../../score/fingering';
import type { Piece } from '../../score/piece';
import { plural } from '../../util/text';
import type { Editor } from './editor';

const WORDS = { slide: 'slide', hammer: 'hammer-on', pull: 'pull-off' };

function describeMarks(note: Note): string[] {
  const { technique, slideIn, slideOff, bend, bendRelease, vibrato, staccato, dead, doubtful } = note;
  const words = [
    technique && WORDS[technique],
    slideIn && `slides in from ${slideIn === 'up' ? 'below' : 'above'}`,
    slideOff && `slides ${slideOff}`,
    bend && `bend +${bend}${bendRelease ? ' and release' : ''}`,
    vibrato && 'vibrato',
    staccato && 'staccato',
    dead && 'dead',
    doubtful && 'doubtful',
  ];
  return words.filter((word): word is string => typeof word === 'string');
}

function describeStop(piece: Piece, note: Note): string[] {
  const { strings } = piece.instrument;
  if (strings.length === 0) return [];
  const stop = cachedFingeringOf(piece).stops.get(note);
  if (!stop) return ['not on these strings'];
  const name = stringNames(strings)[strings.length - stop.string];
  return [`${name} string fret ${stop.fret}${stop.string === note.string ? ' (chosen)' : ''}`];
}

export function summaryOf({ piece, selection, missed, queried }: Editor): string {
  if (queried) return `${noteLabel(queried)} may be missing`;
  const notes = pitchedNotes(piece.notes);
  if (selection.length === 1) {
    const [note] = selection;
    return [noteLabel(note), ...describeMarks(note), ...describeStop(piece, note), `velocity ${note.velocity}`].join(
      ', ',
    );
  }
  if (selection.length > 1) return `${pitchedNotes(selection).length} of ${plural(notes.length, 'note')}`;
  const doubtful = notes.filter((note) => note.doubtful).length;
  return (
    plural(notes.length, 'note') +
    (doubtful > 0 ? `, ${doubtful} doubtful` : '') +
    (missed.length > 0 ? `, ${missed.length} may be missing` : '')
  );
}
