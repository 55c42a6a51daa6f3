import type { JSX } from 'preact';
import { type Meter, meterName, parseMeter } from '../../score/time/meter';
import { FASTEST_BPM, SLOWEST_BPM } from '../../score/time/tempo-map';
import { rounded } from '../../util/math';
import { messageOf } from '../../util/text';
import { TextField } from '../controls/fields';
import type { LivePort } from '../ports';

interface Props<Value> {
  readonly live: LivePort;
  readonly onChange: (value: Value) => void;
}

/** If the text is not a tempo, tells the user and returns `undefined`. */
export function readBpm(text: string, live: LivePort): number | undefined {
  const bpm = Number(text.replace(',', '.'));
  if (bpm >= SLOWEST_BPM && bpm <= FASTEST_BPM) return bpm;
  live.notify(`The tempo must be a number from ${SLOWEST_BPM} to ${FASTEST_BPM}.`);
  return undefined;
}

export function BpmField({
  live,
  bpm,
  onChange,
  onClear,
}: Props<number> & { bpm: number; onClear?: () => void }): JSX.Element {
  const change = (text: string): void => {
    if (text.trim() === '' && onClear) return onClear();
    const value = readBpm(text, live);
    if (value !== undefined) onChange(value);
  };
  const help = `Quarter notes a minute.${onClear ? ' Clear it to have it estimated.' : ''}`;
  return <TextField label="BPM" help={help} width={50} value={String(rounded(bpm, 1))} onChange={change} />;
}

export function MeterField({ live, meter, onChange }: Props<Meter> & { meter: Meter }): JSX.Element {
  const change = (text: string): void => {
    try {
      onChange(parseMeter(text));
    } catch (error) {
      live.notify(`${messageOf(error)}.`);
    }
  };
  return (
    <TextField
      label="Time"
      help="The time signature, such as 4/4 or 6/8."
      width={44}
      value={meterName(meter)}
      onChange={change}
    />
  );
}
