// The benchmark's input: bass lines one after another, with their labels.
import type { Hertz, Seconds } from '../../music/units';
import { concatenate, resample } from '../../processor/dsp/resampler';
import { pluckString } from '../../processor/synth/string-model';
import { range } from '../../util/arrays';
import { runningSums } from '../../util/integers';
import { clamp } from '../../util/math';
import { Random } from '../../util/random';
import { type Label, listCorpus, readRecording } from '../corpus/corpus';
import { notesWithin } from '../corpus/live-score';

export const RATE: Hertz = 48_000;
const MODEL_RATE: Hertz = 24_000;
const NOTES_PER_LINE = 50;
const DAMPING: Seconds = 0.012;
const PAUSE: Seconds = 0.5;

export interface Programme {
  readonly samples: Float32Array;
  readonly labels: readonly Label[];
  /** The times in which only the sure notes are labelled. */
  readonly partlyLabelled?: readonly (readonly [Seconds, Seconds])[];
}

function modelledLine(seed: number): Programme {
  const random = new Random(seed);
  const bass = {
    pluckPosition: random.between(0.12, 0.28),
    pickupPosition: random.between(0.08, 0.22),
    brightness: random.logBetween(400, 3000),
  };
  const samples = new Float32Array(0.4 * NOTES_PER_LINE * MODEL_RATE).map(() => random.bell(1e-4));
  let [onset, pitch] = [0.1, 33];
  const labels = range(1, NOTES_PER_LINE).map((): Label => {
    const value = random.pick([0.14, 0.28, 0.28, 0.38]);
    const [length, gain] = [value * random.between(0.75, 1), random.between(0.2, 0.5)];
    pitch = clamp(pitch + random.pick([0, 0, 1, -1, 2, -2, 3, -3, 5, -5, 7, -7, 12, -12]), 28, 55);
    const first = Math.round(onset * MODEL_RATE);
    pluckString(pitch, length + DAMPING, MODEL_RATE, bass).forEach(
      (sample, i) => (samples[first + i] += gain * sample * Math.min(1, 1 + (length - i / MODEL_RATE) / DAMPING)),
    );
    const label = { onset, offset: onset + length, pitch };
    onset += value;
    return label;
  });
  return {
    samples: resample(samples.subarray(0, Math.round(onset * MODEL_RATE) + MODEL_RATE / 10), MODEL_RATE, RATE),
    labels,
  };
}

/** With no corpus, lines on four modelled basses. With one, its recordings whose names match. */
export async function gatherProgramme(corpus: string | undefined, names: RegExp): Promise<Programme> {
  const lines = corpus ? [] : range(1, 4).map(modelledLine);
  for (const entry of corpus
    ? listCorpus(corpus).filter(
        ({ name, instrument, kind }) => instrument === 'bass' && kind !== 'stretches' && names.test(name),
      )
    : []) {
    const { samples, rate, labels } = await readRecording(corpus ?? '', entry);
    const partlyLabelled = entry.kind === 'sure' ? [[0, samples.length / rate] as const] : [];
    lines.push({ samples: resample(samples, rate, RATE), labels, partlyLabelled });
  }
  if (lines.length === 0) throw new Error(`no bass recording in ${corpus} is named like ${String(names)}`);
  const shifts = runningSums([0, ...lines.map(({ samples }) => samples.length / RATE + PAUSE)]);
  return {
    samples: concatenate(lines.flatMap(({ samples }) => [samples, new Float32Array(PAUSE * RATE)])),
    labels: lines.flatMap(({ labels }, i) =>
      labels.map((label) => ({ ...label, onset: label.onset + shifts[i], offset: label.offset + shifts[i] })),
    ),
    partlyLabelled: lines.flatMap(({ partlyLabelled = [] }, i) =>
      partlyLabelled.map(([from, until]) => [from + shifts[i], until + shifts[i] + PAUSE] as const),
    ),
  };
}

/** The note-ons that can be scored: all of them, except between the sure notes of a real part. */
export function scoredNotes({ labels, partlyLabelled = [] }: Programme, notes: readonly Label[]): Label[] {
  const within = new Set(notesWithin(labels, notes));
  const isUnlabelled = ({ onset }: Label): boolean =>
    partlyLabelled.some(([from, until]) => onset >= from && onset < until);
  return notes.filter((note) => within.has(note) || !isUnlabelled(note));
}
