// A small WAM host: a source, a transport, the plugin loaded by its URL, and a synth that is played by its MIDI.
import type { WebAudioModule } from '@webaudiomodules/api';
import { initializeWamHost } from '@webaudiomodules/sdk';
import { messageOf } from '../util/text';
import { demoBuffer } from './demo-line';
import { byId, report } from './page';
import { keepProject, openProject, saveProject } from './project';
import { connectTransportBar } from './transport-bar';

/** Processing that is meant for speech would ruin a bass. */
const RAW_INPUT = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };

const context = new AudioContext({ latencyHint: 0 });
let stopSource: (() => void) | undefined;
let turn = 0;

async function load(path: string, groupId: string): Promise<WebAudioModule> {
  const module = (await import(new URL(path, import.meta.url).href)) as { default: typeof WebAudioModule };
  return module.default.createInstance(groupId, context);
}

function playBuffer(buffer: AudioBuffer, target: AudioNode): () => void {
  const source = new AudioBufferSourceNode(context, { buffer, loop: true });
  source.connect(target);
  source.start();
  return () => source.stop();
}

async function openInput(target: AudioNode): Promise<() => void> {
  const mediaStream = await navigator.mediaDevices.getUserMedia({ audio: RAW_INPUT });
  new MediaStreamAudioSourceNode(context, { mediaStream }).connect(target);
  return () => mediaStream.getTracks().forEach((track) => track.stop());
}

/** One source plays at a time: the one that was asked for last. */
async function switchTo(name: string, start?: () => Promise<() => void> | (() => void)): Promise<void> {
  const own = ++turn;
  stopSource?.();
  stopSource = undefined;
  void context.resume();
  try {
    const stop = await start?.();
    if (own !== turn) return stop?.();
    stopSource = stop;
    report(stop ? `Playing: ${name}.` : '');
  } catch (error) {
    report(`Could not open ${name}: ${messageOf(error)}.`);
  }
}

function connectOutput(node: AudioNode, checkbox: HTMLInputElement): void {
  const level = new GainNode(context);
  node.connect(level).connect(context.destination);
  checkbox.onchange = (): void => void level.gain.setTargetAtTime(Number(checkbox.checked), context.currentTime, 0.01);
}

function connectChooser(button: HTMLElement, input: HTMLInputElement, use: (file: File) => void): void {
  button.onclick = (): void => input.click();
  input.onchange = (): void => {
    const file = input.files?.[0];
    if (file) use(file);
    // A browser reports no change when the same file is chosen again.
    input.value = '';
  };
}

async function start(): Promise<void> {
  const [groupId] = await initializeWamHost(context);
  const [lowdown, synth] = await Promise.all([load('../index.js', groupId), load('synth/index.js', groupId)]);
  const { audioNode } = lowdown;
  audioNode.connectEvents(synth.instanceId);
  // The synth ignores this audio. Being downstream, it runs after the plugin and sounds a note in the same block.
  audioNode.connect(synth.audioNode);
  connectOutput(audioNode, byId('hear-plugin'));
  connectOutput(synth.audioNode, byId('hear-synth'));
  const problem = await keepProject(audioNode).catch(
    (error: unknown) => `Save your work, since this browser’s project cannot be opened: ${messageOf(error)}.`,
  );
  byId('plugin').append(await lowdown.createGui());

  const playFile = (file: File): void =>
    void switchTo(file.name, async () =>
      playBuffer(await context.decodeAudioData(await file.arrayBuffer()), audioNode),
    );
  const open = (file: File): void => void openProject(audioNode, file);
  byId('demo').onclick = (): void => void switchTo('the demo line', () => playBuffer(demoBuffer(), audioNode));
  byId('input').onclick = (): void => void switchTo('your input', () => openInput(audioNode));
  connectChooser(byId('choose'), byId('file'), playFile);
  connectChooser(byId('open'), byId('project'), open);
  byId('save').onclick = (): void => void saveProject(audioNode);
  // The transport's track takes the place of whatever else is playing, unless it is off.
  const stopTransport = connectTransportBar(
    context,
    audioNode,
    () => void (byId('track').checked && switchTo('nothing')),
  );
  byId('stop').onclick = (): void => {
    stopTransport();
    void switchTo('nothing');
  };
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    event.preventDefault();
    const file = event.dataTransfer?.files[0];
    if (file) (/\.json$/i.test(file.name) ? open : playFile)(file);
  });
  for (const id of ['demo', 'input', 'choose', 'stop', 'open', 'save']) byId(id).disabled = false;
  report(problem ?? 'Drop a file on this page to play it through the plugin, or on the plugin to transcribe it.');
}

start().catch((error: unknown) => report(`The plugin could not be loaded: ${messageOf(error)}.`));
