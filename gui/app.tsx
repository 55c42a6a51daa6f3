import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { Control } from './controls/control';
import { Segments } from './controls/fields';
import { IconButton } from './controls/icon-button';
import { useIsVisible, useWatched } from './hooks';
import { LiveView } from './live/live-view';
import type { Ports, Question } from './ports';
import { TakeView } from './take/take-view';

const VIEWS = ['Live', 'Take'] as const;

function QuestionDialog({ question }: { question: Question }): JSX.Element {
  return (
    <div class="veil" onKeyDown={({ key }) => key === 'Escape' && question.answer()}>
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
  const { live, take } = ports;
  const frame = useRef<HTMLDivElement>(null);
  const isVisible = useIsVisible(frame);
  const notice = useWatched(live.notice);
  const { question, activity } = useWatched(take.state);
  const [view, setView] = useState<(typeof VIEWS)[number]>(activity === 'idle' ? 'Live' : 'Take');

  const onDrop = (event: DragEvent): void => {
    const file = event.dataTransfer?.files[0];
    event.preventDefault();
    event.stopPropagation();
    if (!file) return;
    setView('Take');
    void take.open(file);
  };
  // A host has shortcuts of its own, which typing here must not set off.
  const keepKeys = (event: KeyboardEvent): void =>
    void (event.target instanceof HTMLInputElement && event.stopPropagation());

  return (
    <div
      class="app"
      ref={frame}
      role="group"
      aria-label="Lowdown"
      onDragOver={(event) => event.preventDefault()}
      onDrop={onDrop}
      onKeyDown={keepKeys}
      onKeyUp={keepKeys}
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
          help="Play live, or record and edit a take."
          choices={VIEWS}
          value={view}
          onChange={setView}
        />
        {activity === 'recording' && <span class="on-air">Recording</span>}
        <span class="spacer" />
        <span class="headline">
          <Control live={live} id="synth" />
        </span>
        <button title="End every note, here and in the synths that are listening." onClick={() => live.panic()}>
          Panic
        </button>
      </div>
      <div class="view" inert={question !== undefined}>
        {view === 'Live' ? (
          <LiveView ports={ports} isVisible={isVisible} />
        ) : (
          <TakeView ports={ports} isVisible={isVisible} />
        )}
      </div>
      {notice && (
        <div class="notice" role="alert">
          <span>{notice}</span>
          <IconButton icon="close" label="Dismiss" onClick={() => live.notify('')} />
        </div>
      )}
      {question && <QuestionDialog question={question} />}
    </div>
  );
}
