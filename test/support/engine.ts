import { Engine } from '../../processor/live/engine';
import { RATE } from './signals';

/** The audio thread's engine, driven block by block. Each message has the frame that it is stamped with. */
export function engineRig(settings = {}, block = 128, rate = RATE) {
  const [messages, reports] = [[], []];
  let blockStart = 0;
  const sink = {
    get blockTime() {
      return blockStart / rate;
    },
    hasWamSynth: false,
    playWamSynth: () => undefined,
    sendMidi: (status, first, second, frame) =>
      messages.push({ frame: blockStart + frame, bytes: [status, first, second] }),
  };
  const engine = new Engine(rate, sink, { postMessage: (report) => reports.push(structuredClone(report)) });
  const set = (changes) => {
    Object.assign(engine.settings, changes);
    engine.configure();
  };
  /** Each block is processed in two parts, as it is when an event falls at frame `cut`. */
  const play = (audio, cut = block, playback = undefined) => {
    const channels = Array.isArray(audio) ? audio : [audio];
    const output = new Float32Array(block * Math.floor(channels[0].length / block));
    for (let at = 0; at < output.length; at += block, blockStart += block) {
      const [input, out] = [channels, [output]].map((each) => each.map((samples) => samples.subarray(at, at + block)));
      const inputs = [input, playback ? [playback.subarray(at, at + block)] : []];
      engine.process(inputs, out, 0, cut);
      engine.process(inputs, out, cut, block);
    }
    return output;
  };
  const now = () => blockStart / rate;
  const playUntil = (time) => play(new Float32Array(Math.round((time - now()) * rate)));
  const struck = () =>
    messages
      .filter(({ bytes }) => bytes[0] >> 4 === 9)
      .map(({ frame, bytes }) => ({ at: frame / rate, pitch: bytes[1] }));
  set(settings);
  return { engine, messages, reports, set, play, playUntil, struck, now };
}

/** A transport event's data. */
export const transport = (currentBar, currentBarStarted, { tempo = 120, time = [4, 4], playing = true } = {}) => ({
  playing,
  tempo,
  timeSigNumerator: time[0],
  timeSigDenominator: time[1],
  currentBar,
  currentBarStarted,
});
