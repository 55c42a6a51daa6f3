// Runs in a page: a bare WAM host for tests and benchmarks.
import type { WebAudioModule } from '@webaudiomodules/api';
import { addFunctionModule, initializeWamHost } from '@webaudiomodules/sdk';
import type { Hertz, Seconds } from '../../music/units';
import type { TimedMessage } from '../corpus/live-score';
import { registerProbe } from './probe';

export interface Slot {
  readonly plugin: WebAudioModule;
  /** The MIDI that it has sent so far. */
  readonly messages: () => Promise<TimedMessage[]>;
  /** Collects the audio thread's garbage, if the browser was started to allow that. */
  readonly collect: () => Promise<unknown>;
}

export interface Rendering {
  readonly pluginUrl: string;
  /** Raw 32-bit samples. */
  readonly audioUrl: string;
  readonly rate: Hertz;
  readonly settings: Readonly<Record<string, number>>;
  readonly state?: unknown;
  /** Garbage is collected at this time and at the end, so that a trace shows what was allocated between. */
  readonly collectAt?: Seconds;
}

const groups = new WeakMap<BaseAudioContext, Promise<string>>();
let probeCount = 0;

async function createGroup(context: BaseAudioContext): Promise<string> {
  const [groupId] = await initializeWamHost(context);
  await addFunctionModule(context.audioWorklet, registerProbe, groupId);
  return groupId;
}

export function groupOf(context: BaseAudioContext): Promise<string> {
  const group = groups.get(context) ?? createGroup(context);
  groups.set(context, group);
  return group;
}

export async function listenTo(plugin: WebAudioModule, isFaulty: boolean = false): Promise<Slot> {
  const instanceId = `probe ${probeCount++}`;
  const { port } = new AudioWorkletNode(plugin.audioContext, 'probe', { processorOptions: { instanceId, isFaulty } });
  const ask = (question: string): Promise<TimedMessage[]> => {
    port.postMessage(question);
    return new Promise((resolve) => (port.onmessage = ({ data }: MessageEvent<TimedMessage[]>): void => resolve(data)));
  };
  await ask('messages');
  plugin.audioNode.connectEvents(instanceId);
  await plugin.audioNode.getCompensationDelay();
  return { plugin, messages: () => ask('messages'), collect: () => ask('collect') };
}

export async function create(context: BaseAudioContext, pluginUrl: string, state?: unknown): Promise<WebAudioModule> {
  const module = (await import(pluginUrl)) as { default: typeof WebAudioModule };
  return module.default.createInstance(await groupOf(context), context, state);
}

export function set({ audioNode }: WebAudioModule, settings: Rendering['settings']): Promise<void> {
  return audioNode.setParameterValues(
    Object.fromEntries(Object.entries(settings).map(([id, value]) => [id, { id, value, normalized: false }])),
  );
}

export async function fetchBuffer(url: string, sampleRate: Hertz): Promise<AudioBuffer> {
  const samples = new Float32Array(await (await fetch(url)).arrayBuffer());
  const buffer = new AudioBuffer({ length: samples.length, sampleRate });
  buffer.copyToChannel(samples, 0);
  return buffer;
}

export async function render(rendering: Rendering): Promise<TimedMessage[]> {
  const { pluginUrl, audioUrl, rate, settings, state, collectAt } = rendering;
  const buffer = await fetchBuffer(audioUrl, rate);
  const context = new OfflineAudioContext(2, buffer.length + rate / 2, rate);
  const { plugin, messages, collect } = await listenTo(await create(context, pluginUrl, state));
  await set(plugin, settings);
  const source = new AudioBufferSourceNode(context, { buffer });
  source.connect(plugin.audioNode).connect(context.destination);
  source.start();
  for (const time of collectAt === undefined ? [] : [collectAt, buffer.duration])
    void context
      .suspend(time)
      .then(collect)
      .then(() => context.resume());
  await context.startRendering();
  return messages();
}
