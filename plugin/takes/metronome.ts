import type { Seconds } from '../../music/units';
import { INPUT } from '../../processor/live/messages';
import { barTicks, beatTicks, type Meter, QUARTER } from '../../score/time/meter';
import type { PluginNode } from '../plugin-node';

const CLICK = { length: 0.04, decay: 0.008, first: 1760, other: 1320, level: 0.35 };

export function barSeconds(bpm: number, meter: Meter): Seconds {
  return (60 * barTicks(meter)) / QUARTER / bpm;
}

/** Clicks through the plugin's output. Returns a function that stops it. */
export function startMetronome(node: PluginNode, bpm: number, meter: Meter, from: Seconds, until: Seconds): () => void {
  const { sampleRate } = node.context;
  const bar = barSeconds(bpm, meter);
  const beat = (bar * beatTicks(meter)) / barTicks(meter);
  const buffer = new AudioBuffer({ length: Math.ceil(bar * sampleRate) + 1, sampleRate });
  const clicks = buffer.getChannelData(0).map((_, i) => {
    const [count, age] = [Math.floor(i / sampleRate / beat), (i / sampleRate) % beat];
    return age > CLICK.length
      ? 0
      : CLICK.level *
          Math.exp(-age / CLICK.decay) *
          Math.sin(2 * Math.PI * age * (count > 0 ? CLICK.other : CLICK.first));
  });
  buffer.copyToChannel(clicks, 0);
  const source = new AudioBufferSourceNode(node.context, { buffer, loop: true, loopEnd: bar });
  source.connect(node, 0, INPUT.playback);
  source.start(from);
  if (until < Infinity) source.stop(until);
  return () => {
    source.disconnect();
    source.stop();
  };
}
