// The parser wants whole tracks and nothing else. The standard says to skip what is not understood, so that is taken out first.
import { type MidiData, parseMidi } from 'midi-file';
import { joinBytes, viewOf } from '../../../util/bytes';
import { messageOf, tagAt } from '../../../util/text';

const CHUNK_HEAD = 8;
const MOST_TRACKS = 0xffff;
const META = 0xff;
const SYSTEM = 0xf0;
/** An event that says nothing, and keeps the time of the one that it replaces. */
const EMPTY_EVENT = Uint8Array.of(META, 0x7f, 0);

/** The lengths that the parser accepts, the longest first, by the meta event's type. Those with a name bear on the notes. */
const FIXED_META: Readonly<Partial<Record<number, { lengths: readonly number[]; name?: string }>>> = {
  0x00: { lengths: [2] },
  0x20: { lengths: [1] },
  0x21: { lengths: [1] },
  0x2f: { lengths: [0] },
  0x51: { lengths: [3], name: 'tempo' },
  0x54: { lengths: [5] },
  0x58: { lengths: [4, 2], name: 'time signature' },
  0x59: { lengths: [2], name: 'key signature' },
};

interface MetaEvent {
  /** Where it lies in its track, without its delta time. */
  readonly start: number;
  readonly end: number;
  readonly type: number;
  readonly data: Uint8Array;
}

/** The parser takes an event that overruns its track for the track's end, so that is warned of here. */
function* metaEventsOf(track: Uint8Array, warnings: string[]): Generator<MetaEvent> {
  let [at, runningStatus] = [0, 0];
  const readVariableLength = (): number => {
    let value = 0;
    do value = 128 * value + (track[at] & 0x7f);
    while (track[at++] >= 0x80);
    return value;
  };
  while (at < track.length) {
    readVariableLength();
    const start = at;
    const status = track[at] >= 0x80 ? track[at++] : runningStatus;
    if (status < SYSTEM) {
      runningStatus = status;
      // Program change and channel pressure have one byte of data.
      at += status >= 0xc0 && status < 0xe0 ? 1 : 2;
      continue;
    }
    const type = status === META ? track[at++] : undefined;
    const length = readVariableLength();
    at += length;
    if (type !== undefined && at <= track.length) yield { start, end: at, type, data: track.subarray(at - length, at) };
  }
  if (at > track.length) warnings.push('a track ends within an event, and may have lost notes');
}

/** The track with each meta event that is too long cut to its known part, and each that is too short left out. */
function mendTrack(track: Uint8Array, warnings: string[]): Uint8Array {
  const pieces: Uint8Array[] = [];
  let copied = 0;
  for (const { start, end, type, data } of metaEventsOf(track, warnings)) {
    const fixed = FIXED_META[type];
    if (!fixed || fixed.lengths.includes(data.length)) continue;
    const length = fixed.lengths.find((each) => each < data.length);
    if (length === undefined && fixed.name) warnings.push(`a ${fixed.name} is cut short`);
    pieces.push(
      track.subarray(copied, start),
      length === undefined ? EMPTY_EVENT : Uint8Array.of(META, type, length, ...data.subarray(0, length)),
    );
    copied = end;
  }
  return joinBytes([...pieces, track.subarray(copied)]);
}

export function parseMidiFile(file: Uint8Array): MidiData & { warnings: string[] } {
  const bytes = tagAt(file, 0) === 'RIFF' ? file.subarray(20) : file;
  const view = viewOf(bytes);
  const kept: Uint8Array[] = [];
  const warnings: string[] = [];
  const trackCount = bytes.length >= 14 ? view.getUint16(10) : 1;
  let tracks = 0;
  for (let at = 0; tracks < MOST_TRACKS;) {
    const end = at + CHUNK_HEAD <= bytes.length ? at + CHUNK_HEAD + view.getUint32(at + 4) : Infinity;
    // A header may count too few tracks, so all that are whole are read. Other bytes may trail them.
    if (end > bytes.length && at > 0 && tracks >= trackCount) break;
    if (end > bytes.length) throw new Error('the MIDI file is cut short');
    if (at === 0 || tagAt(bytes, at) === 'MTrk') {
      const body = bytes.subarray(at + CHUNK_HEAD, end);
      const mended = at === 0 ? body : mendTrack(body, warnings);
      const chunk = joinBytes([bytes.subarray(at, at + CHUNK_HEAD), mended]);
      viewOf(chunk).setUint32(4, mended.length);
      kept.push(chunk);
      tracks += Number(at > 0);
    }
    at = end;
  }
  const whole = joinBytes(kept);
  if (tracks > trackCount) viewOf(whole).setUint16(10, tracks);
  try {
    return { ...parseMidi(whole), warnings };
  } catch (cause) {
    throw new Error(`the MIDI file is damaged (${messageOf(cause)})`, { cause });
  }
}
