// How a take's notes are found.
import type { JSX } from 'preact';
import {
  ESTIMATOR_NAMES,
  ESTIMATOR_SETTINGS,
  type EstimatorName,
  instrumentOf,
  INSTRUMENTS,
  isBass,
  isInstrumentName,
  POLYPHONIC_ESTIMATORS,
} from '../../music/instrument';
import { Control } from '../controls/control';
import { Select } from '../controls/fields';
import { FileButton } from '../controls/file-button';
import type { Ports } from '../ports';
import { OptionSwitch } from './option-switch';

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

/** Only the knobs that the chosen method reads are shown. */
function MethodChoice({ ports: { take, live } }: { ports: Ports }): JSX.Element {
  const options = take.options.value;
  const names = options.polyphonic ? POLYPHONIC_ESTIMATORS : ESTIMATOR_NAMES;
  const estimator = names.find((name) => name === options.estimator);
  const knobs = estimator ? ESTIMATOR_SETTINGS[estimator] : [];
  return (
    <>
      <OptionSwitch
        take={take}
        name="polyphonic"
        label="Chords"
        help="Transcribe several notes at once, and split them into voices."
      />
      <Select
        label="Method"
        help="How the notes are found. Automatic is the best for the instrument."
        value={estimator ?? 'best'}
        choices={[['best', 'Automatic'], ...names.map((name) => [name, METHOD_LABELS[name]] as const)]}
        onChange={(value) => take.configure({ estimator: value })}
      />
      {knobs.length > 0 && (
        <div class="row">
          {knobs.map((id) => (
            <Control key={id} live={live} id={id} />
          ))}
        </div>
      )}
    </>
  );
}

export function MethodSetup({ ports }: { ports: Ports }): JSX.Element {
  const { take, live } = ports;
  const { instrument, mix } = take.options.value;
  const canMix = isBass(instrumentOf(instrument));
  const instruments = [
    ...Object.entries(INSTRUMENTS).map(([id, { name }]) => [id, name] as const),
    ...(typeof instrument === 'string' ? [] : [['profile', instrument.name] as const]),
  ];
  return (
    <>
      <div class="line">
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
      </div>
      {instrument === 'bass' && <Control live={live} id="range" />}
      {canMix && (
        <OptionSwitch
          take={take}
          name="mix"
          label="Mix: the audio is a whole song"
          help="Find the bass under the band."
        />
      )}
      <OptionSwitch
        take={take}
        name="findsTuning"
        label="Find tuning"
        help="Estimate the recording’s own tuning, in place of the reference pitch."
      />
      {!(canMix && mix) && <MethodChoice ports={ports} />}
    </>
  );
}
