// The frames of MPEG audio, layers II and III (ISO/IEC 11172-3 and 13818-3), and the table that encoders put in the first.
import type { Hertz } from '../../../music/units';
import { viewOf } from '../../../util/bytes';
import { tagAt } from '../../../util/text';

export interface Mp3Frame {
  readonly layer: number;
  readonly rate: Hertz;
  /** In bits a second. */
  readonly bitRate: number;
  readonly samples: number;
  readonly size: number;
}

/** What a Xing, Info or VBRI frame states. It holds no sound. */
export interface Contents {
  readonly frames?: number;
  /** In samples: what the encoder added before and after the sound. */
  readonly delay?: number;
  readonly padding?: number;
}

/** In samples: the delay of a decoder's filter banks, and what LAME and most other encoders add to it. */
export const DECODER_DELAY = 529;
export const USUAL_ENCODER_DELAY = 576;

/** In kilobits a second, by their index. */
const BIT_RATES = {
  mpeg1Layer2: [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  mpeg1Layer3: [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  mpeg2: [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
};
const MPEG1_RATES = [44_100, 48_000, 32_000];
/** By the version's code: MPEG 2.5, reserved, MPEG 2 and MPEG 1. */
const RATE_FACTORS = [0.25, 0, 0.5, 1];
export const LONGEST_FRAME = 2881;
/** The sizes of the fields that a Xing table may have, in the order of their flags. */
const XING_FIELDS = [4, 4, 100, 4];

export function readMp3Header(bytes: Uint8Array, at: number): Mp3Frame | undefined {
  if (bytes[at] !== 0xff || !(bytes[at + 1] >= 0xe0)) return undefined;
  const factor = RATE_FACTORS[(bytes[at + 1] >> 3) & 3];
  const layer = 4 - ((bytes[at + 1] >> 1) & 3);
  const bitRates = factor < 1 ? BIT_RATES.mpeg2 : layer === 2 ? BIT_RATES.mpeg1Layer2 : BIT_RATES.mpeg1Layer3;
  const bitRate = 1000 * bitRates[bytes[at + 2] >> 4];
  const rate = factor * MPEG1_RATES[(bytes[at + 2] >> 2) & 3];
  if (!(bitRate > 0 && rate > 0 && (layer === 2 || layer === 3))) return undefined;
  const samples = layer === 3 && factor < 1 ? 576 : 1152;
  return {
    layer,
    rate,
    bitRate,
    samples,
    size: Math.floor((samples * bitRate) / 8 / rate) + ((bytes[at + 2] >> 1) & 1),
  };
}

/** For a file that begins within a frame, as one cut from a stream does: frames must run on to the end of `head`. */
export function beginsWithMp3(head: Uint8Array): boolean {
  for (let start = 1; start < Math.min(LONGEST_FRAME, head.length / 2); start++) {
    let [at, count] = [start, 0];
    for (let frame = readMp3Header(head, at); frame; frame = readMp3Header(head, at))
      [at, count] = [at + frame.size, count + 1];
    if (count >= 4 && at + 4 > head.length) return true;
  }
  return false;
}

export function contentsOf(frame: Uint8Array): Contents | undefined {
  // The table follows the header and the side information, which is empty.
  const table = /^.{6}\0{7,32}(?=(Xing|Info|VBRI))/s.exec(tagAt(frame, 0, 42));
  if (!table || frame.length < table[0].length + 18) return undefined;
  const [view, start] = [viewOf(frame), table[0].length];
  if (table[1] === 'VBRI') return { frames: view.getUint32(start + 14) };
  const flags = frame[start + 7];
  const frames = (flags & 1 && view.getUint32(start + 8)) || undefined;
  const encoder = XING_FIELDS.reduce((at, size, bit) => at + (flags & (1 << bit) ? size : 0), start + 8);
  if (encoder + 24 > frame.length || frame[encoder] === 0) return { frames };
  const gaps = view.getUint32(encoder + 20);
  return { frames, delay: (gaps >> 12) & 0xfff, padding: gaps & 0xfff };
}
