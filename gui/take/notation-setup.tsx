// The controls for how a take is written.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { isBass } from '../../music/instrument';
import { presetWith, type TuningName, TUNINGS, tuningText } from '../../music/tunings';
import { barAt, keyInBar } from '../../score/changes';
import { keyName, KEYS } from '../../score/notation/key';
import { stringsIn } from '../../score/piece';
import { barNumbered, signaturesOf } from '../../score/time/bars';
import { GRIDS } from '../../score/time/quantise';
import { canScale } from '../../score/time/repairs';
import type { SwingChoice } from '../../score/time/swing';
import { markAt, typicalBpm } from '../../score/time/tempo-map';
import { Select, Switch, TextField } from '../controls/fields';
import { IconButton } from '../controls/icon-button';
import type { Ports } from '../ports';
import type { Editor } from './editor';
import { BpmField, MeterField } from './timing-fields';
import { onEntry } from './typed-entry';

interface FieldsProps {
  readonly ports: Ports;
  readonly editor: Editor;
}

const FACTORS = [
  [2, '×2', 'Double the tempo'],
  [1 / 2, '÷2', 'Halve the tempo'],
  [2 / 3, '×⅔', 'Two thirds of the tempo'],
  [3 / 2, '×1½', 'Three halves of the tempo'],
] as const;
const ESTIMATE = ['auto', 'Estimate'] as const;
/** A map of more marks than this follows a player's drift, and has no one tempo at a place. */
const MOST_STEPS = 8;

function momentOf({ selection, cursor }: Editor): number {
  return selection.at(0)?.onset ?? cursor;
}

function TempoFields({ ports: { take, notices }, editor }: FieldsProps): JSX.Element {
  const { tempo, swing, grid } = editor.piece;
  return (
    <>
      <div class="cluster">
        <BpmField
          notices={notices}
          bpm={tempo.length > MOST_STEPS ? typicalBpm(tempo) : markAt(tempo, momentOf(editor)).bpm}
          onChange={(bpm) => take.document.revise({ bpm })}
          onClear={() => take.document.revise({ bpm: 'auto' })}
        />
        {FACTORS.map(([tempoFactor, text, label]) => (
          <button
            key={text}
            class="narrow"
            title={label}
            disabled={!canScale(tempo, tempoFactor)}
            onClick={() => take.document.revise({ tempoFactor })}
          >
            {text}
          </button>
        ))}
      </div>
      <div class="cluster">
        <span class="label">Bar lines</span>
        <IconButton
          icon="earlier"
          label="Bar lines a beat earlier"
          onClick={() => take.document.revise({ barLineShift: -1 })}
        />
        <button
          class="narrow"
          title="Begin bar 1 at the selected note, or at the cursor."
          onClick={() => take.document.revise({ downbeat: momentOf(editor) })}
        >
          Bar 1 here
        </button>
        <IconButton
          icon="later"
          label="Bar lines a beat later"
          onClick={() => take.document.revise({ barLineShift: 1 })}
        />
      </div>
      <div class="line">
        <Select<SwingChoice>
          label="Swing"
          help="The value that is played long and short, and written straight under a swing mark."
          value={swing?.unit ?? 'off'}
          choices={[['off', 'Off'], ['1/8', '8ths'], ['1/16', '16ths'], ESTIMATE]}
          onChange={(choice) => take.document.revise({ swing: choice })}
        />
        <Select
          label="Grid"
          help="The finest value that is written. Auto chooses straight or triplet for each beat."
          value={grid}
          choices={GRIDS.map((each) => [each, each === 'auto' ? 'Auto' : each])}
          onChange={(choice) => take.document.revise({ grid: choice })}
          onReset={() => take.document.revise({ grid: 'auto' })}
        />
      </div>
    </>
  );
}

function TuningFields({ ports: { take, notices }, editor }: FieldsProps): JSX.Element {
  const { instrument } = editor.piece;
  const preset = presetWith(instrument.strings);
  const changeStrings = onEntry(notices, 'Strings', (text) =>
    take.document.revise({ tuning: text.trim() === '' ? 'auto' : stringsIn(text, instrument) }),
  );
  return (
    <>
      {isBass(instrument) && (
        <Select<TuningName | 'own' | 'auto'>
          label="Tuning"
          help="The tab’s strings. Estimate suggests them from the lowest notes."
          value={preset ?? 'own'}
          choices={[
            ...Object.entries(TUNINGS).map(([name, { label }]) => [name as TuningName, label] as const),
            ...(preset ? [] : [['own', 'As typed'] as const]),
            ESTIMATE,
          ]}
          onChange={(name) =>
            name !== 'own' && take.document.revise({ tuning: name === 'auto' ? name : TUNINGS[name].strings })
          }
        />
      )}
      <TextField
        label="Strings"
        help="Type any tuning from its lowest string, such as Eb Ab Db Gb or D1 A1 D2 G2."
        value={tuningText(instrument.strings)}
        {...changeStrings}
      />
    </>
  );
}

function SignatureFields(props: FieldsProps): JSX.Element {
  const { take, notices } = props.ports;
  const { piece } = props.editor;
  const hasChanges = (piece.meterChanges ?? piece.keyChanges) !== undefined;
  const [choice, setLocal] = useState<boolean | undefined>(undefined);
  const isLocal = choice ?? hasChanges;
  const bar = Math.max(0, barAt(piece, momentOf(props.editor)));
  const fromBar = isLocal ? bar : undefined;
  return (
    <>
      <div class="line">
        <MeterField
          notices={notices}
          meter={barNumbered(signaturesOf(piece), fromBar ?? 0).meter}
          onChange={(meter) => take.document.revise({ meter, fromBar })}
        />
        <Select
          label="Key"
          help="The key that notes are spelled in."
          value={keyName(keyInBar(piece, fromBar ?? 0))}
          choices={[...KEYS.map((key) => [keyName(key), keyName(key)] as const), ESTIMATE]}
          onChange={(name) =>
            take.document.revise({ key: KEYS.find((key) => keyName(key) === name) ?? 'auto', fromBar })
          }
        />
      </div>
      <Switch
        label={`From bar ${bar + 1}`}
        help="Change the time and the key from the bar of the selected note, or of the cursor. Off, they are set for the whole piece."
        value={isLocal}
        onChange={setLocal}
      />
    </>
  );
}

export function NotationSetup(props: FieldsProps): JSX.Element {
  const [{ take }, { piece }] = [props.ports, props.editor];
  return (
    <>
      <TextField
        label="Title"
        help="The title of the score, and the name of its files."
        value={piece.title}
        onChange={(title) => take.document.revise({ title })}
      />
      <TempoFields {...props} />
      <SignatureFields {...props} />
      {piece.instrument.strings.length > 0 && <TuningFields {...props} />}
    </>
  );
}
