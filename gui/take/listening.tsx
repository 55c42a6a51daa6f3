// What playback lets you hear: the balance of the audio and the notes, how much of the band, and the speed.
import type { JSX } from 'preact';
import { DropDown } from '../controls/drop-down';
import { Select } from '../controls/fields';
import { Floating } from '../controls/floating';
import { releaseFocus } from '../host-keys';
import type { TakePort } from '../ports';

const SPEEDS = [1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4];
const BOTH = 0.5;
const FOCUSES = [
  ['all', 'As it is'],
  ['low', 'Low end'],
  ['octave', 'Low end, an octave up'],
] as const;

function describe(balance: number): string {
  if (balance === BOTH) return 'both alike';
  const [more, share] = balance < BOTH ? ['audio', 1 - balance] : ['notes', balance];
  return share === 1 ? `only the ${more}` : `${Math.round(100 * share)}% ${more}`;
}

function Choices({ take }: { take: TakePort }): JSX.Element {
  const { balance, speed } = take.options.value;
  const side = (label: string, only: number): JSX.Element => (
    <button
      aria-pressed={balance === only}
      title={`Hear only the ${label.toLowerCase()}. Click again for both.`}
      onClick={() => take.configure({ balance: balance === only ? BOTH : only })}
    >
      {label}
    </button>
  );
  return (
    <div class="form">
      {take.document.waveform.value && (
        <div class="segments balance" role="group" aria-label="Listen to">
          {side('Audio', 0)}
          <input
            type="range"
            aria-label="Balance"
            aria-valuetext={describe(balance)}
            title={`Balance: ${describe(balance)}`}
            min={0}
            max={1}
            step={0.05}
            value={balance}
            onInput={({ currentTarget }) => take.configure({ balance: currentTarget.valueAsNumber })}
            onPointerUp={({ currentTarget }) => releaseFocus(currentTarget)}
            onDblClick={() => take.configure({ balance: BOTH })}
          />
          {side('Notes', 1)}
        </div>
      )}
      {take.document.waveform.value && (
        <Select
          label="Sound"
          help="The low end of a song is mostly its bass. An octave up, it is clear on small speakers too."
          value={take.playback.focus.value}
          choices={FOCUSES}
          onChange={(focus) => take.playback.setFocus(focus)}
        />
      )}
      <Select
        label="Speed"
        help="Playback speed. The pitch stays the same."
        value={speed}
        choices={[...new Set([...SPEEDS, speed])].map((each) => [each, `${Math.round(100 * each)}%`])}
        onChange={(value) => take.configure({ speed: value })}
      />
    </div>
  );
}

export function Listening({ take }: { take: TakePort }): JSX.Element {
  const { speed } = take.options.value;
  return (
    <DropDown
      label="Listen"
      help="What playback lets you hear, and how fast."
      note={speed < 1 ? `${Math.round(100 * speed)}%` : take.playback.focus.value === 'all' ? undefined : 'low'}
      isDisabled={!take.document.piece.value}
    >
      {(anchor) => (
        <Floating role="dialog" label="Listen" anchor={anchor} side="below">
          <Choices take={take} />
        </Floating>
      )}
    </DropDown>
  );
}
