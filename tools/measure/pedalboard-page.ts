// Runs in the page of the pedalboard check.
import type { WamNode, WebAudioModule } from '@webaudiomodules/api';
import { MUTED } from '../../music/parameters';
import type { Hertz, Seconds, Semitones } from '../../music/units';
import { create, fetchBuffer, set } from '../browser/rig';

interface Pedalboard extends WamNode {
  addPlugin(url: string): Promise<unknown>;
  readonly pluginList: readonly { readonly instance: WebAudioModule }[];
}

/** Returns a segment of what comes out of the pedalboard up to each of `times`. The synth sounds only in real time. */
export async function playThroughPedalboard(
  lowdownUrl: string,
  sampleRate: Hertz,
  transpose: Semitones,
  times: readonly Seconds[],
): Promise<number[][]> {
  const context = new AudioContext({ sampleRate, latencyHint: 'playback' });
  const board = await create(context, '/plugins/wimmics/pedalboard/dist/index.js');
  const node = board.audioNode as Pedalboard;
  document.body.append(await board.createGui());
  for (const url of [lowdownUrl, `${location.origin}/plugins/burns-audio/synth101/index.js`]) await node.addPlugin(url);
  await set(node.pluginList[0].instance, { transpose, dryLevel: MUTED });
  // As it loads, the synth dies away at once and sounds an octave under its notes.
  await set(node.pluginList[1].instance, { envSustain: 1, oscRange: 1 });

  const source = new AudioBufferSourceNode(context, { buffer: await fetchBuffer('/line', sampleRate) });
  const analyser = new AnalyserNode(context, { fftSize: 8192 });
  const start = context.currentTime + 1;
  source.connect(node);
  node.connect(analyser);
  source.start(start);
  const segments: number[][] = [];
  for (const time of times) {
    while (context.currentTime < start + time) await new Promise((resolve) => setTimeout(resolve, 10));
    const samples = new Float32Array(analyser.fftSize);
    analyser.getFloatTimeDomainData(samples);
    segments.push([...samples]);
  }
  return segments;
}
