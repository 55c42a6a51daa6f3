// Lasting problems that the user must act on, shown in strips under the masthead.
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { FileButton } from './controls/file-button';
import { IconButton } from './controls/icon-button';
import { watchWhile } from './hooks';
import type { Ports } from './ports';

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

export function Warnings({ ports, isVisible }: { ports: Ports; isVisible: boolean }): JSX.Element {
  const size = watchWhile(ports.stateSize, isVisible);
  const { status, url, problem } = ports.synth.state.value;
  const { document, storage, options } = ports.take;
  const serial = document.serial.value;
  const isOver = size > PROJECT_LIMIT;
  const load = (label: string, help: string): JSX.Element => (
    <button class="primary" title={help} onClick={() => void ports.synth.choose(url)}>
      {label}
    </button>
  );
  return (
    <>
      {status === 'blocked' && (
        <Warning
          key={`blocked ${url}`}
          text={`This project wants to run a synth from ${url}. Allow it only if you trust that site.`}
        >
          {load('Allow', 'Run this code in the page, now and whenever a project asks for it in this browser.')}
        </Warning>
      )}
      {status === 'failed' && (
        <Warning key={problem} text={problem}>
          {load('Try again', 'Load the synth again, with the settings that it had.')}
        </Warning>
      )}
      {storage.status.value === 'gone' && (
        <Warning
          key={serial}
          text="This take’s audio is gone: it was freed, or is stored elsewhere. The notes and edits are all here."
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
      {size > NEAR_THE_LIMIT && (
        <Warning
          key={`size ${isOver}`}
          text={`Lowdown’s state takes ${Math.round(size / 1000)} kB of this project. WAM Studio silently fails to save a project over ${PROJECT_LIMIT / 1000} kB: export the MIDI to be safe.`}
        />
      )}
    </>
  );
}
