// How a take is recorded and heard.
import type { JSX } from 'preact';
import {
  ESTIMATOR_NAMES,
  type EstimatorName,
  INSTRUMENTS,
  isInstrumentName,
  POLYPHONIC_ESTIMATORS,
} from '../../music/instrument';
import { Control } from '../controls/control';
import { Group, Select, Switch } from '../controls/fields';
import type { Ports, TakeOptions, TakeState } from '../ports';
import { FileButton } from './files';
import { TimingFields } from './timing-fields';

const METHOD_LABELS: Record<EstimatorName, string> = {
  hybrid: 'Hybrid',
  montorio: 'Combined difference',
  fonseca: 'Absolute difference',
  yin: 'YIN',
  auditory: 'Auditory model',
  gao: 'Piano YIN (Gao)',
  felix: 'Partials (Félix)',
  bank: 'Network bank',
};

type Flag = { [Name in keyof TakeOptions]: TakeOptions[Name] extends boolean ? Name : never }[keyof TakeOptions];

export function Setup({
  ports: { take, live },
  state: { options, hostBpm },
}: {
  ports: Ports;
  state: TakeState;
}): JSX.Element {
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
  return (
    <div class="setup">
      <Group title="Recording">
        <TimingFields
          live={live}
          bpm={options.bpm}
          meter={options.meter}
          onBpm={(bpm) => take.configure({ bpm })}
          onMeter={(meter) => take.configure({ meter })}
        />
        {flag('metronome', 'Metronome', 'Click while recording. Without it, the tempo is estimated from the playing.')}
        {flag('countIn', 'Count-in', 'One bar of clicks before the recording begins.')}
        {flag(
          'followsHost',
          `Follow host (${hostBpm === undefined ? 'no transport' : `${hostBpm.toFixed(0)} bpm`})`,
          'Where the host sends its transport, record while it plays and take its tempo.',
        )}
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
        {flag('polyphonic', 'Chords', 'Hear several notes at once, and part them into voices.')}
        {flag('findsTuning', 'Find tuning', 'Estimate the recording’s own tuning, in place of the reference pitch.')}
      </Group>
    </div>
  );
}
