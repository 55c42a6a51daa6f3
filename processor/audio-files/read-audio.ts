// An audio file as a take. The file is known by its content, and is never held in memory as a whole.
import { channelIndexOf, type InputChannel } from '../../music/input-channel';
import { checkSize, LARGEST_AUDIO_FILE } from '../../music/limits';
import { messageOf } from '../../util/text';
import { type ProgressOptions, ProgressReporter } from '../../util/work';
import type { Take } from '../take/take';
import { hasBrowserDecoder, readWithBrowser } from './browser-decoder';
import { pastTags } from './containers/tags';
import { UnreadFormat } from './errors';
import { hasSubprocesses, readWithFfmpeg } from './ffmpeg';
import { formatOf, type Reader } from './formats';
import { type ByteSource, sourceOf } from './source';
import { Timeline } from './timeline';

export interface ReadOptions extends ProgressOptions {
  /** By default, the channels are mixed by their share of the signal. */
  readonly channel?: InputChannel;
}

/**
 * Reads the sound of an audio or video file. What Lowdown has no decoder for is left to the browser,
 * or in Node to an `ffmpeg` on the PATH.
 */
export async function readAudio(
  source: Blob | ArrayBuffer | Uint8Array | ByteSource,
  { channel, ...progress }: ReadOptions = {},
): Promise<Take> {
  const channelIndex = channelIndexOf(channel);
  const whole =
    'read' in source ? source : sourceOf(source instanceof Blob ? source : new Blob([source as BufferSource]));
  checkSize(whole.size, LARGEST_AUDIO_FILE);
  const file = await pastTags(whole);
  const { name, read } = await formatOf(file);

  const readWith = async (reader: Reader): Promise<Take> => {
    const timeline = new Timeline(channelIndex, new ProgressReporter(progress));
    await reader(file, timeline);
    await timeline.progress.report(1);
    return timeline.finish();
  };
  try {
    return await readWith(read).catch((error: unknown) => {
      if (!(error instanceof UnreadFormat)) throw error;
      if (hasSubprocesses()) return readWith((...input) => readWithFfmpeg(...input, error));
      if (name && hasBrowserDecoder()) return readWith((...input) => readWithBrowser(...input, error));
      throw error;
    });
  } catch (cause) {
    progress.signal?.throwIfAborted();
    throw new Error(`${name ? `this ${name} file cannot be read: ` : ''}${messageOf(cause)}`, { cause });
  }
}
