// Reads a corpus: a folder with index.json, and NAME.flac and NAME.csv for each entry.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Hertz, Pitch, Quarters, Seconds } from '../../music/units';
import { openFlacFile } from '../../processor/audio-files/containers/flac';
import { sourceOf } from '../../processor/audio-files/source';
import { concatenate } from '../../processor/dsp/resampler';
import { ProgressReporter } from '../../util/work';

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
  return { ...entry, labels, ...(await readSound(folder, entry.name)) };
}

export async function readSound(folder: string, name: string): Promise<Pick<Recording, 'samples' | 'rate'>> {
  const file = sourceOf(new Blob([readFileSync(join(folder, `${name}.flac`))]));
  const { info, frames } = await openFlacFile(file, new ProgressReporter({}));
  const pieces: Float32Array[] = [];
  for await (const { frame } of frames) pieces.push(frame.sound.channelData[0]);
  const samples = concatenate(pieces);
  if (samples.length !== info.length) throw new Error(`${name}.flac is damaged`);
  return { samples, rate: info.rate };
}
