// AAC's AudioSpecificConfig and the ADTS header, which say the same (ISO/IEC 14496-3, sections 1.6.2 and 1.A.2).
import type { Hertz } from '../../../music/units';
import type { Track } from './decoder';

export interface AacConfig {
  readonly objectType: number;
  /** Of the core, which spectral band replication (SBR) may double. */
  readonly rateIndex: number;
  readonly channelLayout: number;
}

export const AAC_RATES: readonly Hertz[] = [
  96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8000, 7350,
];
/** Samples in a packet, at the core's rate. */
export const AAC_FRAME = 1024;
export const LOW_COMPLEXITY = 2;
export const ADTS_HEADER = 7;
/** The object types of HE-AAC, whose core is of low complexity. */
const WITH_SBR = [5, 29];

export function aacConfigOf({ headers: [[first, second]] }: Track): AacConfig {
  const objectType = first >> 3;
  return {
    objectType: WITH_SBR.includes(objectType) ? LOW_COMPLEXITY : objectType,
    rateIndex: ((first & 7) << 1) | (second >> 7),
    channelLayout: (second >> 3) & 15,
  };
}

export function aacTrack({ objectType, rateIndex, channelLayout }: AacConfig): Track {
  const header = Uint8Array.of((objectType << 3) | (rateIndex >> 1), (rateIndex << 7) | (channelLayout << 3));
  return { codec: 'aac', rate: AAC_RATES[rateIndex], channels: channelLayout, headers: [header] };
}

export function adtsHeader({ objectType, rateIndex, channelLayout }: AacConfig, packetSize: number): Uint8Array {
  const size = ADTS_HEADER + packetSize;
  const format = ((objectType - 1) << 6) | (rateIndex << 2) | (channelLayout >> 2);
  return Uint8Array.of(0xff, 0xf1, format, (channelLayout << 6) | (size >> 11), size >> 3, (size << 5) | 31, 0xfc);
}

/** `size` is that of the whole frame. */
export function readAdtsHeader(
  bytes: Uint8Array,
  at: number,
): (AacConfig & { headerSize: number; size: number }) | undefined {
  if (bytes[at] !== 0xff || (bytes[at + 1] & 0xf6) !== 0xf0 || at + ADTS_HEADER > bytes.length) return undefined;
  const header = {
    objectType: (bytes[at + 2] >> 6) + 1,
    rateIndex: (bytes[at + 2] >> 2) & 15,
    channelLayout: ((bytes[at + 2] & 1) << 2) | (bytes[at + 3] >> 6),
    headerSize: bytes[at + 1] & 1 ? ADTS_HEADER : ADTS_HEADER + 2,
    size: ((bytes[at + 3] & 3) << 11) | (bytes[at + 4] << 3) | (bytes[at + 5] >> 5),
  };
  return header.rateIndex < AAC_RATES.length && header.size > header.headerSize ? header : undefined;
}
