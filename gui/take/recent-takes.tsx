// The list of the takes that this browser keeps, shown in place of the editor.
import type { JSX } from 'preact';
import { LARGEST_AUDIO_STORE, MEGABYTE } from '../../music/limits';
import { clockTime, plural } from '../../util/text';
import { IconButton } from '../controls/icon-button';
import { dateText } from '../dates';
import type { RecentTake, TakePort } from '../ports';

interface Props {
  readonly take: TakePort;
  readonly onClose: () => void;
}

function megabytes(bytes: number): string {
  return `${(bytes / MEGABYTE).toFixed(1)} MB`;
}

function Row({ take, onClose, recent }: Props & { recent: RecentTake }): JSX.Element {
  const { key, changedAt, duration, noteCount, editCount, audioBytes } = recent;
  const name = recent.name || 'Untitled';
  const isOpen = key === take.recent.openKey.value;
  const open = (): void => {
    onClose();
    void take.openRecent(key);
  };
  return (
    <tr>
      <th scope="row" title={name}>
        {name}
      </th>
      <td>{dateText(changedAt)}</td>
      <td>{duration === undefined ? '–' : clockTime(duration)}</td>
      <td>{noteCount === undefined ? 'Not transcribed' : plural(noteCount, 'note')}</td>
      <td>{editCount > 0 ? plural(editCount, 'edit') : '–'}</td>
      <td>{audioBytes === undefined ? 'No audio' : megabytes(audioBytes)}</td>
      <td>
        <div class="cluster">
          {isOpen ? (
            <span class="in-use">In use</span>
          ) : (
            <>
              <button aria-label={`Open ${name}`} onClick={open}>
                Open
              </button>
              <IconButton icon="remove" label={`Delete ${name}`} onClick={() => void take.deleteRecent(recent)} />
            </>
          )}
        </div>
      </td>
    </tr>
  );
}

export function RecentTakes({ take, onClose }: Props): JSX.Element {
  const list = take.recent.list.value;
  const { takes = [], audioBytes = 0, problem } = list ?? {};
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    event.stopPropagation();
    onClose();
  };
  return (
    <section class="recent" aria-label="Recent takes" onKeyDown={onKeyDown}>
      <div class="recent-list screen">
        {takes.length > 0 && (
          <table>
            <thead>
              <tr>
                {['Recent takes', 'Changed', 'Length', 'Notes', 'Edits', 'Audio'].map((heading) => (
                  <th key={heading} scope="col" class="heading">
                    {heading}
                  </th>
                ))}
                <td />
              </tr>
            </thead>
            <tbody>
              {takes.map((recent) => (
                <Row key={recent.key} take={take} onClose={onClose} recent={recent} />
              ))}
            </tbody>
          </table>
        )}
        {list && takes.length === 0 && (
          <p class="hint">
            <b>{problem ? `No takes are kept, since ${problem}.` : 'No takes yet.'}</b>
            {!problem && 'Every take that you record or open is kept here, with your edits.'}
          </p>
        )}
      </div>
      <div class="toolbar">
        <span class="drop-hint">
          This browser keeps {megabytes(audioBytes)} of audio for this site. Beyond {LARGEST_AUDIO_STORE / 2 ** 30} GB
          the oldest is dropped, never that of an open take. Notes and edits stay until you delete them.
        </span>
        {take.openFromHost && (
          <button title="Open one of the host’s own audio files." onClick={take.openFromHost}>
            From the host
          </button>
        )}
        <button
          disabled={take.storage.status.value !== 'browser'}
          title="Delete the open take’s audio from the browser’s storage. The notes stay."
          onClick={() => void take.freeAudio('this')}
        >
          Free this audio
        </button>
        <button
          disabled={audioBytes === 0}
          title="Delete the audio of every take that this browser keeps for this site. The notes stay."
          onClick={() => void take.freeAudio('all')}
        >
          Free all audio
        </button>
        <button class="primary" onClick={onClose}>
          Close
        </button>
      </div>
    </section>
  );
}
