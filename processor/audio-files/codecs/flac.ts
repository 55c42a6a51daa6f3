// FLAC frames (RFC 9639, section 9). No decoder on npm reads all of 12, 20 and 32 bits, or tells a frame's number.
// Samples are doubles, which hold the 53 bits that the prediction of 32-bit sound can reach.
import type { Hertz } from '../../../music/units';
import type { Decoded } from '../timeline';
import { BitReader } from './bit-reader';
import { crcOf } from './crc';
import { oneByOne, type PacketDecoder, type Track } from './decoder';

export interface StreamInfo {
  readonly longestBlock: number;
  readonly rate: Hertz;
  readonly channels: number;
  readonly bits: number;
  /** In samples; zero if it is not known. */
  readonly length: number;
}

export interface FlacFrame {
  readonly sound: Decoded;
  /** The number of its first sample in the stream. */
  readonly position: number;
  /** In bytes. */
  readonly size: number;
}

interface FrameHeader {
  readonly position: number;
  readonly blockSize: number;
  readonly rate: Hertz;
  readonly bits: number;
  readonly layout: number;
}

/** By their codes in a frame's header. Zero stands for the stream's own. */
const RATES = [0, 88_200, 176_400, 192_000, 8000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 96_000];
const DEPTHS = [0, 8, 12, undefined, 16, 20, 24, 32];
/** Lower layouts are that many independent channels, less one. */
const LAYOUT = { leftSide: 8, sideRight: 9, midSide: 10 };
const SUBFRAME = { constant: 0, verbatim: 1, firstFixed: 8, firstLinear: 32 };
const FIXED_PREDICTORS = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];

const crc8 = crcOf(8, 0x07);
const crc16 = crcOf(16, 0x8005);

export function readStreamInfo(block: Uint8Array): StreamInfo {
  const bits = new BitReader(block);
  bits.position = 16;
  const longestBlock = bits.unsigned(16);
  bits.position += 48;
  return {
    longestBlock,
    rate: bits.unsigned(20),
    channels: bits.unsigned(3) + 1,
    bits: bits.unsigned(5) + 1,
    length: bits.unsigned(36),
  };
}

/** Coded as UTF-8 codes a character. */
function readNumber(bits: BitReader): number {
  const first = bits.unsigned(8);
  const ones = Math.clz32(~(first << 24));
  let number = first & (0x7f >> ones);
  for (let i = 1; i < ones; i++) number = 64 * number + (bits.unsigned(8) & 63);
  return number;
}

function readBlockSize(bits: BitReader, code: number): number {
  if (code === 6 || code === 7) return bits.unsigned(8 * (code - 5)) + 1;
  if (code >= 8) return 2 ** code;
  return code === 1 ? 192 : 144 * 2 ** code;
}

function readRate(bits: BitReader, code: number): Hertz {
  if (code === 12) return 1000 * bits.unsigned(8);
  return code > 12 ? (code === 13 ? 1 : 10) * bits.unsigned(16) : RATES[code];
}

function readHeader(bytes: Uint8Array, bits: BitReader, info: StreamInfo): FrameHeader | undefined {
  if (bits.unsigned(15) !== 0x7ffc) return undefined;
  const countsSamples = bits.unsigned(1) === 1;
  const [blockCode, rateCode, layout] = [bits.unsigned(4), bits.unsigned(4), bits.unsigned(4)];
  const depth = DEPTHS[bits.unsigned(4) >> 1];
  const position = readNumber(bits) * (countsSamples ? 1 : info.longestBlock);
  const blockSize = readBlockSize(bits, blockCode);
  const rate = readRate(bits, rateCode) || info.rate;
  const isIntact = crc8(bytes.subarray(0, bits.position / 8)) === bits.unsigned(8);
  if (!isIntact || blockCode === 0 || rateCode === 15 || layout > LAYOUT.midSide || depth === undefined)
    return undefined;
  return { position, blockSize, rate, bits: depth || info.bits, layout };
}

/** Fills `samples` from `order` on with Rice-coded prediction errors. */
function readResidual(bits: BitReader, samples: Float64Array, order: number): void {
  const parameterBits = 4 + bits.unsigned(2);
  const partition = samples.length / 2 ** bits.unsigned(4);
  if (parameterBits > 5 || !Number.isInteger(partition) || partition < order) throw new RangeError('bad residual');
  for (let i = order, end = partition; end <= samples.length; end += partition) {
    const parameter = bits.unsigned(parameterBits);
    const isEscaped = parameter === 2 ** parameterBits - 1;
    if (isEscaped) for (const size = bits.unsigned(5); i < end; i++) samples[i] = bits.signed(size);
    for (; i < end; i++) {
      const folded = (bits.unary() << parameter) | bits.unsigned(parameter);
      samples[i] = (folded >>> 1) ^ -(folded & 1);
    }
  }
}

function readPredicted(bits: BitReader, samples: Float64Array, type: number, depth: number): void {
  const isLinear = type >= SUBFRAME.firstLinear;
  const order = isLinear ? type - SUBFRAME.firstLinear + 1 : type - SUBFRAME.firstFixed;
  if (!isLinear && !(order in FIXED_PREDICTORS)) throw new RangeError('reserved subframe');
  for (let i = 0; i < order; i++) samples[i] = bits.signed(depth);
  const precision = isLinear ? bits.unsigned(4) + 1 : 0;
  const scale = isLinear ? 2 ** -bits.signed(5) : 1;
  const weights = new Float64Array(order).map((_, i) =>
    isLinear ? bits.signed(precision) : FIXED_PREDICTORS[order][i],
  );
  readResidual(bits, samples, order);
  for (let i = order; i < samples.length; i++) {
    let prediction = 0;
    for (let lag = 0; lag < order; lag++) prediction += weights[lag] * samples[i - 1 - lag];
    samples[i] += Math.floor(prediction * scale);
  }
}

function readSubframe(bits: BitReader, blockSize: number, fullDepth: number): Float64Array {
  const type = bits.unsigned(7);
  const wasted = bits.unsigned(1) ? bits.unary() + 1 : 0;
  const depth = fullDepth - wasted;
  if (depth <= 0 || type >= 2 * SUBFRAME.firstLinear) throw new RangeError('bad subframe');
  const samples = new Float64Array(blockSize);
  if (type === SUBFRAME.constant) samples.fill(bits.signed(depth));
  else if (type === SUBFRAME.verbatim) for (let i = 0; i < blockSize; i++) samples[i] = bits.signed(depth);
  else readPredicted(bits, samples, type, depth);
  if (wasted > 0) for (let i = 0, scale = 2 ** wasted; i < blockSize; i++) samples[i] *= scale;
  return samples;
}

function readChannels(bits: BitReader, { blockSize, bits: depth, layout }: FrameHeader): Float64Array[] {
  if (layout < LAYOUT.leftSide) return Array.from({ length: layout + 1 }, () => readSubframe(bits, blockSize, depth));
  // The side is the left less the right, and so has one bit more.
  const isSideFirst = layout === LAYOUT.sideRight;
  const first = readSubframe(bits, blockSize, isSideFirst ? depth + 1 : depth);
  const second = readSubframe(bits, blockSize, isSideFirst ? depth : depth + 1);
  for (let i = 0; i < blockSize; i++) {
    if (layout === LAYOUT.midSide) first[i] += Math.ceil(second[i] / 2);
    if (isSideFirst) first[i] += second[i];
    else second[i] = first[i] - second[i];
  }
  return [first, second];
}

function toFloats(samples: Float64Array, depth: number): Float32Array {
  const floats = new Float32Array(samples.length);
  for (let i = 0, scale = 2 ** (1 - depth); i < samples.length; i++) floats[i] = samples[i] * scale;
  return floats;
}

/** The frame that `bytes` begin with, if it is whole and passes its checks. */
export function decodeFlacFrame(bytes: Uint8Array, info: StreamInfo): FlacFrame | undefined {
  const bits = new BitReader(bytes);
  const header = readHeader(bytes, bits, info);
  if (!header) return undefined;
  try {
    const channelData = readChannels(bits, header).map((samples) => toFloats(samples, header.bits));
    const size = Math.ceil(bits.position / 8) + 2;
    const isIntact = size <= bytes.length && crc16(bytes.subarray(0, size)) === 0;
    return isIntact ? { sound: { channelData, sampleRate: header.rate }, position: header.position, size } : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export function openFlac({ headers: [block] }: Track): PacketDecoder {
  const info = readStreamInfo(block);
  return oneByOne((packet) => decodeFlacFrame(packet, info)?.sound);
}
