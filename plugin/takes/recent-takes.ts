import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import type { RecentPort, TakeOptions } from '../../gui/ports';
import { endOf, pitchedNotes } from '../../music/note';
import type { Milliseconds } from '../../music/units';
import { ANALYSIS_RATE } from '../../processor/dsp/analysis-rate';
import { type Draft, pieceOf } from '../../score/draft';
import { isOffline, type PluginNode } from '../plugin-node';
import { onChange } from '../signals';
import { type AudioReference, writeState } from '../state';
import { storageFault } from '../storage/database';
import { OpenMark } from '../storage/locks';
import { deleteTake, deleteVersion, listTakes, storeTake, type TakeToKeep } from '../storage/take-store';
import type { AudioKeeper } from './audio-keeper';
import type { TakeDocument } from './take-document';
import { methodChoicesOf } from './transcribe-options';

/** Packing a long take is slow, so it waits for a pause in the editing. */
const PAUSE: Milliseconds = 500;

/** The open take at one moment. */
interface Version {
  readonly serial: number;
  readonly draft: Draft;
  readonly options: TakeOptions;
  readonly audioDuration: number;
}

function toKeep({ draft, options, audioDuration }: Version, audio: AudioReference | undefined): TakeToKeep {
  const { notes, title } = pieceOf(draft);
  return {
    name: title,
    duration: Math.max(endOf(notes), audioDuration),
    noteCount: pitchedNotes(notes).length,
    editCount: Math.max(draft.edits.added.length, draft.edits.removed.length),
    state: writeState({ settings: {}, takeOptions: methodChoicesOf(options), take: draft, audio }),
  };
}

/** Saves the open take in the browser as the user works on it, and lists all that are there. */
export class RecentTakes implements Pick<RecentPort, 'list' | 'openKey'> {
  private readonly listed = signal<RecentPort['list']['value']>(undefined, { watched: () => void this.refresh() });
  /** The key under which each take of the history was last saved. */
  private readonly keys = signal<ReadonlyMap<number, string>>(new Map());
  readonly list: RecentPort['list'] = this.listed;
  readonly openKey = computed(() => this.keys.value.get(this.document.serial.value));
  private readonly mark = new OpenMark();
  private unsaved: Version | undefined;
  private pause: ReturnType<typeof setTimeout> | undefined;
  private saving: Promise<void> = Promise.resolve();
  /** The take of which the user has been told that it cannot be saved. */
  private refused: number | undefined;

  constructor(
    private readonly node: PluginNode,
    private readonly options: ReadonlySignal<TakeOptions>,
    private readonly document: TakeDocument,
    private readonly audioKeeper: AudioKeeper,
  ) {
    const audioKey = computed(() => audioKeeper.inBrowser.value?.key);
    if (!isOffline(node.context)) onChange([document.draft, document.audio, audioKey], () => this.notice());
  }

  /** Resolves once the list has all that the user has done. */
  async refresh(): Promise<void> {
    await this.save();
    this.listed.value = await listTakes().catch((error: unknown) => ({
      takes: [],
      audioBytes: 0,
      problem: storageFault(error),
    }));
  }

  async remove(key: string): Promise<void> {
    await deleteTake(key);
    await this.refresh();
  }

  private notice(): void {
    const { document } = this;
    const [serial, draft] = [document.serial.value, document.draft.value];
    if (this.unsaved?.serial !== serial) void this.save();
    if (!draft) return void (this.saving = this.saving.then(() => this.mark.moveTo(undefined)));
    const audioDuration = (document.audio.value?.take.samples.length ?? 0) / ANALYSIS_RATE;
    this.unsaved = { serial, draft, options: this.options.value, audioDuration };
    clearTimeout(this.pause);
    this.pause = setTimeout(() => void this.save(), this.keys.value.has(serial) ? PAUSE : 0);
  }

  private save(): Promise<void> {
    const { unsaved } = this;
    this.unsaved = undefined;
    if (unsaved) this.saving = this.saving.then(() => this.write(unsaved));
    return this.saving;
  }

  /** The new version is stored before the one that it follows is deleted. */
  private async write(version: Version): Promise<void> {
    const { serial } = version;
    const audio = await this.audioKeeper.inBrowserFor(serial);
    const take = toKeep(version, audio);
    const former = this.keys.peek().get(serial);
    if (take.noteCount + take.editCount === 0 && !audio) return;
    try {
      const key = await storeTake(take);
      this.keys.value = new Map(this.keys.peek()).set(serial, key);
      await this.mark.moveTo(key);
      if (former && former !== key) await deleteVersion(former);
    } catch (error) {
      if (this.refused !== serial)
        this.node.notices.post(
          'storage',
          `This take is not among the recent takes, since ${storageFault(error)}. Save the project, and export the take and its WAV before you replace it.`,
        );
      this.refused = serial;
    }
  }
}
