// The browser's own decoders. They exist in a page, and not in a worker.
import type { Hertz } from '../../music/units';
import type { UnreadFormat } from './errors';
import type { ByteSource } from './source';
import { type Decoded, framesIn, type Timeline } from './timeline';

const RATE: Hertz = 48_000;

export function hasBrowserDecoder(): boolean {
  return typeof OfflineAudioContext !== 'undefined';
}

/** Nothing, if the browser cannot decode the file. */
export async function decodeInBrowser(file: Uint8Array<ArrayBuffer>, sampleRate: Hertz): Promise<Decoded | undefined> {
  try {
    const buffer = await new OfflineAudioContext(1, 1, sampleRate).decodeAudioData(file.buffer);
    const channelData = Array.from({ length: buffer.numberOfChannels }, (_, channel) => buffer.getChannelData(channel));
    return { channelData, sampleRate };
  } catch {
    return undefined;
  }
}

/** The last resort, since it holds the whole file and all its sound in memory. */
export async function readWithBrowser(file: ByteSource, timeline: Timeline, unread: UnreadFormat): Promise<void> {
  const sound = await decodeInBrowser(await file.read(0, file.size), RATE);
  if (!sound) throw new Error(`${unread.message}, nor has this browser. Convert it to WAV, for instance with ffmpeg`);
  timeline.time = unread.start;
  for (let start = 0; start < framesIn(sound); start += RATE) {
    timeline.add({ ...sound, channelData: sound.channelData.map((samples) => samples.subarray(start, start + RATE)) });
    await timeline.progress.report(start / framesIn(sound));
  }
}
