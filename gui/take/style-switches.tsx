import type { JSX } from 'preact';
import type { ChartStyle } from '../../score/notation/style';
import type { Piece } from '../../score/piece';
import { Switch } from '../controls/fields';
import type { TakePort } from '../ports';

type Choice = readonly [name: keyof ChartStyle, label: string, help: string];

const OF_THE_STAFF: readonly Choice[] = [
  ['repeatSigns', 'Repeat signs', 'Write bars that repeat once, between repeat signs and with endings.'],
  ['exactLengths', 'Exact lengths', 'Write how long each note was held, with a rest for every gap and no staccato.'],
];
const OF_THE_TAB: readonly Choice[] = [
  ['stayInPosition', 'Stay in position', 'Keep the hand in one position, as far as the notes allow.'],
  ['avoidOpenStrings', 'Avoid open strings', 'Fret every note that can be.'],
];

export function StyleSwitches({ take, piece }: { take: TakePort; piece: Piece }): JSX.Element {
  return (
    <>
      {[...(piece.instrument.strings.length > 0 ? OF_THE_TAB : []), ...OF_THE_STAFF].map(([name, label, help]) => (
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
