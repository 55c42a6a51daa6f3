// The rows of controls under the editor.
import type { JSX } from 'preact';
import type { Note } from '../../music/note';
import { pitchName } from '../../music/pitch';
import { type Comparison, DIFFERENCE_COLOURS } from '../../score/compare';
import { keyName, KEYS } from '../../score/notation/key';
import type { Piece } from '../../score/piece';
import { GRIDS } from '../../score/time/quantise';
import { typicalBpm } from '../../score/time/tempo-map';
import { plural } from '../../util/text';
import { Select, Switch, TextField } from '../controls/fields';
import { IconButton } from '../controls/icon-button';
import type { Ports, TakeState } from '../ports';
import type { Editor } from './editor';
import { FileButton } from '../controls/file-button';
import { describeMarks, TechniqueButtons } from './technique-buttons';
import { TimingFields } from './timing-fields';

interface BarProps {
  readonly ports: Ports;
  readonly state: TakeState;
  readonly piece: Piece;
  readonly editor: Editor;
}

function summaryOf({ notes }: Piece, selection: readonly Note[]): string {
  if (selection.length === 1) {
    const [{ pitch, onset, velocity }] = selection;
    return [
      `${pitchName(pitch)} at ${onset.toFixed(2)} s`,
      ...describeMarks(selection[0]),
      `velocity ${velocity}`,
    ].join(', ');
  }
  if (selection.length > 1) return `${selection.filter(({ dead }) => !dead).length} of ${plural(notes.length, 'note')}`;
  const doubtful = notes.filter((note) => note.doubtful).length;
  return plural(notes.length, 'note') + (doubtful > 0 ? `, ${doubtful} doubtful` : '');
}

export function EditBar({
  ports: { take },
  state,
  piece,
  editor,
  comparison,
}: BarProps & { comparison?: Comparison }): JSX.Element {
  const { commands, selection } = editor;
  const isEmpty = selection.length === 0;
  const summary = summaryOf(piece, selection);
  return (
    <div class="toolbar edit">
      <IconButton icon="undo" label="Undo" keys="Ctrl+Z" isDisabled={!state.canUndo} onClick={() => take.undo()} />
      <IconButton
        icon="redo"
        label="Redo"
        keys="Ctrl+Shift+Z"
        isDisabled={!state.canRedo}
        onClick={() => take.redo()}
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
        onClick={commands.up}
      />
      <IconButton
        icon="down"
        label="Down a semitone"
        keys="↓, with Shift an octave"
        isDisabled={isEmpty}
        onClick={commands.down}
      />
      <span class="rule" />
      <TechniqueButtons editor={editor} />
      <span class="summary" role="status" title={summary}>
        {summary}
      </span>
      <span class="spacer" />
      {comparison ? (
        <>
          <span class="tally" role="status" aria-label="Comparison">
            {comparison.right} right
            {(['wrong', 'missing', 'extra'] as const).map((kind) => (
              <span key={kind} style={{ '--mark': DIFFERENCE_COLOURS[kind] }}>
                {' '}
                {comparison[kind]} {kind}
              </span>
            ))}
          </span>
          <IconButton icon="close" label="Close the reference" onClick={() => void take.openReference()} />
        </>
      ) : (
        <FileButton
          label="Compare"
          help="Open a MIDI or MusicXML reference, and have the differences marked."
          onFile={(file) => void take.openReference(file)}
        />
      )}
    </div>
  );
}

export function PieceBar({ ports: { take, live }, state, piece, editor }: BarProps): JSX.Element {
  return (
    <div class="toolbar inline">
      <TextField
        label="Title"
        help="The title of the score, and the name of its files."
        value={piece.title}
        onChange={(title) => take.revise({ title })}
      />
      <TimingFields
        live={live}
        bpm={typicalBpm(piece.tempo)}
        meter={piece.meter}
        onBpm={(bpm) => take.revise({ bpm })}
        onNoBpm={() => take.revise({ bpm: 'auto' })}
        onMeter={(meter) => take.revise({ meter })}
      />
      <button
        title="Begin bar 1 at the selected note, or at the cursor."
        onClick={() => take.revise({ downbeat: editor.selection.at(0)?.onset ?? editor.cursor })}
      >
        Bar 1 here
      </button>
      <Select
        label="Key"
        help="The key that notes are spelled in. Double-click to have it estimated."
        value={keyName(piece.key)}
        choices={KEYS.map((key) => [keyName(key), keyName(key)])}
        onChange={(name) => take.revise({ key: KEYS.find((key) => keyName(key) === name) })}
        onReset={() => take.revise({ key: 'auto' })}
      />
      <Select
        label="Grid"
        help="The finest value that is written. Auto chooses straight or triplet for each beat."
        value={piece.grid}
        choices={GRIDS.map((grid) => [grid, grid === 'auto' ? 'Auto' : grid])}
        onChange={(grid) => take.revise({ grid })}
        onReset={() => take.revise({ grid: 'auto' })}
      />
      <Switch
        label="Quantise"
        help="Play and export MIDI with the written timing. Off keeps the timing that was played."
        value={state.options.quantize}
        onChange={(quantize) => take.configure({ quantize })}
      />
    </div>
  );
}
