import type { JSX } from 'preact';
import { READABLE_FORMATS } from '../../score/files/formats';
import type { TakePort } from '../ports';
import { recordBy, type Sources } from './toolbar';

/** What the view says while it has no take. */
export function Welcome({ take, sources }: { take: TakePort; sources: Sources }): JSX.Element {
  return (
    <ol class="welcome">
      <li>
        <b>Get a take</b>
        <p>
          Press Capture, then Play in your DAW. Or drop a file here: a bass or a whole song, as audio or video, or{' '}
          {READABLE_FORMATS}.
        </p>
        <div class="ways">
          <button class="primary" onClick={recordBy(take, 'capture')}>
            Capture the track
          </button>
          <button onClick={sources.openFile}>Open a file</button>
          <button title={take.openFromHost && 'The host’s own files are there too.'} onClick={sources.listRecent}>
            Recent takes
          </button>
        </div>
      </li>
      <li>
        <b>Correct it</b>
        <p>Lowdown marks the notes that it doubts. Drag a note to mend it, or right-click for every edit.</p>
      </li>
      <li>
        <b>Use it</b>
        <p>Drag MIDI to your DAW, or export a score, tab or the synth’s sound.</p>
      </li>
    </ol>
  );
}
