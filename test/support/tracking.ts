import { defaultSettings } from '../../music/parameters';
import { Tracker } from '../../processor/live/tracker';
import { notesOf } from '../../tools/corpus/live-score';
import { RATE } from './signals';

/** Runs the live tracker. `changes` are `[time, settings]`. */
export function runTracker(audio, settings = {}, { rate = RATE, changes = [] } = {}) {
  const channels = Array.isArray(audio) ? audio : [audio];
  const current = { ...defaultSettings(), ...settings };
  const messages = [];
  const pending = [...changes];
  let time = 0;
  const tracker = new Tracker(rate, current, {
    send: (...bytes) => messages.push({ time, bytes, latency: tracker.latency }),
  });
  for (let start = 0; start + 128 <= channels[0].length; start += 128) {
    time = (start + 128) / rate;
    if (pending[0]?.[0] < time) tracker.configure(Object.assign(current, pending.shift()[1]));
    tracker.process(channels, start, start + 128);
  }
  return messages;
}

export const track = (...run) => notesOf(runTracker(...run));
export const ofKind = (messages, kind) => messages.filter(({ bytes }) => (bytes[0] & 0xf0) === kind);

/** The notes, by channel and pitch, that are on at the end. Throws for a note that is struck twice or released unstruck. */
export function stuckNotes(messages) {
  const held = new Set();
  for (const {
    bytes: [status, pitch],
  } of messages) {
    const key = `${status & 15} ${pitch}`;
    if (status >> 4 === 9 && held.size === held.add(key).size) throw new Error(`note ${key} is struck twice`);
    if (status >> 4 === 8 && !held.delete(key)) throw new Error(`note ${key} is released and was not on`);
  }
  return [...held];
}
