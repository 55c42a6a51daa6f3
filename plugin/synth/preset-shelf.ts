import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import type { PresetPort } from '../../gui/ports';
import { LONGEST_PRESET_NAME, presetNameFrom, readPresets, writePresets } from '../../music/preset-file';
import { isSameSound, type Preset, presetNamed, soundOf, SOUNDS } from '../../music/sounds';
import { Field } from '../../util/field';
import { fileNameOf, plural } from '../../util/text';
import type { PluginNode } from '../plugin-node';
import { onChange } from '../signals';
import { storageFault } from '../storage/database';
import { deletePreset, listPresets, storePreset } from '../storage/preset-store';
import { bytesOf } from '../takes/user-files';

const UNNAMED = 'My sound';

function without(name: string, presets: readonly Preset[]): Preset[] {
  const named = presetNamed(name, presets);
  return presets.filter((each) => each !== named);
}

/** The name, or the first with a number after it, that is free or has this very sound. */
function placed(preset: Preset, others: readonly Preset[]): Preset {
  let { name } = preset;
  for (let count = 2; !isSameSound(presetNamed(name, others)?.sound ?? preset.sound, preset.sound); count++)
    name = `${preset.name.slice(0, LONGEST_PRESET_NAME - 5)} ${count}`;
  return presetNamed(name, others) ?? { ...preset, name };
}

/** Owns the user's presets, and which preset was last chosen. The sound itself is in the parameters. */
export class PresetShelf implements PresetPort {
  private readonly stored = signal<readonly Preset[]>([], { watched: () => void this.refresh() });
  /** Those that the browser would not store. */
  private readonly unstored = signal<readonly Preset[]>([]);
  private readonly chosenName = signal<string | undefined>(undefined);
  private readonly sound = computed(() => soundOf(this.node.settings.value));
  readonly own = computed(() =>
    [...this.unstored.value, ...this.stored.value.filter(({ name }) => !presetNamed(name, this.unstored.value))].sort(
      (a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }),
    ),
  );
  private readonly all = computed(() => [...SOUNDS, ...this.own.value]);
  readonly current = computed(() => {
    const chosen = presetNamed(this.chosenName.value ?? '', this.all.value);
    const exact = [chosen, ...this.all.value].find((each) => each && isSameSound(each.sound, this.sound.value));
    return { preset: exact ?? chosen, isEdited: exact === undefined };
  });
  private readonly unsaved = signal<Preset | undefined>(undefined);
  readonly leftBehind: ReadonlySignal<Preset | undefined> = this.unsaved;

  constructor(private readonly node: Pick<PluginNode, 'settings' | 'change' | 'notices' | 'questions'>) {
    // A sound that is edited keeps the name of the preset that it last was, however it came to be that.
    onChange([node.settings], () => (this.chosenName.value = this.current.peek().preset?.name));
  }

  choose({ name, sound }: Preset): void {
    const { preset, isEdited } = this.current.peek();
    if (isEdited) this.unsaved.value = { name: preset?.name ?? '', sound: this.sound.peek() };
    this.chosenName.value = name;
    this.node.change(sound);
  }

  step(direction: 1 | -1): void {
    const all = this.all.peek();
    const index = all.findIndex((each) => each === this.current.peek().preset);
    this.choose(all[(Math.max(index, direction < 0 ? 0 : -1) + direction + all.length) % all.length]);
  }

  async save(wanted: string): Promise<boolean> {
    const { notices, questions } = this.node;
    const sound = this.sound.peek();
    const isSaved = await notices.attempt('preset', 'The preset cannot be saved', async () => {
      const name = presetNameFrom(new Field(wanted, 'name'));
      if (presetNamed(name, SOUNDS)) throw new Error(`“${name}” is the name of one of Lowdown’s own`);
      await this.refresh();
      const old = presetNamed(name, this.own.peek());
      if (old && !isSameSound(old.sound, sound) && !(await questions.confirm(`Replace “${old.name}”?`, 'Replace')))
        return false;
      await this.keep({ name, sound });
      this.chosenName.value = name;
      if (isSameSound(sound, this.unsaved.peek()?.sound ?? sound)) this.unsaved.value = undefined;
      return true;
    });
    return isSaved ?? false;
  }

  async remove({ name }: Preset): Promise<void> {
    const { notices, questions } = this.node;
    if (
      !(await questions.confirm(`Delete “${name}” from this browser? Projects that use it keep their sound.`, 'Delete'))
    )
      return;
    if (presetNamed(name, this.stored.peek()))
      await notices.attempt('preset', 'The preset cannot be deleted', () => deletePreset(name));
    this.unstored.value = without(name, this.unstored.peek());
    await this.refresh();
  }

  /** No preset is replaced: one that has another's name gets a number. */
  async open(file: File): Promise<void> {
    const presets = await this.node.notices.attempt('preset', file.name, async () => readPresets(await bytesOf(file)));
    if (!presets) return;
    await this.refresh();
    const opened: Preset[] = [];
    for (const given of presets) {
      const preset = placed(given, this.all.peek());
      if (!this.all.peek().includes(preset)) await this.keep(preset);
      opened.push(preset);
    }
    this.choose(opened[0]);
  }

  async file(): Promise<File | undefined> {
    const [own, { preset, isEdited }] = [this.own.peek(), this.current.peek()];
    const name = preset && !(isEdited && SOUNDS.includes(preset)) ? preset.name : UNNAMED;
    const present = { name, sound: this.sound.peek() };
    const hasOthers = own.some((each) => each !== preset);
    const choice = hasOthers
      ? await this.node.questions.ask('What do you want to export?', [
          'This sound',
          `My ${plural(own.length, 'preset')}`,
        ])
      : 0;
    if (choice === undefined) return undefined;
    const [presets, title] = choice === 0 ? [[present], name] : [own, 'Lowdown presets'];
    return new File([writePresets(presets)], fileNameOf(title, 'json'), { type: 'application/json' });
  }

  private async keep(preset: Preset): Promise<void> {
    this.unstored.value = without(preset.name, this.unstored.peek());
    try {
      await storePreset(preset);
      this.stored.value = [...without(preset.name, this.stored.peek()), preset];
    } catch (error) {
      this.unstored.value = [...this.unstored.peek(), preset];
      const text = `“${preset.name}” lasts only until this page is closed, since ${storageFault(error)}. Export it to keep it.`;
      this.node.notices.post('storage', text);
    }
  }

  private async refresh(): Promise<void> {
    this.stored.value = await listPresets().catch(() => this.stored.peek());
  }
}
