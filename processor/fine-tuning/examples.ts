// The attacks that a learned bass keeps, so that it can be learned again when the network that ships has changed.
import type { LearnedBass } from '../../music/learned-bass';
import type { Hertz, Seconds } from '../../music/units';
import { range } from '../../util/arrays';
import { differences, runningSums } from '../../util/integers';
import { ANALYSIS_RATE, samplesIn } from '../dsp/analysis-rate';
import { peakOf } from '../dsp/peaks';
import { concatenate, resample } from '../dsp/resampler';
import type { SureNote } from '../loss-and-targets/sure-notes';
import type { LabelledSound } from './labelled-sound';
import { pack, unpack } from './packing';

type Examples = LearnedBass['examples'];

/** Part of the format. It keeps the bands that the features read. */
const STORED_RATE: Hertz = 6000;
/** Rounding to this many steps of the peak leaves a hiss about 37 dB under it. */
const STEPS_TO_PEAK = 20;
const BEFORE: Seconds = 0.05;
const AFTER: Seconds = 0.115;
const FADE = samplesIn(0.004);
const MOST_NOTES = 60;
/** Of the 25 kB that a learned bass may take. */
const MOST_CHARACTERS = 13_000;

function cut(sound: Float32Array, { onset }: SureNote): Float32Array {
  const [start, length] = [samplesIn(onset - BEFORE), samplesIn(BEFORE + AFTER)];
  return new Float32Array(length).map((_, i) => (sound[start + i] ?? 0) * Math.min(1, i / FADE, (length - i) / FADE));
}

function examplesOf({ sound, notes }: LabelledSound, count: number): Examples {
  const chosen = range(0, count - 1).map((i) => notes[Math.floor((i * notes.length) / count)]);
  const joined = resample(concatenate(chosen.map((note) => cut(sound, note))), ANALYSIS_RATE, STORED_RATE);
  const step = Number((peakOf(joined, 0, joined.length) / STEPS_TO_PEAK).toPrecision(3));
  return {
    step,
    sound: pack(differences(Array.from(joined, (sample) => Math.round(sample / step)))),
    notes: chosen.map(({ onset, offset, pitch }, i) => {
      const start = i * (BEFORE + AFTER) + BEFORE;
      return [Math.round(1000 * start), Math.round(1000 * (start + Math.min(AFTER, offset - onset))), pitch];
    }),
  };
}

/** As many attacks as fit, from all over the playing. */
export function keepExamples(playing: LabelledSound): Examples {
  for (let count = Math.min(MOST_NOTES, playing.notes.length); ; count--) {
    const examples = examplesOf(playing, count);
    if (JSON.stringify(examples).length <= MOST_CHARACTERS) return examples;
  }
}

export function playingOf({ step, sound, notes }: Examples): LabelledSound {
  const samples = Float32Array.from(runningSums(unpack(sound)), (sample) => step * sample);
  return {
    sound: resample(samples, STORED_RATE, ANALYSIS_RATE),
    notes: notes.map(([onset, offset, pitch]) => ({ onset: onset / 1000, offset: offset / 1000, pitch })),
  };
}
