import type { JSX } from 'preact';
import { type ParameterId, PARAMETERS } from '../../music/parameters';
import { presetOf, type Presets } from '../../music/presets';
import type { LivePort } from '../ports';
import { Segments, Select, Switch } from './fields';
import { Knob } from './knob';

/** The control that suits a parameter. It follows the host's automation. A `caption` is shown in place of its name. */
export function Control({ live, id, caption }: { live: LivePort; id: ParameterId; caption?: string }): JSX.Element {
  const value = live.settings.value[id];
  const parameter = PARAMETERS[id];
  const onChange = (next: number | boolean): void => live.change({ [id]: Number(next) });
  const field = {
    label: parameter.label,
    help: parameter.help,
    onChange,
    onReset: (): void => onChange(parameter.initial),
  };
  if (parameter.type === 'boolean') return <Switch {...field} value={value === 1} />;
  if (parameter.type === 'choice')
    return <Select {...field} caption={caption} value={value} choices={[...parameter.choices.entries()]} />;
  return <Knob parameter={parameter} caption={caption} value={value} onChange={onChange} />;
}

export function PresetChoice({
  live,
  label,
  help,
  presets,
}: {
  live: LivePort;
  label: string;
  help: string;
  presets: Presets;
}): JSX.Element {
  const current = presetOf(presets, live.settings.value);
  return (
    <Segments
      label={label}
      help={help}
      choices={Object.keys(presets)}
      value={current}
      onChange={(name) => live.change(presets[name])}
    />
  );
}
