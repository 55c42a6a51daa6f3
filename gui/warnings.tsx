// Lasting problems that the user must act on, shown in strips under the masthead.
import type { ComponentChildren, JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { noteLabel } from '../music/note';
import { minBy } from '../util/arrays';
import { plural } from '../util/text';
import { FileButton } from './controls/file-button';
import { IconButton } from './controls/icon-button';
import { watchWhile } from './hooks';
import type { Ports, TakePort } from './ports';
import { LoadButton } from './synth/load-button';

/** WAM Studio's server refuses a larger project, and the user is not told. */
const PROJECT_LIMIT = 100_000;
/** The tracks and the other plugins need room too. */
const NEAR_THE_LIMIT = 70_000;

/** Once dismissed, it stays away until its `key` changes. */
function Warning({ text, children }: { text: string; children?: ComponentChildren }): JSX.Element | null {
  const [isDismissed, setDismissed] = useState(false);
  return isDismissed ? null : (
    <div class="warning" role="alert">
      <span title={text}>{text}</span>
      {children}
      <IconButton icon="close" label="Dismiss the warning" onClick={() => setDismissed(true)} />
    </div>
  );
}

function UnmatchedEdits({ take: { document, selection } }: { take: TakePort }): JSX.Element | null {
  const notes = document.unmatchedEdits.value;
  const shown = useRef(-1);
  if (notes.length === 0) return null;
  const showNext = (): void => {
    const { onset } = notes[(shown.current = (shown.current + 1) % notes.length)];
    const present = document.piece.value?.notes ?? [];
    if (present.length > 0) selection.select([minBy(present, (note) => Math.abs(note.onset - onset))]);
  };
  const places = notes.map(noteLabel).join(', ');
  const text = `This transcription lacks ${plural(notes.length, 'note')} that you deleted or changed, so check there: ${places}.`;
  return (
    <Warning key={text} text={text}>
      <button class="primary" title="Select the note that is nearest to each in turn." onClick={showNext}>
        Show
      </button>
      <button
        title="Drop these edits. Kept, they apply again if a later transcription has those notes."
        onClick={() => document.forgetUnmatchedEdits()}
      >
        Forget
      </button>
    </Warning>
  );
}

export function Warnings({ ports, isVisible }: { ports: Ports; isVisible: boolean }): JSX.Element {
  const size = watchWhile(ports.stateSize, isVisible);
  const { status, url, problem, candidate } = ports.synth.state.value;
  const { document, storage, options } = ports.take;
  const serial = document.serial.value;
  const isOver = size > PROJECT_LIMIT;
  return (
    <>
      {status === 'blocked' && (
        <Warning
          key={`blocked ${url}`}
          text={`This project wants to run a synth from ${url}. Allow it only if you trust that site.`}
        >
          <LoadButton synth={ports.synth} />
        </Warning>
      )}
      {status === 'failed' && (
        <Warning key={problem} text={problem}>
          <LoadButton synth={ports.synth} />
        </Warning>
      )}
      {candidate?.problem && (
        <Warning key={candidate} text={candidate.problem}>
          <button class="primary" onClick={() => void ports.synth.choose(candidate.url)}>
            Try again
          </button>
        </Warning>
      )}
      {storage.status.value === 'gone' && (
        <Warning
          key={serial}
          text="This take’s audio is gone: it was freed or dropped, or is stored elsewhere. The notes and edits are all here."
        >
          <FileButton
            label="Locate"
            help="Give the take its audio again, from a file."
            onFile={(file) => void ports.take.locateAudio(file)}
          />
        </Warning>
      )}
      {document.soundsLikeMix.value && !options.value.mix && (
        <Warning key={`mix ${serial}`} text="This sounds like a whole song, but was transcribed as a bass alone.">
          <button
            class="primary"
            title="Switch Mix on, and transcribe it again."
            onClick={() => ports.take.configure({ mix: true })}
          >
            Find the bass in it
          </button>
        </Warning>
      )}
      <UnmatchedEdits take={ports.take} />
      {size > NEAR_THE_LIMIT && (
        <Warning
          key={`size ${isOver}`}
          text={`Lowdown’s state takes ${Math.round(size / 1000)} kB of this project. WAM Studio silently fails to save a project over ${PROJECT_LIMIT / 1000} kB: export the MIDI to be safe.`}
        />
      )}
    </>
  );
}
