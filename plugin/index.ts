// The Web Audio Module. Hosts load this file by its URL.
import { WamNode, WebAudioModule } from '@webaudiomodules/sdk';
import { DESCRIPTOR } from './descriptor';
import { LowdownNode } from './node';

const prepared = new WeakMap<BaseAudioContext, Promise<void>>();

/** Loads the processor into a context, once however many instances it has. */
function prepare(context: BaseAudioContext): Promise<void> {
  const load = async (): Promise<void> => {
    await WamNode.addModules(context, DESCRIPTOR.identifier);
    await context.audioWorklet.addModule(new URL('worklet.js', import.meta.url));
  };
  const loading = prepared.get(context) ?? load();
  prepared.set(context, loading);
  loading.catch(() => prepared.delete(context));
  return loading;
}

export default class Lowdown extends WebAudioModule<LowdownNode> {
  override _descriptor = { ...DESCRIPTOR };
  /** The SDK's id is the time, which two instances can share. */
  private readonly uniqueId = `${DESCRIPTOR.identifier}.${crypto.getRandomValues(new Uint32Array(2)).join('')}`;
  private readonly guis = new Map<Element, () => void>();

  override get instanceId(): string {
    return this.uniqueId;
  }

  override async createAudioNode(state?: unknown): Promise<LowdownNode> {
    await prepare(this.audioContext);
    const node = new LowdownNode(this, new URL(import.meta.url));
    node.lifetime.addEventListener('abort', () => this.guis.forEach((_, gui) => this.destroyGui(gui)));
    await node._initialize();
    const isGiven = state !== undefined && state !== null && JSON.stringify(state) !== '{}';
    if (isGiven) await node.setState(state);
    return node;
  }

  override async initialize(state?: unknown): Promise<this> {
    this._audioNode ??= await this.createAudioNode(state);
    await super.initialize();
    return this;
  }

  override async createGui(): Promise<Element> {
    const { mountGui } = await import('../gui/mount');
    const { element, unmount } = mountGui(this.audioNode.ports);
    this.guis.set(element, unmount);
    return element;
  }

  override destroyGui(gui: Element): void {
    this.guis.get(gui)?.();
    this.guis.delete(gui);
  }
}
