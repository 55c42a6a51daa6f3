// The line under the notes: what is selected, and what is most often done with it.
import type { JSX } from 'preact';
import type { Comparison } from '../../score/compare';
import { plural } from '../../util/text';
import { MenuButton } from '../controls/drop-down';
import { IconButton } from '../controls/icon-button';
import type { Ports } from '../ports';
import { type Action, ACTIONS, editMenu, isPossible, keysOf } from './actions';
import type { Editor } from './editor';
import { dropAdvice } from './export-menu';
import { summaryOf } from './note-summary';
import { Tally } from './tally';

interface BarProps {
  readonly ports: Ports;
  readonly editor: Editor;
  readonly comparison?: Comparison;
  /** Gives the keys back to the notes. */
  readonly onEdit: () => void;
}

const QUICK_EDITS = ['up', 'down', 'split', 'merge', 'remove'] as const;
/** Their buttons are gone afterwards, and the focus would be too. */
const FLEETING: readonly Action[] = [ACTIONS.confirm, ACTIONS.remove, ACTIONS.mendRepeats];

export function NoteBar({ ports: { take }, editor, comparison, onEdit }: BarProps): JSX.Element {
  const { commands, selection, queried, mending, piece } = editor;
  const summary = summaryOf(editor);
  const run =
    (action: Action) =>
    ({ detail }: MouseEvent): void => {
      action.run(commands);
      if (detail > 0 || FLEETING.includes(action)) onEdit();
    };
  const worded = (action: Action, text: string): JSX.Element | false =>
    isPossible(action, editor) && (
      <button class="doubting" title={`${action.label} (${keysOf(action)})`} onClick={run(action)}>
        {text}
      </button>
    );
  return (
    <div class="toolbar note-bar" role="group" aria-label="Notes">
      <span class="summary" role="status" title={summary}>
        {summary}
      </span>
      <span class="drop-hint">{selection.length === 0 && !queried && !comparison && dropAdvice(take, piece)}</span>
      {comparison && <Tally reference={take.reference} comparison={comparison} selection={selection} />}
      {mending && (
        <button
          class="mending"
          title={`Make these edits in ${mending.bars.length > 1 ? 'bars' : 'bar'} ${mending.bars.map((bar) => bar + 1).join(', ')} too (${keysOf(ACTIONS.mendRepeats)})`}
          onClick={run(ACTIONS.mendRepeats)}
        >
          Same in {plural(mending.bars.length, 'repeat')}
        </button>
      )}
      {worded(ACTIONS.confirm, queried ? 'Add it' : 'Confirm')}
      {queried && worded(ACTIONS.remove, 'Leave it out')}
      {selection.length > 0 && (
        <div class="cluster">
          {QUICK_EDITS.map((name) => (
            <IconButton
              key={name}
              icon={name}
              label={ACTIONS[name].label}
              keys={keysOf(ACTIONS[name])}
              onClick={run(ACTIONS[name])}
            />
          ))}
        </div>
      )}
      {worded(ACTIONS.nextDoubt, 'Next doubtful')}
      <MenuButton
        label="Edit"
        help="Every edit. A right click among the notes opens this too."
        sections={() => editMenu(editor)}
        onChosen={onEdit}
      />
    </div>
  );
}
