// Which channel of an input or a file has the instrument.
import { Field } from '../util/field';

/** A number is counted from 1. */
export type InputChannel = (typeof CHANNEL_NAMES)[number] | number;

/** In place of a channel's index: all are mixed, each by its share of the signal. */
export const ALL_CHANNELS = -1;

/** In the order of the `inputChannel` parameter's first choices. */
export const CHANNEL_NAMES = ['auto', 'left', 'right'] as const;

export function channelIndexOf(channel: InputChannel = 'auto'): number {
  if (typeof channel === 'number' && Number.isInteger(channel) && channel >= 1) return channel - 1;
  if (typeof channel === 'string' && CHANNEL_NAMES.includes(channel))
    return ALL_CHANNELS + CHANNEL_NAMES.indexOf(channel);
  return new Field(channel, 'channel').refuse('auto, left, right, or a number from 1');
}
