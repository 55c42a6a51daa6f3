// The choices of how a take's chart is written.
import type { JSX } from 'preact';
import type { ChartStyle } from '../../score/notation/style';
import { Switch } from '../controls/fields';
import type { Ports } from '../ports';
import type { Editor } from './editor';

type Choice = readonly [name: keyof ChartStyle, label: string, help: string];

const OF_THE_STAFF: readonly Choice[] = [
  ['repeatSigns', 'Repeat signs', 'Write bars that repeat once, between repeat signs and with endings.'],
  ['exactLengths', 'Exact lengths', 'Write how long each note was held, with a rest for every gap and no staccato.'],
];
const OF_THE_TAB: readonly Choice[] = [
  ['stayInPosition', 'Stay in position', 'Keep the hand in one position, as far as the notes allow.'],
  ['avoidOpenStrings', 'Avoid open strings', 'Fret every note that can be.'],
];

export function ChartSetup({ ports: { take }, editor: { piece } }: { ports: Ports; editor: Editor }): JSX.Element {
  return (
    <>
      {[...OF_THE_STAFF, ...(piece.instrument.strings.length > 0 ? OF_THE_TAB : [])].map(([name, label, help]) => (
        <Switch
          key={name}
          label={label}
          help={help}
          value={piece.style?.[name] ?? false}
          onChange={(isOn) => take.document.revise({ style: { [name]: isOn } })}
        />
      ))}
    </>
  );
}
