// How a take fits into the host's project, and where its audio is kept.
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { PROGRAM_NAMES } from '../../music/general-midi';
import { MOST_BARS } from '../../music/limits';
import { plural } from '../../util/text';
import { Group, Select, TextField } from '../controls/fields';
import type { AudioStatus, Ports } from '../ports';
import { onEntry } from './typed-entry';

export const AUDIO_LABELS: Record<AudioStatus, string> = {
  none: '',
  saving: 'Storing the audio…',
  loading: 'Loading the audio…',
  host: 'Audio in the host',
  browser: 'Audio in browser',
  unkept: 'Audio not kept',
  gone: 'Audio is gone',
};

const OWN_SOUND = -1;

export function ProjectSetup({ ports: { take, notices } }: { ports: Ports }): JSX.Element {
  const { document, storage } = take;
  const [options, audioStatus] = [take.options.value, storage.status.value];
  useEffect(() => void storage.measure(), [storage, audioStatus]);
  const changeBar = onEntry(notices, 'At bar', (text) => {
    const bar = Number(text);
    if (!(Number.isInteger(bar) && bar >= 1 && bar <= MOST_BARS))
      throw new Error(`The bar must be a whole number from 1 to ${MOST_BARS}`);
    document.revise({ startBar: bar - 1 });
  });
  const { count = 0, bytes = 0 } = storage.usage.value ?? {};
  return (
    <Group title="Project">
      <Select
        label="GM sound"
        help="The General MIDI instrument that exported MIDI and MusicXML ask for."
        value={options.program ?? OWN_SOUND}
        choices={[[OWN_SOUND, 'As played'], ...PROGRAM_NAMES.entries()]}
        onChange={(program) => take.configure({ program: program === OWN_SOUND ? null : program })}
      />
      {document.piece.value && take.hostBpm.value !== undefined && (
        <TextField
          label="At bar"
          help="The host’s bar at which the take begins, when it plays along."
          width={40}
          value={String(document.placement.value.bar + 1)}
          onChange={changeBar}
        />
      )}
      <span class="spacer" />
      <span class="label" title="The audio of takes that this browser keeps for this site’s projects.">
        Stored: {plural(count, 'take')}, {(bytes / 1e6).toFixed(1)} MB
      </span>
      <button
        disabled={audioStatus !== 'browser'}
        title="Delete this take’s audio from the browser’s storage. The notes stay."
        onClick={() => void take.freeAudio('this')}
      >
        Free this
      </button>
      <button
        disabled={count === 0}
        title="Delete the audio of every take that this browser keeps for this site. The notes stay."
        onClick={() => void take.freeAudio('all')}
      >
        Free all
      </button>
    </Group>
  );
}
