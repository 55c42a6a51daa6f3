import type { JSX } from 'preact';
import { useErrorBoundary, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { instrumentOf, isBass } from '../../music/instrument';
import { type Colours, coloursOf, compare, withMissingNotes } from '../../score/compare';
import { READABLE_FORMATS } from '../../score/files/formats';
import type { Piece } from '../../score/piece';
import { clamp } from '../../util/math';
import { messageOf } from '../../util/text';
import { Segments, Select, Switch } from '../controls/fields';
import { FileButton } from '../controls/file-button';
import { IconButton } from '../controls/icon-button';
import { useSize } from '../hooks';
import { releaseFocus } from '../host-keys';
import type { Ports, RecordingMode } from '../ports';
import type * as ScoreModule from '../score/score-page';
import { COLOURS } from '../theme';
import { Activity } from './activity';
import { EditBar } from './edit-bar';
import { useEditor } from './editor';
import { ExportBar } from './export-bar';
import { Listening } from './listening';
import { reportMissing } from './missing-notes';
import { NotationBars } from './notation-bars';
import { PianoRoll } from './piano-roll';
import { RecentTakes } from './recent-takes';
import { Setup } from './setup';

const STAVES = [
  ['both', 'Both'],
  ['staff', 'Staff'],
  ['tab', 'Tab'],
] as const;
const ZOOM_STEP = 1.5;

async function loadScore(): Promise<typeof ScoreModule> {
  const module = await import('../score/score-page');
  await module.fontsLoaded();
  return module;
}

function doubtsIn(piece: Piece | undefined): Colours {
  return new Map(piece?.notes.filter(({ doubtful }) => doubtful).map((note) => [note, COLOURS.doubt]));
}

export function TakeView({ ports, isVisible }: { ports: Ports; isVisible: boolean }): JSX.Element {
  const { take, notices } = ports;
  const { document, task } = take;
  const [piece, reference, options] = [document.piece.value, take.reference.score.value?.piece, take.options.value];
  const [isRecording, isPlaying] = [task.isRecording.value, take.playback.range.value !== undefined];
  const editor = useEditor(take);
  const page = useRef<HTMLDivElement>(null);
  const size = useSize(page);
  const [score, setScore] = useState<typeof ScoreModule | undefined>(undefined);
  const [isSettingUp, setSettingUp] = useState(false);
  const [isListing, setListing] = useState(false);
  useLayoutEffect(() => setListing(false), [document.serial.value, task.kind.value]);
  const [zoom, setZoom] = useState(1);

  const comparison = useMemo(() => piece && reference && compare(piece, reference), [piece, reference]);
  const colours = useMemo((): Colours => (comparison ? coloursOf(comparison) : new Map()), [comparison]);
  const shownColours = useMemo(() => (comparison ? colours : doubtsIn(piece)), [piece, comparison, colours]);
  const shown = useMemo(() => (piece && comparison ? withMissingNotes(piece, comparison) : piece), [piece, comparison]);
  const complain = (error: unknown): void => {
    notices.post('score', `The score cannot be shown: ${messageOf(error)}.`);
    setScore(undefined);
  };
  useErrorBoundary(complain);
  const showScore = (): void => {
    notices.withdraw('score');
    loadScore().then(setScore, complain);
  };
  const print = (): void =>
    void loadScore()
      .then(async ({ printScore }) => {
        if (!shown || !page.current) return;
        reportMissing(ports, 'The print', options.staves === 'tab' ? 'txt' : 'musicxml');
        await printScore(shown, colours, options.staves, page.current);
      })
      .catch(complain);
  const zoomBy = (factor: number): void => setZoom(clamp(zoom * factor, 0.02, 12));
  // The focus goes back to the host, since the user's next key will start its transport.
  const recordBy =
    (mode: RecordingMode) =>
    (event: MouseEvent): void => {
      releaseFocus(event.currentTarget);
      if (isRecording) task.stop();
      else void take.record(mode);
    };
  // The keys go on editing after a click on one of the edit buttons.
  const keepEditing = ({ target, detail }: MouseEvent): void => {
    if (detail > 0 && (target as Element).closest('.edit button'))
      page.current?.querySelector<HTMLElement>('.scroller')?.focus();
  };
  const Page = score?.ScorePage ?? PianoRoll;

  return (
    <div class="take" onKeyDown={isListing ? undefined : editor.onKeyDown} onClick={keepEditing}>
      <div class="toolbar transport">
        <button
          class="capture"
          disabled={isRecording}
          title="Arm a capture, then press Play in the DAW. The take begins with the sound, in step with the track."
          onClick={recordBy('capture')}
        >
          Capture
        </button>
        <IconButton
          icon="record"
          label={isRecording ? 'Stop recording' : 'Record'}
          keys={isRecording ? undefined : 'to the metronome, or to the host’s transport'}
          isPressed={isRecording}
          onClick={recordBy('metronome')}
        />
        <IconButton
          icon={isPlaying ? 'stop' : 'play'}
          label={isPlaying ? 'Stop' : 'Play'}
          keys="Space"
          isDisabled={!piece || isRecording}
          onClick={editor.commands.playOrStop}
        />
        <IconButton
          icon="loop"
          label="Loop"
          keys="L, or drag in the ruler"
          isDisabled={!piece}
          isPressed={editor.loop !== undefined}
          onClick={editor.commands.loop}
        />
        {piece && <Listening take={take} />}
        <span class="rule" />
        <FileButton
          label="Open"
          help={`Open audio, ${READABLE_FORMATS}. You can also drop a file here.`}
          onFile={(file) => void take.open(file)}
        />
        <button
          aria-pressed={isListing}
          disabled={isRecording}
          title="The takes that this browser keeps, from any project."
          onClick={() => setListing(!isListing)}
        >
          Recent
        </button>
        {isBass(instrumentOf(options.instrument)) && (
          <Switch
            label="Mix"
            help="The audio is a whole song: find the bass in it."
            value={options.mix}
            onChange={(mix) => take.configure({ mix })}
          />
        )}
        {piece && (
          <button
            aria-pressed={isSettingUp}
            title="The input, the metronome, the instrument and the export’s sound."
            onClick={() => setSettingUp(!isSettingUp)}
          >
            Setup
          </button>
        )}
        <span class="spacer" />
        <Segments
          label="Page"
          help="The same notes, as played or as written."
          choices={['Roll', 'Score']}
          value={score ? 'Score' : 'Roll'}
          onChange={(name) => (name === 'Roll' ? setScore(undefined) : showScore())}
        />
        {score && piece?.instrument.strings.length ? (
          <Select
            label="Show"
            isBare
            help="Show the staff, the tab, or both."
            value={options.staves}
            choices={STAVES}
            onChange={(staves) => take.configure({ staves })}
          />
        ) : (
          <>
            <IconButton
              icon="zoomOut"
              label="Zoom out"
              isDisabled={!piece || !!score}
              onClick={() => zoomBy(1 / ZOOM_STEP)}
            />
            <IconButton
              icon="zoomIn"
              label="Zoom in"
              isDisabled={!piece || !!score}
              onClick={() => zoomBy(ZOOM_STEP)}
            />
          </>
        )}
      </div>
      {isListing && <RecentTakes take={take} onClose={() => setListing(false)} />}
      <div class={score && shown ? 'page written' : 'page'} ref={page} hidden={isListing}>
        {shown && size.width > 0 && !isRecording && (
          <Page
            key={document.serial.value}
            take={take}
            piece={shown}
            colours={shownColours}
            editor={editor}
            size={size}
            zoom={zoom}
            isVisible={isVisible}
          />
        )}
        {!piece && task.kind.value === 'idle' && (
          <p class="hint">
            <b>Press Capture, then Play in your DAW.</b>
            Or record to the metronome, or drop a file here: audio, video, {READABLE_FORMATS}.
            <br />
            Earlier takes{take.openFromHost && ', and the host’s files,'} are under Recent.
          </p>
        )}
        <Activity ports={ports} isVisible={isVisible} />
      </div>
      {isListing ? null : piece && !isSettingUp ? (
        <>
          <EditBar ports={ports} editor={editor} comparison={comparison} />
          <NotationBars ports={ports} editor={editor} />
          <ExportBar ports={ports} piece={piece} onPrint={print} />
        </>
      ) : (
        <Setup ports={ports} />
      )}
    </div>
  );
}
