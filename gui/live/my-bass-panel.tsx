// The page on which the tracker learns the player's own bass.
import type { JSX } from 'preact';
import { LEARNING_SECONDS, type TrackingFigures } from '../../music/learned-bass';
import { Group, Select, Switch, TextField } from '../controls/fields';
import { FileButton } from '../controls/file-button';
import { dateText } from '../dates';
import { download } from '../file-urls';
import type { BassPort, BassState, Ports } from '../ports';

const NO_CHOICE: number = -1;

function statusOf({ activity, progress, rejected, bass }: BassState): string {
  switch (activity) {
    case 'waiting':
      return 'Play now: single notes, all over the neck.';
    case 'listening':
      return `Keep playing: ${Math.max(0, Math.ceil(LEARNING_SECONDS * (1 - progress)))} s to go.`;
    case 'learning':
      return 'Learning your sound. You can stop playing.';
    case 'updating':
      return 'Updating your bass for this version of Lowdown.';
    case 'idle':
      if (rejected) return 'That did no better, so nothing has changed.';
      if (bass) return bass.isOn ? 'The tracker is tuned to your bass.' : 'Your bass is switched off.';
      return `If many notes come out wrong, play for ${LEARNING_SECONDS} seconds, or use a corrected take.`;
  }
}

function Learning({ port, state, hasTake }: { port: BassPort; state: BassState; hasTake: boolean }): JSX.Element {
  return (
    <div class="stack learning">
      <span role="status">{statusOf(state)}</span>
      {state.activity === 'idle' ? (
        <div class="row">
          <button
            class="primary"
            title={`Listen to ${LEARNING_SECONDS} seconds of your playing, from the first note, and tune the tracker to it.`}
            onClick={() => void port.learn('input')}
          >
            Learn
          </button>
          <button
            disabled={!hasTake}
            title="Learn from the open take, in place of playing. It learns best from one whose notes you have corrected."
            onClick={() => void port.learn('take')}
          >
            Use the take
          </button>
        </div>
      ) : (
        <div class="row">
          <progress aria-label="Learning" value={state.progress} />
          <button onClick={() => port.cancel()}>Cancel</button>
        </div>
      )}
    </div>
  );
}

function Figures({ label, figures }: { label: string; figures: TrackingFigures | undefined }): JSX.Element {
  const { delay, right, extra } = figures ?? {};
  return (
    <tr>
      <th scope="row">{label}</th>
      <td>{delay === undefined ? '–' : `${delay.toFixed(0)} ms`}</td>
      <td>{right === undefined ? '–' : `${right.toFixed(0)}%`}</td>
      <td>{extra === undefined ? '–' : `${extra.toFixed(0)}%`}</td>
    </tr>
  );
}

export function MyBassPanel({ ports }: { ports: Ports }): JSX.Element {
  const port = ports.bass;
  const state = port.state.value;
  const waveform = ports.take.document.waveform.value;
  const { bass } = state;
  const others = port.others.value;
  const result = state.rejected ?? bass;
  const save = (): void => {
    const file = port.file();
    if (file) download(file);
  };
  return (
    <>
      <Group title="Learn my bass">
        <Learning port={port} state={state} hasTake={waveform !== undefined} />
      </Group>
      <Group title="On notes held back">
        <table class="comparison" title="Measured on a quarter of your notes, which were not learned from.">
          <tbody>
            <tr>
              <td />
              <th scope="col">Delay</th>
              <th scope="col">Right</th>
              <th scope="col">Extra</th>
            </tr>
            <Figures label="Before" figures={result?.before} />
            <Figures label="After" figures={result?.after} />
          </tbody>
        </table>
      </Group>
      <Group title="Learned bass">
        <div class="stack learned">
          {bass ? (
            <div class="row">
              <TextField
                label="Name"
                help="What to call it."
                value={bass.name}
                onChange={(name) => port.change({ name })}
              />
              <Switch
                label="On"
                help="Off, the tracker is as it is for any bass."
                value={bass.isOn}
                onChange={(isOn) => port.change({ isOn })}
              />
            </div>
          ) : (
            <span>None in this project.</span>
          )}
          <div class="row">
            <button disabled={!bass} title="Save it to a file, for other projects." onClick={save}>
              Save
            </button>
            <FileButton label="Load" help="Load a learned bass from a file." onFile={(file) => void port.open(file)} />
            <button
              disabled={!bass}
              title="Remove it from this project. It stays among the earlier basses."
              onClick={() => void port.remove()}
            >
              Forget
            </button>
            {others.length > 0 && (
              <Select
                label="Earlier basses"
                isBare
                help="Go back to a bass that this browser has kept. The one in use is kept too."
                value={NO_CHOICE}
                choices={[
                  [NO_CHOICE, 'Earlier…'],
                  ...others.map((other, i) => [i, `${other.bass.name}, ${dateText(other.learnedAt)}`] as const),
                ]}
                onChange={(i) => void (i !== NO_CHOICE && port.choose(others[i].bass))}
              />
            )}
          </div>
        </div>
      </Group>
    </>
  );
}
