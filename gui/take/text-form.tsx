// Typing a chord's name, a section's label or a text, at the selected note or the cursor.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { describePlace, nextTextTime, textAt } from '../../score/text-edits';
import { LONGEST_TEXT, TEXT_KINDS, type TextKind } from '../../score/texts';
import { Select } from '../controls/fields';
import type { Editor } from './editor';

const LABELS: Record<TextKind, string> = { chord: 'Chord', section: 'Section', text: 'Text' };
const EXAMPLES: Record<TextKind, string> = { chord: 'Am7', section: 'Verse', text: 'palm muted' };

export function TextForm({
  editor,
  kind,
  onClose,
}: {
  editor: Editor;
  kind: TextKind;
  onClose: () => void;
}): JSX.Element {
  const { piece, selection, cursor, commands } = editor;
  const time = selection.at(0)?.onset ?? cursor;
  const [written, place] = [textAt(piece, time, kind), describePlace(piece, time, kind)];
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (!input.current) return;
    input.current.value = written;
    input.current.focus();
    input.current.select();
  }, [place, written]);
  const keep = (): void => {
    const text = input.current?.value.trim() ?? written;
    if (text !== written) commands.write({ time, kind, text });
  };
  const goOn = (): void => {
    keep();
    editor.select([]);
    editor.setCursor(nextTextTime(piece, time, kind));
  };
  const finish = (): void => {
    keep();
    onClose();
  };
  const keys: Partial<Record<string, () => void>> = { Enter: finish, Tab: goOn, Escape: onClose };
  const onKeyDown = (event: KeyboardEvent): void => {
    const act = event.isComposing || event.shiftKey ? undefined : keys[event.key];
    if (!act) return;
    event.preventDefault();
    event.stopPropagation();
    act();
  };
  return (
    <div class="toolbar note-bar inline" role="group" aria-label="Words">
      <Select
        label="Kind of words"
        isBare
        help="What you are typing."
        value={kind}
        choices={TEXT_KINDS.map((each) => [each, LABELS[each]])}
        onChange={commands.ask}
      />
      <b>at {place}</b>
      <label class="field wide">
        <input
          ref={input}
          aria-label={LABELS[kind]}
          placeholder={EXAMPLES[kind]}
          maxLength={LONGEST_TEXT}
          spellcheck={false}
          onKeyDown={onKeyDown}
        />
      </label>
      <button title="Keep it, and go on to the next bar (Tab)" onClick={goOn}>
        Next
      </button>
      <button class="primary" title="Keep it (Enter). If it is empty, it is taken out." onClick={finish}>
        Done
      </button>
      <button onClick={onClose}>Cancel</button>
    </div>
  );
}
