import type { JSX } from 'preact';
import { type Meter, meterName, parseMeter } from '../../score/time/meter';
import { FASTEST_BPM, SLOWEST_BPM } from '../../score/time/tempo-map';
import { rounded } from '../../util/math';
import { messageOf } from '../../util/text';
import { TextField } from '../controls/fields';
import type { LivePort } from '../ports';

interface TimingProps {
  readonly live: LivePort;
  readonly bpm: number;
  readonly meter: Meter;
  readonly onBpm: (bpm: number) => void;
  /** Called when the tempo field is cleared. */
  readonly onNoBpm?: () => void;
  readonly onMeter: (meter: Meter) => void;
}

/** If the text is not a tempo, tells the user and returns `undefined`. */
export function readBpm(text: string, live: LivePort): number | undefined {
  const bpm = Number(text.replace(',', '.'));
  if (bpm >= SLOWEST_BPM && bpm <= FASTEST_BPM) return bpm;
  live.notify(`The tempo must be a number from ${SLOWEST_BPM} to ${FASTEST_BPM}.`);
  return undefined;
}

export function TimingFields({ live, bpm, meter, onBpm, onNoBpm, onMeter }: TimingProps): JSX.Element {
  const changeBpm = (text: string): void => {
    if (text.trim() === '' && onNoBpm) return onNoBpm();
    const value = readBpm(text, live);
    if (value !== undefined) onBpm(value);
  };
  const changeMeter = (text: string): void => {
    try {
      onMeter(parseMeter(text));
    } catch (error) {
      live.notify(`${messageOf(error)}.`);
    }
  };
  return (
    <>
      <TextField
        label="BPM"
        help={`Quarter notes a minute.${onNoBpm ? ' Clear it to have it estimated.' : ''}`}
        width={54}
        value={String(rounded(bpm, 1))}
        onChange={changeBpm}
      />
      <TextField
        label="Time"
        help="The time signature, such as 4/4 or 6/8."
        width={46}
        value={meterName(meter)}
        onChange={changeMeter}
      />
    </>
  );
}
