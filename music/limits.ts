// Limits on input. Each is above ordinary use, and input is refused as soon as it is known to exceed one.
import type { Milliseconds, Seconds } from './units';

export const MEGABYTE = 2 ** 20;

export const LONGEST_TAKE: Seconds = 2 * 3600 + 60;
export const LARGEST_AUDIO_FILE = 8192 * MEGABYTE;
/** For a score, a MIDI file or a profile, and for what an archive unpacks to. */
export const LARGEST_DOCUMENT = 64 * MEGABYTE;
export const MOST_NOTES = 200_000;
/** With repeats played out. */
export const MOST_BARS = 20_000;
export const MOST_PARTS = 200;

/** alphaTab needs far more memory for a note than the other readers do. The bytes are those of the unpacked score. */
export const GUITAR_PRO_LIMITS = { bytes: 16 * MEGABYTE, beats: 200_000, notes: 100_000 };

/** The audio that a browser keeps for all takes: about four hours of recordings at 48 kHz. */
export const LARGEST_AUDIO_STORE = 2048 * MEGABYTE;

export const LARGEST_RECORDING_OFFSET: Milliseconds = 1000;

export function checkSize(bytes: number, limit: number): void {
  if (bytes === 0) throw new Error('the file is empty');
  if (bytes > limit) throw new Error(`it is larger than the limit of ${limit / MEGABYTE} MB`);
}

export function checkDuration(duration: Seconds): void {
  if (duration > LONGEST_TAKE) throw new Error('it is longer than the limit of two hours');
}

export function checkCount(count: number, limit: number, things: string): void {
  if (count > limit) throw new Error(`it has more than the limit of ${limit.toLocaleString('en')} ${things}`);
}
