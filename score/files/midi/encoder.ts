// `midi-file` copies all that it has written at many of its writes, so a track is given to it in short runs.
import { type MidiEvent, writeMidi } from 'midi-file';
import { joinBytes, viewOf } from '../../../util/bytes';

const EVENTS_PER_RUN = 64;
const FILE_HEAD = 14;
const CHUNK_HEAD = 8;

export function encodeMidiFile(tracks: readonly MidiEvent[][], ticksPerBeat: number): Uint8Array<ArrayBuffer> {
  const encode = (some: MidiEvent[][]): Uint8Array<ArrayBuffer> =>
    Uint8Array.from(writeMidi({ header: { format: 1, numTracks: some.length, ticksPerBeat }, tracks: some }));
  const chunks = tracks.map((track) => {
    const pieces = [encode([[]]).subarray(FILE_HEAD)];
    for (let from = 0; from < track.length; from += EVENTS_PER_RUN)
      pieces.push(encode([track.slice(from, from + EVENTS_PER_RUN)]).subarray(FILE_HEAD + CHUNK_HEAD));
    const chunk = joinBytes(pieces);
    viewOf(chunk).setUint32(4, chunk.length - CHUNK_HEAD);
    return chunk;
  });
  return joinBytes([encode(tracks.map(() => [])).subarray(0, FILE_HEAD), ...chunks]);
}
