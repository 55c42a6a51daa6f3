import type { JSX } from 'preact';
import { Switch } from '../controls/fields';
import type { TakeOptions, TakePort } from '../ports';

type Flag = { [Name in keyof TakeOptions]: TakeOptions[Name] extends boolean ? Name : never }[keyof TakeOptions];

export function OptionSwitch({
  take,
  name,
  ...words
}: {
  take: TakePort;
  name: Flag;
  label: string;
  help: string;
}): JSX.Element {
  return <Switch {...words} value={take.options.value[name]} onChange={(value) => take.configure({ [name]: value })} />;
}
