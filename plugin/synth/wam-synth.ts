import type { WebAudioModule } from '@webaudiomodules/api';
import { initializeWamHost } from '@webaudiomodules/sdk';
import type { Milliseconds } from '../../music/units';
import { INPUT } from '../../processor/live/messages';
import { messageOf } from '../../util/text';
import { isOffline, type PluginNode } from '../plugin-node';
import { canPause, paceRendering } from './offline-pacing';

/**
 * Some hosts send every event to every processor of their group, and the SDK's instance id is the time, which two
 * synths can share. So each Lowdown has a group of its own for its synth.
 */
const groups = new WeakMap<PluginNode, Promise<[id: string, key: string]>>();

function groupOf(node: PluginNode): Promise<[string, string]> {
  const [id, key] = Array.from(crypto.getRandomValues(new Uint32Array(2)), String);
  const group = groups.get(node) ?? initializeWamHost(node.context, `lowdown-synths-${id}`, key);
  groups.set(node, group);
  return group;
}

/** Some synths also keep their instances by id across groups, so they are made this far apart. */
const SPACING: Milliseconds = 5;
let lastTurn: Promise<unknown> = Promise.resolve();

function nextTurn(): Promise<unknown> {
  const turn = lastTurn;
  lastTurn = turn.then(() => new Promise((resolve) => setTimeout(resolve, SPACING)));
  return turn;
}

/** A browser remembers that a module failed to load, so each retry needs a URL of its own. */
const failures = new Map<string, number>();

async function importModule(url: string): Promise<typeof WebAudioModule> {
  const attempt = failures.get(url) ?? 0;
  const module = (await import(attempt > 0 ? `${url}#retry-${attempt}` : url).catch((error: unknown) => {
    failures.set(url, attempt + 1);
    throw error;
  })) as { default?: typeof WebAudioModule };
  if (typeof module.default?.createInstance !== 'function') throw new Error('it is not a Web Audio Module');
  return module.default;
}

/** One instance of another maker's synth, played by the processor and mixed into its output. */
export class WamSynth {
  private readonly ending = new AbortController();
  /** Some synths' `connect` ignores the number of the input, and would feed the tracker. */
  private readonly output: GainNode;

  private constructor(
    private readonly node: PluginNode,
    readonly module: WebAudioModule,
    private readonly group: [string, string],
  ) {
    this.output = new GainNode(node.context);
  }

  static async load(node: PluginNode, url: string): Promise<WamSynth> {
    const [type, group] = await Promise.all([importModule(url), groupOf(node)]);
    await nextTurn();
    const synth = new WamSynth(node, await type.createInstance(group[0], node.context), group);
    if (synth.module.descriptor.hasAudioOutput !== false) return synth;
    synth.destroy();
    throw new Error('it makes no sound');
  }

  /** `onFault` is told if it throws on the audio thread, which ends its sound for good. */
  connect(onFault: (cause: string) => void): void {
    const { node, module, output } = this;
    const { audioNode } = module;
    const { signal } = this.ending;
    audioNode.connect(output);
    output.connect(node, 0, INPUT.wamSynth);
    // The SDK's composite node is a plain gain, with the processors as its members.
    for (const member of [audioNode, ...(Object.values(audioNode) as unknown[])])
      if (member instanceof AudioWorkletNode)
        member.onprocessorerror = (event): void =>
          void (signal.aborted || onFault(event.message || 'its processor threw'));
    const [groupId, groupKey] = this.group;
    const { context } = node;
    const isPaced = isOffline(context) && canPause(context) && !(audioNode instanceof AudioWorkletNode);
    node.send({ kind: 'wamSynth', address: { groupId, groupKey, instanceId: audioNode.instanceId, isPaced } });
    if (isPaced) paceRendering(context, node.reports, signal);
  }

  destroy(): void {
    this.ending.abort();
    this.output.disconnect();
    try {
      this.module.audioNode.destroy();
    } catch (error) {
      console.warn(`Lowdown: ${this.module.name} could not be closed: ${messageOf(error)}`);
    }
  }
}
