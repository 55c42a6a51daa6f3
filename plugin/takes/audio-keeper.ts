import { computed, effect, type ReadonlySignal, signal } from '@preact/signals-core';
import type { AudioStatus } from '../../gui/ports';
import { LARGEST_AUDIO_STORE } from '../../music/limits';
import type { Seconds } from '../../music/units';
import { plural } from '../../util/text';
import { hostExtensions, loadFromHost } from '../host-extensions';
import { isOffline, type PluginNode } from '../plugin-node';
import type { AudioReference } from '../state';
import { keyFor, storageFault } from '../storage/database';
import { OpenMark } from '../storage/locks';
import { deleteAudio, loadAudio, storeAudio } from '../storage/take-store';
import { within } from '../timeout';
import type { Audio } from './take-document';

/** Where one take's audio is. */
interface Kept {
  readonly status: AudioStatus;
  /** For the project's state. */
  readonly reference?: AudioReference;
  /** For the recent takes. A host may delete a file that no project names, so the browser always has one too. */
  readonly inBrowser?: AudioReference;
}

/** How long a host that is saving its project is kept waiting for the audio to be stored. */
const SAVING_LIMIT: Seconds = 10;
/** A host may upload the file, or never answer. */
const HOST_LIMIT: Seconds = 300;

/** Keeps each take's audio in the browser, and with the host if it can, and finds it again when a take is reopened. */
export class AudioKeeper {
  /** By the takes' serial numbers. */
  private readonly all = signal<ReadonlyMap<number, Kept>>(new Map());
  private readonly open = computed((): Kept => this.all.value.get(this.serial.value) ?? { status: 'none' });
  readonly status = computed(() => this.open.value.status);
  readonly reference = computed(() => this.open.value.reference);
  readonly inBrowser = computed(() => this.open.value.inBrowser);
  private readonly keys = {
    host: new WeakMap<File, Promise<string | undefined>>(),
    browser: new WeakMap<File, Promise<string>>(),
  };
  private saving: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly node: PluginNode,
    private readonly serial: ReadonlySignal<number>,
  ) {
    const mark = new OpenMark();
    if (!isOffline(node.context)) effect(() => void mark.moveTo(this.inBrowser.value?.key));
    const fetchAssetList = (): { uri: string; name: string }[] => {
      const reference = this.reference.peek();
      return reference?.place === 'host' ? [{ uri: reference.key, name: reference.name }] : [];
    };
    hostExtensions().assets?.register?.(node.instanceId, { fetchAssetList });
    node.lifetime.addEventListener('abort', () => hostExtensions().assets?.register?.(node.instanceId, undefined));
  }

  /** For a recording that is not yet a take, and might never become one if the page were closed. */
  rescue(file: File): void {
    this.saving = this.saving.then(() => this.saveInBrowser(file));
  }

  /** Notes where a file came from, so that it is not stored there again. */
  storedAs({ place, key }: Pick<AudioReference, 'place' | 'key'>, file: File): File {
    this.keys[place].set(file, Promise.resolve(key));
    return file;
  }

  /** Stores the open take's audio, unless it is still there. */
  keep({ file, isRecorded }: Audio): void {
    const [serial, { name }] = [this.serial.peek(), file];
    const save = async (): Promise<void> => {
      const key = await this.saveInBrowser(file, hostExtensions().assets?.saveAsset !== undefined);
      const inBrowser = key === undefined ? undefined : ({ place: 'browser', key, name, isRecorded } as const);
      this.update(serial, { reference: inBrowser, inBrowser });
      const uri = await this.saveInHost(file);
      const reference = uri ? ({ place: 'host', key: uri, name, isRecorded } as const) : inBrowser;
      this.update(serial, { status: reference?.place ?? 'unkept', reference });
    };
    this.update(serial, { status: 'saving' });
    this.saving = this.saving.then(save);
  }

  /** Resolves once the reference is fit for a state that the host is about to store. */
  async settled(): Promise<void> {
    await within(SAVING_LIMIT, this.saving).catch(() => undefined);
  }

  async inBrowserFor(serial: number): Promise<AudioReference | undefined> {
    await this.settled();
    return this.all.peek().get(serial)?.inBrowser;
  }

  /** For a take that has just been opened from its state. `read` is given the file, if it is still there. */
  async find(reference: AudioReference, read: (file: File) => Promise<void>): Promise<void> {
    const serial = this.serial.peek();
    const { place, key, name } = reference;
    this.update(serial, { status: 'loading', reference, inBrowser: place === 'browser' ? reference : undefined });
    if (isOffline(this.node.context)) return;
    try {
      const content = await (place === 'host' ? loadFromHost(this.node.instanceId, key) : loadAudio(key));
      if (!content) throw new Error('it is gone');
      const file = this.storedAs(reference, new File([content], name));
      await read(file);
      const copy = place === 'host' ? await this.saveInBrowser(file, true) : undefined;
      this.update(serial, { status: place, ...(copy && { inBrowser: { ...reference, place: 'browser', key: copy } }) });
    } catch {
      if (this.all.peek().get(serial)?.status === 'loading') this.update(serial, { status: 'gone' });
    }
  }

  /** The open take has the audio of the one that had the serial number `former`. */
  inherit(former: number): void {
    const serial = this.serial.peek();
    const copy = (): void => this.update(serial, this.all.peek().get(former) ?? {});
    copy();
    if (this.status.peek() === 'saving') this.saving = this.saving.then(copy);
  }

  /** The open take's audio stays in memory until it is closed. */
  async free(what: 'this' | 'all'): Promise<void> {
    await this.saving;
    const key = this.inBrowser.peek()?.key;
    if (what === 'all' || key) await deleteAudio(what === 'all' ? undefined : key);
    if (this.status.peek() === 'browser') this.update(this.serial.peek(), { status: 'unkept' });
  }

  /** Resolves with its URI, or with nothing if the host keeps no files. */
  private saveInHost(file: File): Promise<string | undefined> {
    const save = async (): Promise<string | undefined> =>
      (await hostExtensions().assets?.saveAsset?.(this.node.instanceId, 'AUDIO', file, file.name))?.uri;
    const uri = this.keys.host.get(file) ?? within(HOST_LIMIT, save()).catch(() => undefined);
    this.keys.host.set(file, uri);
    return uri;
  }

  /** Resolves with its key, or with nothing if it is not kept, which is posted unless the host keeps files. */
  private async saveInBrowser(file: File, isInHost: boolean = false): Promise<string | undefined> {
    const { notices } = this.node;
    const refuse = (cause: string): undefined =>
      void (
        isInHost ||
        notices.post('storage', `The take’s audio is not kept, since ${cause}. Save its WAV, or keep its file.`)
      );
    if (file.size > LARGEST_AUDIO_STORE) return refuse('it is larger than all the room for recent takes');
    try {
      const key = this.keys.browser.get(file) ?? keyFor(file);
      this.keys.browser.set(file, key);
      const dropped = await storeAudio(await key, file);
      if (dropped > 0)
        notices.post(
          'storage',
          `The room for audio in this browser was full, so that of the ${dropped > 1 ? plural(dropped, 'oldest take') : 'oldest take'} was dropped. The notes and edits stay under Recent.`,
        );
      return await key;
    } catch (error) {
      return refuse(storageFault(error));
    }
  }

  private update(serial: number, changes: Partial<Kept>): void {
    const all = this.all.peek();
    this.all.value = new Map(all).set(serial, { status: 'none', ...all.get(serial), ...changes });
  }
}
