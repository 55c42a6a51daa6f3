// Choosing a preset of the built-in synth, and keeping one's own.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { LONGEST_PRESET_NAME } from '../../music/preset-file';
import { SOUNDS } from '../../music/sounds';
import { Select } from '../controls/fields';
import { FileButton } from '../controls/file-button';
import { IconButton } from '../controls/icon-button';
import { download } from '../file-urls';
import type { PresetPort } from '../ports';

const EDITED: number = -1;

function Naming({
  presets,
  suggestion,
  onDone,
}: {
  presets: PresetPort;
  suggestion: string;
  onDone: () => void;
}): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    input.current?.focus();
    input.current?.select();
  }, []);
  const save = async (): Promise<void> => {
    if (await presets.save(input.current?.value ?? '')) onDone();
  };
  return (
    <>
      <input
        ref={input}
        class="preset-name"
        aria-label="Preset name"
        placeholder="A name for this sound"
        maxLength={LONGEST_PRESET_NAME}
        defaultValue={suggestion}
        spellcheck={false}
        onKeyDown={({ key }) => (key === 'Enter' ? void save() : key === 'Escape' && onDone())}
      />
      <button class="primary" onClick={() => void save()}>
        Save
      </button>
      <button onClick={onDone}>Cancel</button>
    </>
  );
}

export function PresetBar({ presets }: { presets: PresetPort }): JSX.Element {
  const [isNaming, setNaming] = useState(false);
  const [own, leftBehind] = [presets.own.value, presets.leftBehind.value];
  const { preset, isEdited } = presets.current.value;
  const ownPreset = own.find((each) => each === preset);
  if (isNaming) return <Naming presets={presets} suggestion={ownPreset?.name ?? ''} onDone={() => setNaming(false)} />;

  const listed = [...SOUNDS, ...own, ...(leftBehind ? [leftBehind] : [])];
  const choices = listed.map((each, i) => [i, each === leftBehind ? 'Back to my unsaved sound' : each.name] as const);
  const edited = [EDITED, preset ? `Edited: ${preset.name}` : 'Custom'] as const;
  return (
    <>
      <div class="preset">
        <IconButton icon="previous" label="Previous preset" onClick={() => presets.step(-1)} />
        <Select
          label="Preset"
          help="A sound of the built-in synth. Your own come after Lowdown’s."
          isBare
          value={isEdited ? EDITED : listed.findIndex((each) => each === preset)}
          choices={isEdited ? [edited, ...choices] : choices}
          onChange={(index) => index !== EDITED && presets.choose(listed[index])}
        />
        <IconButton icon="next" label="Next preset" onClick={() => presets.step(1)} />
      </div>
      <button title="Keep this sound as a preset in this browser, under a name." onClick={() => setNaming(true)}>
        Save…
      </button>
      {ownPreset && (
        <IconButton icon="remove" label="Delete the preset" onClick={() => void presets.remove(ownPreset)} />
      )}
      <FileButton
        label="Import"
        help="Add the presets of a file to your own."
        onFile={(file) => void presets.open(file)}
      />
      <button
        title="Save this sound, or all your presets, as a file."
        onClick={() => void presets.file().then((file) => file && download(file))}
      >
        Export
      </button>
    </>
  );
}
