import type { JSX } from 'preact';
import { useEffect, useErrorBoundary, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { type Colours, coloursOf, compare, withMissingNotes } from '../../score/compare';
import type { Piece } from '../../score/piece';
import { messageOf } from '../../util/text';
import { ContextMenu } from '../controls/drop-down';
import { useFilePicker } from '../controls/file-button';
import type { Anchor } from '../controls/floating';
import { useSize } from '../hooks';
import type { Ports } from '../ports';
import { COLOURS } from '../theme';
import { editMenu } from './actions';
import { Activity } from './activity';
import { EDIT_FORMS } from './edit-forms';
import { useEditor } from './editor';
import { NoteBar } from './note-bar';
import { type PaperWay, putOnPaper } from './paper';
import { PianoRoll } from './piano-roll';
import { RecentTakes } from './recent-takes';
import { loadedScore, loadScore } from './score-loader';
import { Setup } from './setup';
import { handleKey } from './shortcuts';
import { Toolbar } from './toolbar';
import { Welcome } from './welcome';
import { workspaceOf } from './workspace';

function doubtsIn(piece: Piece | undefined): Colours {
  return new Map(piece?.notes.filter(({ doubtful }) => doubtful).map((note) => [note, COLOURS.doubt]));
}

export function TakeView({ ports, isVisible }: { ports: Ports; isVisible: boolean }): JSX.Element {
  const { take, notices } = ports;
  const { document, task } = take;
  const workspace = workspaceOf(take);
  const editor = useEditor(ports, workspace);
  const [piece, reference] = [document.piece.value, take.reference.score.value?.piece];
  const page = useRef<HTMLDivElement>(null);
  const size = useSize(page);
  const [isListing, setListing] = useState(false);
  useLayoutEffect(() => setListing(false), [document.serial.value, task.kind.value]);
  const [menuAnchor, setMenuAnchor] = useState<Anchor | undefined>(undefined);
  const [fileInput, openFile] = useFilePicker('Open', (file) => void take.open(file));
  const [referenceInput, openReference] = useFilePicker('Compare', (file) => void take.reference.open(file));
  const sources = { openFile, compare: openReference, listRecent: (): void => setListing(true) };

  const comparison = useMemo(() => piece && reference && compare(piece, reference), [piece, reference]);
  const colours = useMemo((): Colours => (comparison ? coloursOf(comparison) : new Map()), [comparison]);
  const shownColours = useMemo(() => (comparison ? colours : doubtsIn(piece)), [piece, comparison, colours]);
  const shown = useMemo(() => (piece && comparison ? withMissingNotes(piece, comparison) : piece), [piece, comparison]);

  const wantsScore = workspace.page.value === 'Score';
  const complain = (error: unknown): void => {
    notices.post('score', `The score cannot be shown: ${messageOf(error)}.`);
    workspace.page.value = 'Roll';
  };
  useErrorBoundary(complain);
  useEffect(() => {
    if (!wantsScore) return;
    notices.withdraw('score');
    loadScore().catch(complain);
  }, [wantsScore]);
  const onPaper = (way: PaperWay): void => {
    if (shown && page.current)
      putOnPaper(way, ports, { piece: shown, colours, paper: workspace.paper.value, parent: page.current });
  };

  const focusNotes = (): void => page.current?.querySelector<HTMLElement>('.scroller')?.focus();
  const closeMenu = (returnsFocus: boolean): void => {
    setMenuAnchor(undefined);
    if (returnsFocus) focusNotes();
  };
  const closeForm = (): void => {
    workspace.form.value = undefined;
    focusNotes();
  };
  const score = wantsScore ? loadedScore.value : undefined;
  const Page = score?.ScorePage ?? PianoRoll;
  const Form = workspace.form.value && EDIT_FORMS[workspace.form.value];
  const isEditing = piece !== undefined && !isListing && !task.isRecording.value;

  return (
    <div class="take" onKeyDown={isEditing ? (event): void => handleKey(event, editor) : undefined}>
      <Toolbar ports={ports} editor={editor} sources={sources} onPaper={onPaper} />
      {isListing && <RecentTakes take={take} onClose={() => setListing(false)} />}
      <div class="desk" hidden={isListing}>
        <div class={score && shown ? 'page written' : 'page'} ref={page}>
          {shown && size.width > 0 && !task.isRecording.value && (
            <Page
              key={document.serial.value}
              take={take}
              piece={shown}
              colours={shownColours}
              editor={editor}
              size={size}
              isVisible={isVisible}
              onMenu={setMenuAnchor}
            />
          )}
          {!piece && task.kind.value === 'idle' && <Welcome take={take} sources={sources} />}
          <Activity ports={ports} isVisible={isVisible} />
        </div>
        <Setup ports={ports} editor={editor} />
      </div>
      {isEditing && Form && <Form key={workspace.form.value} editor={editor} onClose={closeForm} />}
      {isEditing && !Form && <NoteBar ports={ports} editor={editor} comparison={comparison} onEdit={focusNotes} />}
      {isEditing && menuAnchor && (
        <ContextMenu label="Edit" sections={editMenu(editor)} anchor={menuAnchor} onClose={closeMenu} />
      )}
      {fileInput}
      {referenceInput}
    </div>
  );
}
