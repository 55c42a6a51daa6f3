// How a take fits into the host's project.
import type { JSX } from 'preact';
import { PROGRAM_NAMES } from '../../music/general-midi';
import { MOST_BARS } from '../../music/limits';
import { Group, Select, TextField } from '../controls/fields';
import type { Ports } from '../ports';
import { onEntry } from './typed-entry';

const OWN_SOUND = -1;
const GUESS = -1;

export function ProjectSetup({ ports: { take, notices } }: { ports: Ports }): JSX.Element {
  const { document } = take;
  const options = take.options.value;
  const changeBar = onEntry(notices, 'At bar', (text) => {
    const bar = Number(text);
    if (!(Number.isInteger(bar) && bar >= 1 && bar <= MOST_BARS))
      throw new Error(`The bar must be a whole number from 1 to ${MOST_BARS}`);
    document.revise({ startBar: document.placement.value.bar + bar - take.startBar.value });
  });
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
          value={String(take.startBar.value)}
          {...changeBar}
        />
      )}
      {take.hostBpm.value !== undefined && (
        <Select
          label="Host counts from"
          help="The number that the host’s transport gives the first bar. Set it if the take plays a bar early or late."
          value={options.hostFirstBar ?? GUESS}
          choices={[
            [GUESS, 'Guess'],
            [0, '0'],
            [1, '1'],
          ]}
          onChange={(bar) => take.configure({ hostFirstBar: bar === GUESS ? null : bar })}
        />
      )}
    </Group>
  );
}
