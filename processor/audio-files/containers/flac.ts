// FLAC files. Every frame has a checksum and a number, so damage is always found, and its length is known.
import { checkDuration } from '../../../music/limits';
import { viewOf } from '../../../util/bytes';
import { decodeFlacFrame, type FlacFrame, readStreamInfo, type StreamInfo } from '../codecs/flac';
import { cutShort, incompleteHeader } from '../errors';
import { type ByteSource, sliceOf } from '../source';
import { framesIn, type Timeline } from '../timeline';
import { FrameScanner, type Framing, type Progress } from './frames';

const STREAM_INFO = { at: 8, size: 34 };
/** Twice the four bytes of an uncompressed sample, since an encoder may choose badly. */
const MOST_BYTES_PER_SAMPLE = 8;
const LONGEST_BLOCK = 65_535;

/** Past the tags and pictures. */
async function pastMetadata(file: ByteSource): Promise<ByteSource> {
  let start = 4;
  for (let isLast = false; !isLast && start + 4 <= file.size;) {
    const block = viewOf(await file.read(start, 4)).getUint32(0);
    isLast = block >= 2 ** 31 || block === 0;
    start += 4 + (block % 2 ** 24);
  }
  return sliceOf(file, start);
}

export async function openFlacFile(
  file: ByteSource,
  progress: Progress,
): Promise<{ info: StreamInfo; frames: FrameScanner<FlacFrame> }> {
  const block = await file.read(STREAM_INFO.at, STREAM_INFO.size);
  const info = readStreamInfo(block);
  if (block.length < STREAM_INFO.size || info.rate === 0) throw incompleteHeader();
  const framing: Framing<FlacFrame> = {
    sync: 0xff,
    lookahead: (info.longestBlock || LONGEST_BLOCK) * info.channels * MOST_BYTES_PER_SAMPLE + 1024,
    frameAt: (bytes, at) => decodeFlacFrame(bytes.subarray(at), info),
  };
  return { info, frames: new FrameScanner(await pastMetadata(file), framing, progress) };
}

export async function readFlac(file: ByteSource, timeline: Timeline): Promise<void> {
  const { info, frames } = await openFlacFile(file, timeline.progress);
  const promised = info.length / info.rate;
  checkDuration(promised);
  let expected: number | undefined;
  for await (const { frame, skipped } of frames) {
    // A stream that was cut from a longer one does not count from zero.
    expected ??= skipped > 0 ? 0 : frame.position;
    if (frame.position > expected) timeline.lose((frame.position - expected) / frame.sound.sampleRate);
    timeline.add(frame.sound);
    expected = frame.position + framesIn(frame.sound);
  }
  const missing = promised - timeline.time;
  if (missing > 0.25) throw cutShort(timeline.time, promised);
  if (missing > 1 / info.rate || (promised === 0 && frames.skipped > 0)) timeline.lose(Math.max(0, missing));
}
