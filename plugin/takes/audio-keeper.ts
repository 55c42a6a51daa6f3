import { signal } from '@preact/signals-core';
import type { AudioStatus, StoragePort } from '../../gui/ports';
import type { Seconds } from '../../music/units';
import { messageOf } from '../../util/text';
import { isOffline, type PluginNode } from '../plugin-node';
import type { AudioReference } from '../state';
import { within } from '../timeout';
import { assetExtension, type AudioStorage, browserStorage, hostStorage } from './audio-storage';
import type { Audio } from './take-document';

/** How long a host that is saving its project is kept waiting for the audio to be stored. */
const SAVING_LIMIT: Seconds = 10;

/** Keeps the open take's audio with the host, or else in the browser, and finds it again when a project is reopened. */
export class AudioKeeper implements StoragePort {
  private readonly kept = signal<AudioStatus>('none');
  private readonly measured = signal<StoragePort['usage']['value']>(undefined);
  readonly status: StoragePort['status'] = this.kept;
  readonly usage: StoragePort['usage'] = this.measured;
  reference: AudioReference | undefined;
  private readonly places: Record<AudioReference['place'], AudioStorage>;
  private saving: Promise<void> = Promise.resolve();
  /** Once the reference has been in a state, a project may need the audio, and only the user may delete it. */
  private isInProject = false;
  /** Counts the takes, so that slow work for an old one is dropped. */
  private turn = 0;

  constructor(private readonly node: PluginNode) {
    this.places = { host: hostStorage(node.instanceId), browser: browserStorage };
    const fetchAssetList = (): { uri: string; name: string }[] =>
      this.reference?.place === 'host' ? [{ uri: this.reference.key, name: this.reference.name }] : [];
    assetExtension()?.register?.(node.instanceId, { fetchAssetList });
    node.lifetime.addEventListener('abort', () => assetExtension()?.register?.(node.instanceId, undefined));
  }

  /** Stores a new take's audio, if it has any, and lets go of the last take's. */
  keep(audio: Audio | undefined): void {
    this.letGo(audio ? 'saving' : 'none');
    if (audio) this.saving = this.save(audio);
  }

  /** The reference for a state that the host is about to store. */
  async handOver(): Promise<AudioReference | undefined> {
    await within(SAVING_LIMIT, this.saving).catch(() => undefined);
    this.isInProject = this.reference !== undefined;
    return this.reference;
  }

  /** For a restored take. `read` is given the file if it is still there, and if the take is still the open one. */
  async find(reference: AudioReference, read: (file: File, isWanted: () => boolean) => Promise<void>): Promise<void> {
    this.letGo('loading');
    const { turn } = this;
    const isWanted = (): boolean => turn === this.turn;
    this.reference = reference;
    this.isInProject = true;
    if (isOffline(this.node.context)) return;
    try {
      const content = await this.places[reference.place].load(reference.key);
      if (!content) throw new Error('it is gone');
      if (isWanted()) await read(new File([content], reference.name), isWanted);
      if (isWanted()) this.kept.value = reference.place;
    } catch {
      if (isWanted()) this.kept.value = 'gone';
    }
  }

  /** The open take's audio stays in memory until it is closed. */
  async free(what: 'this' | 'all'): Promise<void> {
    await this.saving;
    const key = this.reference?.place === 'browser' ? this.reference.key : undefined;
    if (what === 'all') await browserStorage.clear();
    else if (key) await browserStorage.remove(key);
    if (this.status.value === 'browser') this.kept.value = 'unkept';
    await this.measure();
  }

  async measure(): Promise<void> {
    this.measured.value = await browserStorage.usage().catch(() => undefined);
  }

  private async save({ file, isRecorded }: Audio): Promise<void> {
    const { turn } = this;
    const saveIn = async (place: AudioReference['place']): Promise<AudioReference> => ({
      place,
      key: await this.places[place].save(file),
      name: file.name,
      isRecorded,
    });
    try {
      const reference = await saveIn('host').catch(() => saveIn('browser'));
      if (turn !== this.turn) return discard(reference);
      this.reference = reference;
      this.kept.value = reference.place;
    } catch (error) {
      if (turn !== this.turn) return;
      this.kept.value = 'unkept';
      this.node.notices.post(
        'storage',
        `This browser would not keep the take’s audio (${messageOf(error)}). Save the WAV to keep it.`,
      );
    }
  }

  private letGo(status: AudioStatus): void {
    if (this.reference && !this.isInProject) discard(this.reference);
    this.turn++;
    this.reference = undefined;
    this.isInProject = false;
    this.saving = Promise.resolve();
    this.kept.value = status;
    this.node.notices.withdraw('storage');
  }
}

/** If this fails, the file is left for the user to free. */
function discard({ place, key }: AudioReference): void {
  if (place === 'browser') browserStorage.remove(key).catch(() => undefined);
}
