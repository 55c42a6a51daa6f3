// A recording of a bass with its labels, as the live network is trained on it.
import type { Pitch, Seconds, Semitones } from '../../music/units';
import { ANALYSIS_RATE, samplesIn } from '../dsp/analysis-rate';
import { resample } from '../dsp/resampler';

/** `passing` is a fret that a slide only passes. Nothing is taught while an `unknown` lasts. */
export type LabelKind = 'plucked' | 'slurred' | 'passing' | 'dead' | 'unknown';

export interface Label {
  readonly kind: LabelKind;
  readonly onset: Seconds;
  readonly offset: Seconds;
  readonly pitch: Pitch;
  /** For a slur or a slide, how long the pitch takes to get here. */
  readonly glide?: Seconds;
  /** How far the attack may lie from `onset`. A model-labelled note has this, and may in truth be a slur. */
  readonly onsetTolerance?: Seconds;
  /** How long after `offset` the note may still be held; after a model-labelled note, any pitch may. */
  readonly offsetTolerance?: Seconds;
  /** An `unknown` that is in truth a sure note, and is kept for checking the result. */
  readonly isHeldBack?: boolean;
}

export interface Scene {
  /** At the analysis rate. */
  readonly sound: Float32Array;
  /** In order of onset. */
  readonly labels: readonly Label[];
  /** The notes that were played before the sound begins, and so have negative onsets. */
  readonly earlier: readonly Pick<Label, 'onset' | 'pitch'>[];
}

export function isNote({ kind }: Label): boolean {
  return kind === 'plucked' || kind === 'slurred';
}

export function unknownLabel(onset: Seconds, offset: Seconds): Label {
  return { kind: 'unknown', onset, offset, pitch: 0 };
}

/** A part of a scene, played faster or slower: by `shift`, which the labels follow, and by `detuning`, which they do not. */
export function excerptOf(scene: Scene, from: Seconds, until: Seconds, shift: Semitones, detuning: Semitones): Scene {
  const speed = 2 ** ((shift + detuning) / 12);
  const struck = ({ onset, pitch }: Scene['earlier'][0]): Scene['earlier'][0] => ({
    onset: (onset - from) / speed,
    pitch: pitch + shift,
  });
  const moved = (label: Label): Label => ({
    ...label,
    ...struck(label),
    offset: (label.offset - from) / speed,
    offsetTolerance: label.offsetTolerance && label.offsetTolerance / speed,
  });
  const labels = scene.labels.filter(({ onset }) => onset >= from && onset < until).map(moved);
  const earlier = scene.labels.filter((label) => label.onset < from && isNote(label));
  return {
    sound: resample(scene.sound.subarray(samplesIn(from), samplesIn(until)), speed * ANALYSIS_RATE, ANALYSIS_RATE),
    // What sounds at the cut seems to begin there.
    labels: [unknownLabel(0, labels.at(0)?.onset ?? Infinity), ...labels],
    earlier: [...scene.earlier, ...earlier].map(struck),
  };
}
