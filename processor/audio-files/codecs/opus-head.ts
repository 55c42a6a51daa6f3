// The header of an Opus stream (RFC 7845, section 5.1).
import type { Hertz, Seconds } from '../../../music/units';

export const OPUS_RATE: Hertz = 48_000;

/** The encoder's delay, which is to be dropped from the start. */
export function preSkipOf(head: Uint8Array | undefined): Seconds {
  return head && head.length >= 12 ? (head[10] + 256 * head[11]) / OPUS_RATE : 0;
}

/** How more than two channels are spread over streams. */
export function channelMappingOf(head: Uint8Array | undefined): object {
  if (!head?.[18]) return {};
  return {
    streamCount: head[19],
    coupledStreamCount: head[20],
    channelMappingTable: [...head.subarray(21, 21 + head[9])],
  };
}
