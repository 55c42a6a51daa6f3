// The settings for recording and transcribing a take.
import type { JSX } from 'preact';
import {
  ESTIMATOR_NAMES,
  type EstimatorName,
  INSTRUMENTS,
  isInstrumentName,
  POLYPHONIC_ESTIMATORS,
} from '../../music/instrument';
import { LARGEST_RECORDING_OFFSET } from '../../music/limits';
import { Control } from '../controls/control';
import { Group, Select, Switch, TextField } from '../controls/fields';
import { FileButton } from '../controls/file-button';
import type { Ports, TakeOptions } from '../ports';
import { ProjectSetup } from './project-setup';
import { BpmField, MeterField } from './timing-fields';
import { onEntry } from './typed-entry';

const METHOD_LABELS: Record<EstimatorName, string> = {
  hybrid: 'Hybrid',
  montorio: 'Combined difference',
  fonseca: 'Absolute difference',
  yin: 'YIN',
  auditory: 'Auditory model',
  gao: 'Piano YIN (Gao)',
  felix: 'Partials (Félix)',
  bank: 'Network bank',
  lookahead: 'Look-ahead network',
};

type Flag = { [Name in keyof TakeOptions]: TakeOptions[Name] extends boolean ? Name : never }[keyof TakeOptions];

const SILENCES = [3, 10, 30, 0];

export function Setup({ ports }: { ports: Ports }): JSX.Element {
  const { take, live, notices } = ports;
  const [options, hostBpm] = [take.options.value, take.hostBpm.value];
  const { instrument, polyphonic } = options;
  const flag = (name: Flag, label: string, help: string): JSX.Element => (
    <Switch label={label} help={help} value={options[name]} onChange={(value) => take.configure({ [name]: value })} />
  );
  const instruments = [
    ...Object.entries(INSTRUMENTS).map(([id, { name }]) => [id, name] as const),
    ...(typeof instrument === 'string' ? [] : [['profile', instrument.name] as const]),
  ];
  const methods = (polyphonic ? POLYPHONIC_ESTIMATORS : ESTIMATOR_NAMES).map(
    (name) => [name, METHOD_LABELS[name]] as const,
  );
  const estimator = methods.some(([name]) => name === options.estimator) ? options.estimator : 'best';
  const changeOffset = onEntry(notices, 'Offset', (text) => {
    const recordingOffset = Number(text.replace(',', '.'));
    if (!(Math.abs(recordingOffset) <= LARGEST_RECORDING_OFFSET))
      throw new Error(`The offset must be a number of milliseconds, within ${LARGEST_RECORDING_OFFSET} either way`);
    take.configure({ recordingOffset });
  });
  return (
    <div class="setup">
      <Group title="Recording">
        <Control live={live} id="inputChannel" />
        <TextField
          label="Offset, ms"
          help="Your interface’s input latency, and in Firefox its output latency too. A take that is played to the metronome or the host’s transport is moved earlier by this much."
          width={46}
          value={String(options.recordingOffset)}
          {...changeOffset}
        />
        <Select
          label="End on silence"
          help="A DAW that sends no transport feeds silence when it stops. Choose longer than the track’s longest gap."
          value={options.endsAfter}
          choices={[...new Set([...SILENCES, options.endsAfter])].map((time) => [
            time,
            time > 0 ? `${time} s` : 'Never',
          ])}
          onChange={(endsAfter) => take.configure({ endsAfter })}
        />
        {flag(
          'followsHost',
          `Follow host (${hostBpm === undefined ? 'no transport' : `${hostBpm.toFixed(0)} bpm`})`,
          'Where the host sends its transport, record while it plays and take its tempo.',
        )}
      </Group>
      <Group title="Metronome">
        <BpmField notices={notices} bpm={options.bpm} onChange={(bpm) => take.configure({ bpm })} />
        <MeterField notices={notices} meter={options.meter} onChange={(meter) => take.configure({ meter })} />
        {flag('metronome', 'Metronome', 'Click while recording. Without it, the tempo is estimated from the playing.')}
        {flag('countIn', 'Count-in', 'One bar of clicks before the recording begins.')}
      </Group>
      <Group title="Transcription">
        <Select
          label="Instrument"
          help="What was played."
          value={typeof instrument === 'string' ? instrument : 'profile'}
          choices={instruments}
          onChange={(name) => isInstrumentName(name) && take.configure({ instrument: name })}
        />
        <FileButton
          label="Profile"
          help="Load an instrument profile, as made by lowdown learn."
          onFile={(file) => void take.open(file)}
        />
        {instrument === 'bass' && <Control live={live} id="range" />}
        <Select
          label="Method"
          help="How the notes are found. Automatic is the best for the instrument."
          value={estimator}
          choices={[['best', 'Automatic'], ...methods]}
          onChange={(value) => take.configure({ estimator: value })}
        />
        {flag('polyphonic', 'Chords', 'Transcribe several notes at once, and split them into voices.')}
        {flag('findsTuning', 'Find tuning', 'Estimate the recording’s own tuning, in place of the reference pitch.')}
      </Group>
      <ProjectSetup ports={ports} />
    </div>
  );
}
