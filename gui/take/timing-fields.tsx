import type { JSX } from 'preact';
import { type Meter, meterName, parseMeter } from '../../score/time/meter';
import { FASTEST_BPM, SLOWEST_BPM } from '../../score/time/tempo-map';
import { rounded } from '../../util/math';
import { TextField } from '../controls/fields';
import type { NoticePort } from '../ports';
import { onEntry } from './typed-entry';

interface Props<Value> {
  readonly notices: NoticePort;
  readonly onChange: (value: Value) => void;
}

export function parseBpm(text: string): number {
  const bpm = Number(text.replace(',', '.'));
  if (bpm >= SLOWEST_BPM && bpm <= FASTEST_BPM) return bpm;
  throw new Error(`The tempo must be a number from ${SLOWEST_BPM} to ${FASTEST_BPM}`);
}

export function BpmField({
  notices,
  bpm,
  onChange,
  onClear,
}: Props<number> & { bpm: number; onClear?: () => void }): JSX.Element {
  const shown = rounded(bpm, 1);
  const change = onEntry(notices, 'BPM', (text) => {
    if (text.trim() === '' && onClear) onClear();
    else if (parseBpm(text) !== shown) onChange(parseBpm(text));
  });
  const help = `Quarter notes a minute.${onClear ? ' Clear it to have it estimated.' : ''}`;
  return <TextField label="BPM" help={help} width={50} value={String(shown)} {...change} />;
}

export function MeterField({ notices, meter, onChange }: Props<Meter> & { meter: Meter }): JSX.Element {
  const change = onEntry(notices, 'Time', (text) => {
    const typed = parseMeter(text);
    if (meterName(typed) !== meterName(meter)) onChange(typed);
  });
  return (
    <TextField
      label="Time"
      help="The time signature, such as 4/4 or 6/8."
      width={44}
      value={meterName(meter)}
      {...change}
    />
  );
}
