import { type ReadonlySignal, signal } from '@preact/signals-core';
import type { SynthChoice, SynthPort, SynthState } from '../../gui/ports';
import type { Seconds } from '../../music/units';
import { messageOf } from '../../util/text';
import { type PluginNode, wake } from '../plugin-node';
import { patch } from '../signals';
import type { StoredSynth } from '../state';
import { within } from '../timeout';
import { allowedSynths, isWebUrl, setAllowed } from './allowed';
import { listSynths } from './library';
import { WamSynth } from './wam-synth';

const LOADING_LIMIT: Seconds = 20;
const ANSWER_LIMIT: Seconds = 3;

/** Hosts a WAM synth in place of the built-in one, which plays whenever that synth cannot. */
export class SynthSlot implements SynthPort {
  private readonly own = signal<SynthState>({
    status: 'empty',
    url: '',
    name: '',
    problem: '',
    choices: [],
    isListing: false,
  });
  readonly state: ReadonlySignal<SynthState> = this.own;
  private synth: WamSynth | undefined;
  /** The last known state of each synth that has been in the slot, so that neither a fault nor a wrong choice loses it. */
  private readonly states = new Map<string, unknown>();
  /** Counts the changes of synth, so that one that loads too late is thrown away. */
  private turn = 0;

  constructor(
    private readonly node: PluginNode,
    private readonly libraryUrl: URL,
  ) {
    node.reports.on('synthFault', ({ cause }) => this.synth && this.fail('stopped working', cause));
    node.lifetime.addEventListener('abort', () => this.unload());
  }

  async choose(address: string): Promise<void> {
    if (!isWebUrl(address)) return this.refuse(address, 'A synth’s address must be a plain http:// or https:// URL.');
    this.withdraw();
    const { href: url, pathname } = new URL(address);
    if (pathname.endsWith('.json')) return this.list(url);
    wake(this.node.context);
    const { value } = this.state;
    if (url !== value.url) return this.tryOut(url, value.choices.find((choice) => choice.url === url)?.name ?? '');
    setAllowed(url, true);
    await this.save();
    await this.load(url, value.name);
  }

  withdraw(): void {
    this.node.notices.withdraw('synth');
    patch(this.own, { candidate: undefined });
  }

  async remove(): Promise<void> {
    await this.save();
    this.empty();
  }

  async forget(): Promise<void> {
    const { url, name } = this.state.value;
    await this.save();
    setAllowed(url, false);
    await this.load(url, name);
  }

  async list(libraryUrl: string = this.libraryUrl.href): Promise<void> {
    const add = (found: SynthChoice[]): void => {
      const choices = new Map([...this.state.value.choices, ...found].map((choice) => [choice.url, choice]));
      patch(this.own, { choices: [...choices.values()].sort((a, b) => a.name.localeCompare(b.name)) });
    };
    const known = new Set(this.state.value.choices.map(({ url }) => url));
    add(allowedSynths().flatMap((url) => (known.has(url) ? [] : [{ url, name: url }])));
    patch(this.own, { isListing: true });
    await listSynths(libraryUrl, add).catch((error: unknown) => {
      const problem = `${libraryUrl} cannot be listed: ${messageOf(error)}.`;
      if (libraryUrl === this.libraryUrl.href) this.node.notices.post('synth', problem);
      else this.refuse(libraryUrl, problem);
    });
    patch(this.own, { isListing: false });
  }

  async createGui(): Promise<{ element: Element; destroy: () => void } | undefined> {
    const module = this.synth?.module;
    const element = await module?.createGui();
    return module && element && { element, destroy: () => module.destroyGui(element) };
  }

  /** The synth as a project stores it, with the state that it last gave. */
  get stored(): StoredSynth | null {
    const { url, name } = this.state.value;
    return url ? { url, name, state: this.states.get(url) } : null;
  }

  /** Asks a running synth for its state, which brings `stored` up to date. */
  async save(): Promise<void> {
    const { synth } = this;
    const { url } = this.state.value;
    try {
      if (synth) {
        const state: unknown = await within(ANSWER_LIMIT, Promise.resolve(synth.module.audioNode.getState()));
        if (state !== undefined && synth === this.synth) this.states.set(url, JSON.parse(JSON.stringify(state)));
      }
    } catch (error) {
      if (synth === this.synth) this.fail('would not give its settings', messageOf(error));
    }
  }

  /** Resolves when the synth is ready to play, or is known not to be. */
  async restore(stored: StoredSynth | null): Promise<void> {
    if (!stored) return this.empty();
    const { url, name, state } = stored;
    const { synth } = this;
    this.states.set(url, state);
    if (!synth || url !== this.state.value.url) return this.load(url, name);
    await within(LOADING_LIMIT, this.applyState(synth, url)).catch((error: unknown) => {
      this.states.set(url, state);
      if (synth === this.synth) this.fail('would not take its settings', messageOf(error));
    });
  }

  private async load(url: string, name: string): Promise<void> {
    this.unload();
    const { turn } = this;
    const isAllowed = allowedSynths().includes(url);
    patch(this.own, { url, name, problem: '', status: isAllowed ? 'loading' : 'blocked', candidate: undefined });
    if (!isAllowed) return;
    try {
      const synth = await this.prepare(url);
      if (turn === this.turn) this.install(synth, url);
      else synth.destroy();
    } catch (error) {
      if (turn === this.turn) this.fail('could not be loaded', messageOf(error));
    }
  }

  /** Another synth takes the slot, and is remembered as allowed, only once it has loaded. */
  private async tryOut(url: string, name: string): Promise<void> {
    const candidate = { url, problem: '' };
    const isWanted = (): boolean => this.state.value.candidate === candidate && !this.node.lifetime.aborted;
    patch(this.own, { candidate });
    try {
      const synth = await this.prepare(url);
      await this.save();
      if (!isWanted()) return synth.destroy();
      this.install(synth, url);
      setAllowed(url, true);
      this.node.change({ synth: 1 });
    } catch (error) {
      const problem = `${name || url} could not be loaded: ${messageOf(error).replace(/\.$/, '')}. Nothing has changed.`;
      if (isWanted()) this.refuse(url, problem);
    }
  }

  /** An instance with the settings that this synth last had. One that comes too late is closed. */
  private async prepare(url: string): Promise<WamSynth> {
    const loading = WamSynth.load(this.node, url);
    const ready = loading.then(async (synth) => (await this.applyState(synth, url), synth));
    return within(LOADING_LIMIT, ready).catch((error: unknown) => {
      loading.then((synth) => synth.destroy()).catch(() => undefined);
      throw error;
    });
  }

  private install(synth: WamSynth, url: string): void {
    const former = this.synth;
    try {
      synth.connect((cause) => this.fail('stopped working', cause));
    } catch (error) {
      synth.destroy();
      throw error;
    }
    this.turn++;
    this.synth = synth;
    former?.destroy();
    patch(this.own, { url, name: String(synth.module.name), status: 'ready', problem: '', candidate: undefined });
  }

  private async applyState({ module }: WamSynth, url: string): Promise<void> {
    const state = this.states.get(url);
    if (state !== undefined) await module.audioNode.setState(structuredClone(state));
  }

  private refuse(url: string, problem: string): void {
    patch(this.own, { candidate: { url, problem } });
  }

  private fail(what: string, cause: string): void {
    const { name, url } = this.state.value;
    const problem = `${name || url} ${what}: ${cause.replace(/\.$/, '')}. The built-in synth plays in its place, and its settings are kept.`;
    this.unload();
    patch(this.own, { status: 'failed', problem });
    console.warn(`Lowdown: ${problem}`);
  }

  private empty(): void {
    this.unload();
    patch(this.own, { status: 'empty', url: '', name: '', problem: '', candidate: undefined });
  }

  private unload(): void {
    this.turn++;
    if (!this.synth) return;
    this.node.send({ kind: 'wamSynth', address: undefined });
    this.synth.destroy();
    this.synth = undefined;
  }
}
