// The row of editing buttons, with a line on what is selected.
import type { JSX } from 'preact';
import { type Note, noteLabel, pitchedNotes } from '../../music/note';
import { pitchName } from '../../music/pitch';
import { stringNames } from '../../music/tunings';
import { type Comparison, DIFFERENCE_COLOURS } from '../../score/compare';
import { READABLE_FORMATS } from '../../score/files/formats';
import { cachedFingeringOf } from '../../score/fingering';
import type { Piece } from '../../score/piece';
import { plural } from '../../util/text';
import { FileButton } from '../controls/file-button';
import { IconButton } from '../controls/icon-button';
import type { Ports } from '../ports';
import type { Editor } from './editor';
import { describeMarks, TechniqueButtons } from './technique-buttons';

interface BarProps {
  readonly ports: Ports;
  readonly editor: Editor;
  readonly comparison?: Comparison;
}

function describeStop(piece: Piece, note: Note): string[] {
  const { strings } = piece.instrument;
  if (strings.length === 0) return [];
  const stop = cachedFingeringOf(piece).stops.get(note);
  if (!stop) return ['not on these strings'];
  const name = stringNames(strings)[strings.length - stop.string];
  return [`${name} string fret ${stop.fret}${stop.string === note.string ? ' (chosen)' : ''}`];
}

/** The reference's name, after what it has in the place of a selected note that differs. */
function describeReference(name: string, { differences }: Comparison, [note, ...others]: readonly Note[]): string {
  const { kind, expected } = (others.length === 0 && differences.find(({ played }) => note && played === note)) || {};
  if (kind === 'wrong' && expected) return `${pitchName(expected.pitch)} is expected by ${name}`;
  return kind === 'extra' ? `Not in ${name}` : name;
}

function summaryOf({ selection, piece }: Editor): string {
  const notes = pitchedNotes(piece.notes);
  if (selection.length === 1) {
    const [note] = selection;
    return [noteLabel(note), ...describeMarks(note), ...describeStop(piece, note), `velocity ${note.velocity}`].join(
      ', ',
    );
  }
  if (selection.length > 1) return `${pitchedNotes(selection).length} of ${plural(notes.length, 'note')}`;
  const doubtful = notes.filter((note) => note.doubtful).length;
  return plural(notes.length, 'note') + (doubtful > 0 ? `, ${doubtful} doubtful` : '');
}

export function EditBar({ ports: { take }, editor, comparison }: BarProps): JSX.Element {
  const { commands, selection, piece } = editor;
  const isEmpty = selection.length === 0;
  const summary = summaryOf(editor);
  const reference = comparison && describeReference(take.reference.score.value?.name ?? '', comparison, selection);
  return (
    <div class="toolbar edit">
      <IconButton
        icon="undo"
        label="Undo"
        keys="Ctrl+Z"
        isDisabled={!take.history.canUndo.value}
        onClick={commands.undo}
      />
      <IconButton
        icon="redo"
        label="Redo"
        keys="Ctrl+Shift+Z"
        isDisabled={!take.history.canRedo.value}
        onClick={commands.redo}
      />
      <span class="rule" />
      <IconButton icon="add" label="Add a note" keys="N, or double-click" onClick={commands.add} />
      <IconButton icon="remove" label="Delete" keys="Delete" isDisabled={isEmpty} onClick={commands.remove} />
      <IconButton icon="split" label="Split" keys="S" isDisabled={isEmpty} onClick={commands.split} />
      <IconButton icon="merge" label="Merge" keys="M" isDisabled={isEmpty} onClick={commands.merge} />
      <IconButton
        icon="up"
        label="Up a semitone"
        keys="↑, with Shift an octave"
        isDisabled={isEmpty}
        onClick={() => commands.transpose(1)}
      />
      <IconButton
        icon="down"
        label="Down a semitone"
        keys="↓, with Shift an octave"
        isDisabled={isEmpty}
        onClick={() => commands.transpose(-1)}
      />
      {piece.instrument.strings.length > 0 && (
        <>
          <IconButton
            icon="stringUp"
            label="To a higher string"
            keys="Alt+↑; digits type a fret; A lets the tab choose"
            isDisabled={isEmpty}
            onClick={() => commands.cross(1)}
          />
          <IconButton
            icon="stringDown"
            label="To a lower string"
            keys="Alt+↓"
            isDisabled={isEmpty}
            onClick={() => commands.cross(-1)}
          />
        </>
      )}
      <span class="rule" />
      <TechniqueButtons editor={editor} />
      <span class="rule" />
      <IconButton
        icon="doubt"
        label="Next doubtful note"
        keys="D, with Shift the one before; C confirms it"
        isDisabled={!piece.notes.some(({ doubtful }) => doubtful)}
        onClick={({ shiftKey }) => commands.seekDoubt(shiftKey ? -1 : 1)}
      />
      <span class="summary" role="status" title={summary}>
        {summary}
      </span>
      <span class="spacer" />
      {comparison ? (
        <>
          <div class="compared">
            <span class="reference" title={reference}>
              {reference}
            </span>
            <span class="tally" role="status" aria-label="Comparison">
              {comparison.right} right
              {(['wrong', 'missing', 'extra'] as const).map((kind) => (
                <span key={kind} style={{ '--mark': DIFFERENCE_COLOURS[kind] }}>
                  {' '}
                  {comparison[kind]} {kind}
                </span>
              ))}
            </span>
          </div>
          <IconButton icon="close" label="Close the reference" onClick={() => take.reference.close()} />
        </>
      ) : (
        <FileButton
          label="Compare"
          help={`Open a ${READABLE_FORMATS} reference, and have the differences marked.`}
          onFile={(file) => void take.reference.open(file)}
        />
      )}
    </div>
  );
}
