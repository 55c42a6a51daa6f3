// The edits that ask for an amount or for words. They take the place of the line under the notes, and so cover none.
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Note } from '../../music/note';
import { type Change, scaleVelocities } from '../../score/edits';
import { quantiseNotes } from '../../score/grid-edits';
import { plural } from '../../util/text';
import { Slider, Switch } from '../controls/fields';
import type { Editor } from './editor';
import { TextForm } from './text-form';
import type { FormName } from './workspace';

export interface FormProps {
  readonly editor: Editor;
  readonly onClose: () => void;
}

/** It acts on the selection, or with none on the whole take. */
function EditForm({
  editor: { piece, selection, commands },
  onClose,
  title,
  changeOf,
  children,
}: FormProps & {
  title: string;
  changeOf: (notes: readonly Note[]) => Change;
  children: ComponentChildren;
}): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => frame.current?.querySelector('input')?.focus(), []);
  const apply = (): void => {
    commands.adjust(changeOf(selection.length > 0 ? selection : piece.notes));
    onClose();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const isApplying = event.key === 'Enter' && event.target instanceof HTMLInputElement;
    if (!isApplying && event.key !== 'Escape') return;
    event.stopPropagation();
    if (isApplying) apply();
    else onClose();
  };
  return (
    <div class="toolbar note-bar inline" ref={frame} role="group" aria-label={title} onKeyDown={onKeyDown}>
      <b>
        {title} {selection.length > 0 ? plural(selection.length, 'note') : 'the whole take'}
      </b>
      <span class="spacer" />
      {children}
      <button class="primary" onClick={apply}>
        Apply
      </button>
      <button onClick={onClose}>Cancel</button>
    </div>
  );
}

function QuantiseForm(props: FormProps): JSX.Element {
  const [strength, setStrength] = useState(1);
  const [isForStarts, setForStarts] = useState(true);
  const changeOf = (notes: readonly Note[]): Change =>
    quantiseNotes(props.editor.piece, notes, { strength, movesEnds: !isForStarts });
  return (
    <EditForm {...props} title="Quantise" changeOf={changeOf}>
      <Slider
        label="Strength"
        help="How far each note moves toward its written place."
        most={1}
        value={strength}
        onChange={setStrength}
      />
      <Switch
        label="Starts only"
        help="The notes keep their lengths. Off, their ends move to the grid too."
        value={isForStarts}
        onChange={setForStarts}
      />
    </EditForm>
  );
}

function VelocityForm(props: FormProps): JSX.Element {
  const [level, setLevel] = useState(1);
  const [spread, setSpread] = useState(1);
  return (
    <EditForm {...props} title="Scale the velocities of" changeOf={(notes) => scaleVelocities(notes, level, spread)}>
      <Slider label="Level" help="Makes all of them louder or softer." most={2} value={level} onChange={setLevel} />
      <Slider
        label="Spread"
        help="At 0% all are alike. Above 100%, accents stand out more."
        most={2}
        value={spread}
        onChange={setSpread}
      />
    </EditForm>
  );
}

export const EDIT_FORMS: Record<FormName, (props: FormProps) => JSX.Element> = {
  quantise: QuantiseForm,
  velocities: VelocityForm,
  chord: (props) => <TextForm {...props} kind="chord" />,
  section: (props) => <TextForm {...props} kind="section" />,
  text: (props) => <TextForm {...props} kind="text" />,
};
