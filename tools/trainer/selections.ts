// Reads the recordings that a recipe selects.
import type { Hertz } from '../../music/units';
import { resample } from '../../processor/dsp/resampler';
import { listCorpus, readRecording, readSound, type Recording } from '../corpus/corpus';
import type { Selection } from './recipe';

export function named(selections: readonly Selection[], names: RegExp): Selection[] {
  return selections.filter(({ name }) => names.test(name));
}

/** A span is cut halfway between the notes that lie on either side of its ends, so that no note is in two spans. */
export async function readSelection(corpus: string, { name, span }: Selection): Promise<Recording> {
  const entry = listCorpus(corpus).find((each) => each.name === name);
  if (!entry) throw new Error(`the corpus in ${corpus} has no ${name}`);
  const recording = await readRecording(corpus, entry);
  if (!span) return recording;
  const { samples, rate, labels } = recording;
  const [from, until] = span.map((share) => {
    const time = (share * samples.length) / rate;
    const next = labels.findIndex(({ onset }) => onset >= time);
    return next > 0 ? (labels[next - 1].offset + labels[next].onset) / 2 : time;
  });
  return {
    ...recording,
    samples: samples.subarray(Math.round(from * rate), Math.round(until * rate)),
    labels: labels
      .filter(({ onset }) => onset >= from && onset < until)
      .map((label) => ({ ...label, onset: label.onset - from, offset: label.offset - from })),
  };
}

/** Recordings that have no labels, whole. */
export async function readSounds(corpus: string, selections: readonly Selection[], to: Hertz): Promise<Float32Array[]> {
  const sounds: Float32Array[] = [];
  for (const { name } of selections) {
    const { samples, rate } = await readSound(corpus, name);
    sounds.push(resample(samples, rate, to));
  }
  return sounds;
}
