// The Take view's one row of controls, in the order of the job: get a take, correct it, use it.
import type { JSX } from 'preact';
import { clamp } from '../../util/math';
import { MenuButton } from '../controls/drop-down';
import { Segments, Select } from '../controls/fields';
import { IconButton } from '../controls/icon-button';
import { releaseFocus } from '../host-keys';
import type { Ports, RecordingMode, TakePort } from '../ports';
import type { Editor } from './editor';
import { ExportMenu } from './export-menu';
import { ExportButton } from './files';
import { Listening } from './listening';
import type { PaperWay } from './paper';

/** The ways to a take that the toolbar and the empty view share. */
export interface Sources {
  readonly openFile: () => void;
  readonly listRecent: () => void;
  readonly compare: () => void;
}

interface ToolbarProps {
  readonly ports: Ports;
  readonly editor: Editor;
  readonly sources: Sources;
  readonly onPaper: (way: PaperWay) => void;
}

const STAVES = [
  ['both', 'Both'],
  ['staff', 'Staff'],
  ['tab', 'Tab'],
] as const;
const ZOOM_STEP = 1.5;

/** The focus goes back to the host, since the user's next key will start its transport. */
export function recordBy(take: TakePort, mode: RecordingMode): (event: MouseEvent) => void {
  return (event) => {
    releaseFocus(event.currentTarget);
    if (take.task.isRecording.value) take.task.stop();
    else void take.record(mode);
  };
}

function Getting({ take, sources }: { take: TakePort; sources: Sources }): JSX.Element {
  const isRecording = take.task.isRecording.value;
  return (
    <div class="step" role="group" aria-label="Get a take">
      <button
        class="capture"
        disabled={isRecording}
        title="Arm a capture, then press Play in the DAW. The take begins with the sound, in step with the track."
        onClick={recordBy(take, 'capture')}
      >
        Capture
      </button>
      <IconButton
        icon="record"
        label={isRecording ? 'Stop recording' : 'Record'}
        keys={isRecording ? undefined : 'to the metronome, or to the host’s transport'}
        isPressed={isRecording}
        onClick={recordBy(take, 'metronome')}
      />
      <MenuButton
        label="Open"
        help="Open a file or an earlier take. You can also drop a file here."
        isDisabled={isRecording}
        sections={() => [
          [
            { label: 'A file…', run: sources.openFile },
            { label: 'Recent takes', run: sources.listRecent },
          ],
          [{ label: 'Compare with a score…', run: sources.compare, isDisabled: !take.document.piece.value }],
        ]}
      />
    </div>
  );
}

function Showing({ take, editor: { workspace, piece } }: { take: TakePort; editor: Editor }): JSX.Element {
  const { page, zoom } = workspace;
  const isFixed = page.value === 'Score' || !take.document.piece.value;
  const zoomBy = (factor: number): void => void (zoom.value = clamp(zoom.value * factor, 0.02, 12));
  return (
    <>
      <Segments
        label="Page"
        help="The same notes, as played or as written."
        choices={['Roll', 'Score']}
        value={page.value}
        onChange={(name) => (page.value = name)}
      />
      <div class="cluster showing">
        {page.value === 'Score' && piece.instrument.strings.length > 0 ? (
          <Select
            label="Show"
            isBare
            help="Show the staff, the tab, or both."
            value={take.options.value.staves}
            choices={STAVES}
            onChange={(staves) => take.configure({ staves })}
          />
        ) : (
          <>
            <IconButton icon="zoomOut" label="Zoom out" isDisabled={isFixed} onClick={() => zoomBy(1 / ZOOM_STEP)} />
            <IconButton icon="zoomIn" label="Zoom in" isDisabled={isFixed} onClick={() => zoomBy(ZOOM_STEP)} />
          </>
        )}
      </div>
    </>
  );
}

export function Toolbar({ ports, editor, sources, onPaper }: ToolbarProps): JSX.Element {
  const { take } = ports;
  const { commands, workspace } = editor;
  const [hasTake, isPlaying] = [take.document.piece.value !== undefined, take.playback.range.value !== undefined];
  const toggleSetup = (): void =>
    void (workspace.setup.value = workspace.setup.value ? undefined : hasTake ? 'Notation' : 'Recording');
  return (
    <div class="toolbar steps">
      <Getting take={take} sources={sources} />
      <div class="step" role="group" aria-label="Correct it">
        <div class="cluster">
          <IconButton
            icon={isPlaying ? 'stop' : 'play'}
            label={isPlaying ? 'Stop' : 'Play'}
            keys="Space"
            isDisabled={!hasTake || take.task.isRecording.value}
            onClick={commands.playOrStop}
          />
          <IconButton
            icon="loop"
            label="Loop"
            keys="L, or drag in the ruler"
            isDisabled={!hasTake}
            isPressed={editor.loop !== undefined}
            onClick={commands.loop}
          />
          <Listening take={take} />
        </div>
        <div class="cluster">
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
        </div>
        <Showing take={take} editor={editor} />
        <button
          aria-pressed={workspace.setup.value !== undefined}
          title="Tempo, key and tuning; how the notes are found; how a take is recorded."
          onClick={toggleSetup}
        >
          Setup
        </button>
      </div>
      <div class="step" role="group" aria-label="Use it">
        <ExportButton ports={ports} format="midi" isHandle />
        <ExportMenu ports={ports} paper={workspace.paper} onPaper={onPaper} />
      </div>
    </div>
  );
}
