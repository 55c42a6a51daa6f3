// Finds the frames of a format that has no index. The libraries that do so pass over damage without a word.
import type { ProgressReporter } from '../../../util/work';
import type { ByteSource } from '../source';
import { tagSizeAt } from './tags';

export interface Framing<Frame extends { readonly size: number }> {
  /** The first byte of every frame. */
  readonly sync: number;
  /** How many bytes `frameAt` may need. */
  readonly lookahead: number;
  /** `previous` is given only if it ends just here. */
  frameAt(bytes: Uint8Array, at: number, previous: Frame | undefined): Frame | undefined;
}

export interface Found<Frame> {
  readonly frame: Frame;
  readonly bytes: Uint8Array;
  /** How many bytes before it were neither frame nor tag. */
  readonly skipped: number;
  readonly followsTag: boolean;
}

export type Progress = Pick<ProgressReporter, 'report'>;

const PIECE = 2 ** 18;
/** Tags that cannot be told from their start, such as lyrics, and half a last frame come to no more than this. */
const LONGEST_TRAILER = 8192;

export class FrameScanner<Frame extends { readonly size: number }> implements AsyncIterable<Found<Frame>> {
  /** Once the scan is done, how many bytes after the last frame were neither frame nor tag. */
  skipped = 0;

  constructor(
    private readonly file: ByteSource,
    private readonly framing: Framing<Frame>,
    private readonly progress: Progress,
  ) {}

  get endsInDamage(): boolean {
    return this.skipped > LONGEST_TRAILER;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Found<Frame>> {
    const { file, framing } = this;
    let previous: Frame | undefined;
    let followsTag = false;
    for (let start = 0; start < file.size;) {
      await this.progress.report(start / file.size);
      const bytes = await file.read(start, PIECE + framing.lookahead);
      if (bytes.length === 0) throw new Error('it became shorter while it was being read');
      let at = 0;
      while (at < Math.min(PIECE, bytes.length)) {
        const frame = bytes[at] === framing.sync ? framing.frameAt(bytes, at, previous) : undefined;
        const tagSize = frame || this.skipped > 0 ? 0 : tagSizeAt(bytes, at);
        if (frame) {
          yield { frame, bytes: bytes.subarray(at, at + frame.size), skipped: this.skipped, followsTag };
          this.skipped = 0;
          followsTag = false;
        } else if (tagSize > 0) followsTag = true;
        else this.skipped++;
        previous = frame;
        at += frame?.size ?? Math.max(1, tagSize);
      }
      start += at;
    }
  }
}

/** A header with no checksum is believed if it goes on from a frame of its kind, or if two more or the end follow it. */
export function confirmedFrameAt<Frame extends { readonly size: number }>(
  headerAt: (bytes: Uint8Array, at: number) => Frame | undefined,
  kindOf: (frame: Frame) => number,
): Framing<Frame>['frameAt'] {
  return (bytes, at, previous) => {
    const frame = headerAt(bytes, at);
    if (!frame || at + frame.size > bytes.length) return undefined;
    if (previous && kindOf(previous) === kindOf(frame)) return frame;
    for (let next = at + frame.size, count = 0; count < 2 && next < bytes.length && !tagSizeAt(bytes, next); count++) {
      const following = headerAt(bytes, next);
      if (!following || kindOf(following) !== kindOf(frame)) return undefined;
      next += following.size;
    }
    return frame;
  };
}
