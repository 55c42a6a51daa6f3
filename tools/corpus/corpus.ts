// Reads a corpus: a folder with index.json, and NAME.flac and NAME.csv for each entry.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FLACDecoder } from '@wasm-audio-decoders/flac';
import type { Hertz, Pitch, Quarters, Seconds } from '../../music/units';

export interface Label {
  readonly onset: Seconds;
  readonly offset: Seconds;
  readonly pitch: Pitch;
  /** The written position and length, for music in time. */
  readonly beat?: Quarters;
  readonly beats?: Quarters;
}

export interface Entry {
  readonly name: string;
  readonly instrument: string;
  /** What is labelled: all `notes`, only the `sure` ones, or `stretches`, which are steady pitches with no onsets. */
  readonly kind: 'notes' | 'sure' | 'stretches';
  readonly bpm?: number;
  readonly polyphonic?: boolean;
}

export interface Recording extends Entry {
  readonly samples: Float32Array;
  readonly rate: Hertz;
  readonly labels: readonly Label[];
}

export function listCorpus(folder: string): Entry[] {
  return JSON.parse(readFileSync(join(folder, 'index.json'), 'utf8')) as Entry[];
}

export async function readRecording(folder: string, entry: Entry): Promise<Recording> {
  const rows = readFileSync(join(folder, `${entry.name}.csv`), 'utf8')
    .trim()
    .split('\n')
    .slice(1);
  const labels = rows.map((row): Label => {
    const [onset, offset, pitch, beat, beats] = row.split(',').map(Number);
    return { onset, offset, pitch, beat, beats };
  });
  const decoder = new FLACDecoder();
  await decoder.ready;
  const { channelData, sampleRate } = await decoder.decodeFile(readFileSync(join(folder, `${entry.name}.flac`)));
  decoder.free();
  return { ...entry, labels, samples: channelData[0], rate: sampleRate };
}
