import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { Control } from './controls/control';
import { Segments } from './controls/fields';
import { IconButton } from './controls/icon-button';
import { useEnlarged } from './enlarge';
import { useIsVisible } from './hooks';
import { useHostKeys } from './host-keys';
import { LiveView } from './live/live-view';
import type { Ports, Question } from './ports';
import { Sounding } from './sounding';
import { SynthView } from './synth/synth-view';
import { AudioStatusLabel } from './take/audio-status';
import { LazyTakeView } from './take/lazy-take-view';
import { isOwnDrag } from './take/own-drag';
import { Warnings } from './warnings';

const VIEWS = { Live: LiveView, Take: LazyTakeView, Synth: SynthView };
type ViewName = keyof typeof VIEWS;

function QuestionDialog({ question }: { question: Question }): JSX.Element {
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    event.stopPropagation();
    question.answer();
  };
  return (
    <div class="veil" onKeyDown={onKeyDown}>
      <div class="dialog" role="alertdialog" aria-modal="true" aria-label={question.text}>
        <p>{question.text}</p>
        <div class="choices">
          {question.choices.map((choice, i) => (
            <button key={i} class="primary" onClick={() => question.answer(i)}>
              {choice}
            </button>
          ))}
          <button ref={(button) => button?.focus()} onClick={() => question.answer()}>
            Cancel
          </button>
        </div>
      </div>
    </div>
  );
}

export function App({ ports }: { ports: Ports }): JSX.Element {
  const { live, take, notices } = ports;
  const frame = useRef<HTMLDivElement>(null);
  const isVisible = useIsVisible(frame);
  const [notice, action, question] = [notices.text.value, notices.action.value, ports.question.value];
  const activity = take.task.kind.value;
  const hasTake = useComputed(() => take.document.piece.value !== undefined).value;
  const [view, setView] = useState<ViewName>(activity === 'idle' ? 'Live' : 'Take');
  const [isEnlarged, setEnlarged] = useEnlarged(frame);
  const hostKeys = useHostKeys();
  const View = VIEWS[view];

  const onDrop = (event: DragEvent): void => {
    const file = event.dataTransfer?.files[0];
    event.preventDefault();
    event.stopPropagation();
    if (!file || isOwnDrag(event)) return;
    setView('Take');
    void take.open(file);
  };

  return (
    <div
      class="app"
      ref={frame}
      role="group"
      aria-label="Lowdown"
      onDragOver={(event) => event.preventDefault()}
      onDrop={onDrop}
      {...hostKeys}
    >
      <div class="masthead" inert={question !== undefined}>
        <span class="brand">
          <svg viewBox="0 0 34 20" aria-hidden="true">
            <path d="M2 10c2-11 5-11 7 0s5 9 7 0 4-4 5 0" />
            <rect x="23" y="7" width="10" height="6" rx="2" />
          </svg>
          LOWDOWN
        </span>
        <Segments
          label="View"
          help="Play live, record and edit a take, or shape the synth."
          choices={Object.keys(VIEWS) as ViewName[]}
          value={view}
          onChange={setView}
        />
        {activity === 'recording' && <span class="on-air">Recording</span>}
        {view === 'Take' && activity !== 'recording' && <AudioStatusLabel storage={take.storage} />}
        <span class="spacer" />
        <Sounding ports={ports} hasTake={hasTake && activity !== 'recording'} />
        <span class="headline">
          <Control live={live} id="synth" />
        </span>
        <button title="End every note, here and in the synths that are listening." onClick={() => live.panic()}>
          Panic
        </button>
        <IconButton
          icon={isEnlarged ? 'shrink' : 'enlarge'}
          label={isEnlarged ? 'Shrink' : 'Enlarge'}
          onClick={() => setEnlarged(!isEnlarged)}
        />
      </div>
      <Warnings ports={ports} isVisible={isVisible} />
      <div class={view === 'Take' ? 'view' : 'view fixed'} inert={question !== undefined}>
        <View ports={ports} isVisible={isVisible} />
      </div>
      {notice && (
        <div class="notice" role="alert">
          <span>{notice}</span>
          {action && (
            <button class="primary" onClick={() => action.run()}>
              {action.label}
            </button>
          )}
          <IconButton icon="close" label="Dismiss" onClick={() => notices.dismiss()} />
        </div>
      )}
      {question && <QuestionDialog question={question} />}
    </div>
  );
}
