// Plays a bass to the built-in synth. The tracker runs once, and what it said is played back to each sound.
import { defaultSettings, type Settings } from '../../music/parameters';
import { LONGEST_SLICE as BLOCK, Tracker } from '../../processor/live/tracker';
import type { Verdict } from '../../processor/synth/attack-window';
import { type Pluck, Synth } from '../../processor/synth/synth';
import { RATE } from './sound-figures';

interface Block {
  readonly mono: Float32Array;
  readonly messages: readonly (readonly [number, number, number, Pluck])[];
  readonly verdict: Verdict;
}

/** The sound is that before **Synth level**. */
export function tracked(
  bass: Float32Array,
  changes: Partial<Settings> = {},
): (sound: Partial<Settings>) => Float32Array {
  const messages: Block['messages'][number][] = [];
  const tracker: Tracker = new Tracker(
    RATE,
    { ...defaultSettings(), ...changes },
    {
      send: (status, first, second) =>
        messages.push([status, first, second, { pitch: tracker.pitch, age: tracker.age }]),
    },
  );
  const blocks = Array.from({ length: bass.length / BLOCK }, (_, i): Block => {
    tracker.process([bass.subarray(i * BLOCK)], 0, BLOCK);
    return { mono: tracker.mono.slice(), messages: messages.splice(0), verdict: tracker.verdict };
  });
  return (sound) => {
    const settings = { ...defaultSettings(), ...changes, ...sound };
    const [synth, output] = [new Synth(RATE, BLOCK), new Float32Array(bass.length)];
    synth.configure(settings);
    synth.isLive = true;
    blocks.forEach((block, i) => {
      for (const message of block.messages) synth.playLive(...message);
      synth.verdict = block.verdict;
      synth.render(block.mono, output.subarray(i * BLOCK), 0, BLOCK);
    });
    return output;
  };
}
