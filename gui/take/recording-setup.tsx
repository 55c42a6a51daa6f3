// How a take is recorded, and how it fits into the host's project.
import type { JSX } from 'preact';
import { LARGEST_RECORDING_OFFSET, MOST_BARS } from '../../music/limits';
import { Control } from '../controls/control';
import { Select, TextField } from '../controls/fields';
import type { Ports } from '../ports';
import { OptionSwitch } from './option-switch';
import { BpmField, MeterField } from './timing-fields';
import { onEntry } from './typed-entry';

const SILENCES = [3, 10, 30, 0];
const GUESS = -1;

function HostBars({ ports: { take, notices } }: { ports: Ports }): JSX.Element {
  const { document } = take;
  const changeBar = onEntry(notices, 'At bar', (text) => {
    const bar = Number(text);
    if (!(Number.isInteger(bar) && bar >= 1 && bar <= MOST_BARS))
      throw new Error(`The bar must be a whole number from 1 to ${MOST_BARS}`);
    document.revise({ startBar: document.placement.value.bar + bar - take.startBar.value });
  });
  return (
    <>
      {document.piece.value && (
        <TextField
          label="At bar"
          help="The host’s bar at which the take begins, when it plays along."
          width={50}
          value={String(take.startBar.value)}
          {...changeBar}
        />
      )}
      <Select
        label="Host counts from"
        help="The number that the host’s transport gives the first bar. Set it if the take plays a bar early or late."
        value={take.options.value.hostFirstBar ?? GUESS}
        choices={[
          [GUESS, 'Guess'],
          [0, '0'],
          [1, '1'],
        ]}
        onChange={(bar) => take.configure({ hostFirstBar: bar === GUESS ? null : bar })}
      />
    </>
  );
}

export function RecordingSetup({ ports }: { ports: Ports }): JSX.Element {
  const { take, live, notices } = ports;
  const [options, hostBpm] = [take.options.value, take.hostBpm.value];
  const changeOffset = onEntry(notices, 'Offset', (text) => {
    const recordingOffset = Number(text.replace(',', '.'));
    if (!(Math.abs(recordingOffset) <= LARGEST_RECORDING_OFFSET))
      throw new Error(`The offset must be a number of milliseconds, within ${LARGEST_RECORDING_OFFSET} either way`);
    take.configure({ recordingOffset });
  });
  return (
    <>
      <Control live={live} id="inputChannel" />
      <TextField
        label="Offset, ms"
        help="Your interface’s input latency, and in Firefox its output latency too. A take that is played to the metronome or the host’s transport is moved earlier by this much."
        width={50}
        value={String(options.recordingOffset)}
        {...changeOffset}
      />
      <Select
        label="End on silence"
        help="A DAW that sends no transport feeds silence when it stops. Choose longer than the track’s longest gap."
        value={options.endsAfter}
        choices={[...new Set([...SILENCES, options.endsAfter])].map((time) => [time, time > 0 ? `${time} s` : 'Never'])}
        onChange={(endsAfter) => take.configure({ endsAfter })}
      />
      <div class="line">
        <OptionSwitch
          take={take}
          name="metronome"
          label="Metronome"
          help="Click while recording. Without it, the tempo is estimated from the playing."
        />
        <OptionSwitch
          take={take}
          name="countIn"
          label="Count-in"
          help="One bar of clicks before the recording begins."
        />
      </div>
      <div class="line">
        <BpmField notices={notices} bpm={options.bpm} onChange={(bpm) => take.configure({ bpm })} />
        <MeterField notices={notices} meter={options.meter} onChange={(meter) => take.configure({ meter })} />
      </div>
      <OptionSwitch
        take={take}
        name="followsHost"
        label={`Follow host (${hostBpm === undefined ? 'no transport' : `${hostBpm.toFixed(0)} bpm`})`}
        help="Where the host sends its transport, record while it plays and take its tempo."
      />
      {hostBpm !== undefined && <HostBars ports={ports} />}
    </>
  );
}
