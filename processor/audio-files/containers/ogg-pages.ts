// Ogg's pages, and the packets in them (RFC 3533).
import { joinBytes, viewOf } from '../../../util/bytes';
import { sum } from '../../../util/statistics';
import { tagAt } from '../../../util/text';
import { crcOf } from '../codecs/crc';
import type { Framing } from './frames';

export interface Page {
  readonly size: number;
  readonly serial: number;
  readonly sequence: number;
  /** For sound, the count of samples at the end of the last packet that ends here. */
  readonly granule: number;
  /** Whether it begins within a packet. */
  readonly isContinued: boolean;
  readonly isFirst: boolean;
  readonly isLast: boolean;
  /** The sizes of the segments of `body`. One of less than 255 bytes ends a packet. */
  readonly segments: Uint8Array;
  readonly body: Uint8Array;
}

const HEADER = 27;
const CHECKSUM = 22;
const FULL_SEGMENT = 255;
const crc32 = crcOf(32, 0x04c1_1db7);

function pageAt(bytes: Uint8Array, at: number): Page | undefined {
  if (tagAt(bytes, at, 5) !== 'OggS\0' || at + HEADER > bytes.length) return undefined;
  const bodyStart = HEADER + bytes[at + HEADER - 1];
  const size = bodyStart + sum(bytes.subarray(at + HEADER, at + bodyStart));
  const page = new Uint8Array(bytes.subarray(at, at + size));
  const view = viewOf(page);
  const checksum = view.getUint32(CHECKSUM, true);
  view.setUint32(CHECKSUM, 0);
  if (page.length < size || crc32(page) !== checksum) return undefined;
  return {
    size,
    serial: view.getUint32(14, true),
    sequence: view.getUint32(18, true),
    granule: Number(view.getBigInt64(6, true)),
    isContinued: (page[5] & 1) !== 0,
    isFirst: (page[5] & 2) !== 0,
    isLast: (page[5] & 4) !== 0,
    segments: page.subarray(HEADER, bodyStart),
    body: page.subarray(bodyStart),
  };
}

export const OGG_FRAMING: Framing<Page> = { sync: 'O'.charCodeAt(0), lookahead: 2 ** 16, frameAt: pageAt };

/** Joins the segments of one stream's pages into packets. A packet that has lost a part is dropped. */
export class PacketAssembler {
  /** Set when a page is missing, for the caller to clear. */
  hasLostPages = false;
  private sequence: number | undefined;
  /** The packet under way, unless its start is lost. */
  private parts: Uint8Array[] | undefined;

  packetsIn(page: Page): Uint8Array[] {
    const follows = this.sequence === undefined || page.sequence === this.sequence + 1;
    this.sequence = page.sequence;
    this.hasLostPages ||= !follows;
    if (!page.isContinued) this.parts = [];
    else if (!follows) this.parts = undefined;
    const packets: Uint8Array[] = [];
    let at = 0;
    for (const size of page.segments) {
      this.parts?.push(page.body.subarray(at, at + size));
      at += size;
      if (size === FULL_SEGMENT) continue;
      if (this.parts) packets.push(joinBytes(this.parts));
      this.parts = [];
    }
    return packets;
  }
}
