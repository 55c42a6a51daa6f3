// Runs in the page of the pedalboard check.
import type { WamNode, WebAudioModule } from '@webaudiomodules/api';
import { MUTED } from '../../music/parameters';
import type { Hertz, Semitones } from '../../music/units';
import { create, fetchBuffer, set } from '../browser/rig';

interface Pedalboard extends WamNode {
  addPlugin(url: string): Promise<unknown>;
  readonly pluginList: readonly { readonly instance: WebAudioModule }[];
}

/** Returns what comes out of the pedalboard. */
export async function playThroughPedalboard(lowdownUrl: string, rate: Hertz, transpose: Semitones): Promise<number[]> {
  const buffer = await fetchBuffer('/line', rate);
  const context = new OfflineAudioContext(1, buffer.length, rate);
  const board = await create(context, '/plugins/wimmics/pedalboard/dist/index.js');
  const node = board.audioNode as Pedalboard;
  document.body.append(await board.createGui());
  for (const url of [lowdownUrl, `${location.origin}/plugins/burns-audio/modal/index.js`]) await node.addPlugin(url);
  await set(node.pluginList[0].instance, { transpose, dryLevel: MUTED });
  await new Promise((resolve) => setTimeout(resolve, 1000));

  const source = new AudioBufferSourceNode(context, { buffer });
  source.connect(node);
  node.connect(context.destination);
  source.start();
  return [...(await context.startRendering()).getChannelData(0)];
}
