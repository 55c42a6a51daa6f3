import type { Seconds } from '../music/units';

/**
 * What the audio device adds on the way out, where that can be known. Firefox is never asked: it can freeze for good
 * if it is while its audio stream starts, which may be long after the context says that it is running.
 */
export function outputLatencyOf(context: BaseAudioContext): Seconds | undefined {
  if (/\bGecko\/\d/.test(navigator.userAgent)) return undefined;
  const { baseLatency = 0, outputLatency = 0 } = context as Partial<AudioContext>;
  return baseLatency + outputLatency;
}
