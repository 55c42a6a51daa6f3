// The pages of settings under the live view.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { ESTIMATOR_NAMES, ESTIMATOR_SETTINGS } from '../../music/instrument';
import { DISCRETE_CONTROLLERS } from '../../music/midi';
import { type ParameterId, PARAMETERS } from '../../music/parameters';
import { STYLES } from '../../music/presets';
import { Control, PresetChoice } from '../controls/control';
import { Group, Select } from '../controls/fields';
import type { LivePort, MidiOutPort, Ports } from '../ports';
import { DipPlot } from './dip-plot';

export interface PanelProps {
  /** Opens the page on which a bass is learned, if no tab does. */
  readonly onLearn?: () => void;
  readonly ports: Ports;
  readonly isVisible: boolean;
}

function controls(live: LivePort, ...ids: ParameterId[]): JSX.Element[] {
  return ids.map((id) => <Control key={id} live={live} id={id} />);
}

function LearnGate({ live }: { live: LivePort }): JSX.Element {
  const [isListening, setListening] = useState(false);
  const learn = (): void => {
    setListening(true);
    void live.learnGate().then(() => setListening(false));
  };
  return (
    <button
      class="learn"
      disabled={isListening}
      title="Mute the strings for two seconds, and the gate is set just above the noise."
      onClick={learn}
    >
      {isListening ? 'Hush…' : 'Learn'}
    </button>
  );
}

export function BassPanel({ ports: { live } }: PanelProps): JSX.Element {
  return (
    <>
      <Group title="Your bass">
        <div class="stack">
          <PresetChoice
            live={live}
            label="Playing style"
            help="Sets the tracker for the way you play."
            presets={STYLES}
          />
          {controls(live, 'range')}
        </div>
        {controls(live, 'referencePitch')}
      </Group>
      <Group title="Input">
        {controls(live, 'gate')}
        <div class="stack input">
          {controls(live, 'inputChannel')}
          <LearnGate live={live} />
        </div>
      </Group>
      <Group title="Feel">{controls(live, 'confidence', 'sensitivity', 'shortestNote')}</Group>
      <Group title="Mix">{controls(live, 'dryLevel', 'synthLevel')}</Group>
    </>
  );
}

function MidiOutput({ midiOut }: { midiOut: MidiOutPort }): JSX.Element {
  const { ports, chosen, problem } = midiOut.state.value;
  const help = 'Also sends the notes to a MIDI port of this computer, for a desktop DAW or hardware.';
  return (
    <div class="stack port">
      {ports ? (
        <Select
          label="Web MIDI port"
          help={help}
          value={chosen}
          choices={[['', 'None'], ...ports.map(({ id, name }) => [id, name] as const)]}
          onChange={(id) => midiOut.choose(id)}
        />
      ) : (
        <button title={help} onClick={() => void midiOut.enable()}>
          Use Web MIDI
        </button>
      )}
      <span class="problem" role="status">
        {problem}
      </span>
    </div>
  );
}

export function MidiPanel({ ports: { live, midiOut } }: PanelProps): JSX.Element {
  const { levelTarget, levelController } = live.settings.value;
  const misuse = PARAMETERS.levelTarget.choices[levelTarget] === 'CC' && DISCRETE_CONTROLLERS[levelController];
  return (
    <>
      <Group title="Notes">
        {controls(live, 'transpose')}
        <div class="stack scale">{controls(live, 'scale', 'scaleRoot')}</div>
      </Group>
      <Group title="Expression">
        <div class="stack switches">{controls(live, 'bend', 'bendsSlurs', 'legato', 'deadNotes')}</div>
        {controls(live, 'bendRange')}
      </Group>
      <Group title="Level">
        <div class="stack level-target">
          {controls(live, 'levelTarget')}
          {misuse && (
            <span class="problem" role="alert">
              CC {levelController} is {misuse}. Try 11 or 74.
            </span>
          )}
        </div>
        {controls(live, 'levelController')}
      </Group>
      <Group title="Output">
        {controls(live, 'channel')}
        <MidiOutput midiOut={midiOut} />
      </Group>
    </>
  );
}

export function TrackerPanel({ ports: { live }, isVisible, onLearn }: PanelProps): JSX.Element {
  const knobs = ESTIMATOR_SETTINGS[ESTIMATOR_NAMES[live.settings.value.estimator]];
  const [chosen, setChosen] = useState<(typeof knobs)[number] | undefined>(undefined);
  const explained = PARAMETERS[knobs.find((id) => id === chosen) ?? knobs[knobs.length - 1]];
  return (
    <>
      <Group title="Method">
        <div class="stack method">
          {controls(live, 'estimator')}
          {onLearn && (
            <button title="If many notes come out wrong, tune the tracker to your own playing." onClick={onLearn}>
              Learn my bass
            </button>
          )}
        </div>
        {controls(live, 'confidence')}
      </Group>
      <Group title="Fine tuning">
        {knobs.map((id) => (
          <div key={id} onPointerEnter={() => setChosen(id)} onFocusIn={() => setChosen(id)}>
            <Control live={live} id={id} />
          </div>
        ))}
        <p class="explanation">
          <span>
            <b>{explained.label}:</b> {explained.help}
          </span>
        </p>
      </Group>
      <Group title="Recorded track">{controls(live, 'follow', 'followOffset')}</Group>
      <DipPlot live={live} isVisible={isVisible} />
    </>
  );
}
