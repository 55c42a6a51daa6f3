// Leaves out what a method has taken for a note, but is too faint to be one.
import { type Decibels, type Seconds, toAmplitude } from '../../music/units';
import { median, quantile, smallest } from '../../util/statistics';
import { clockTime, plural } from '../../util/text';
import { samplesIn } from '../dsp/analysis-rate';
import { peakOf } from '../dsp/peaks';
import type { DetectedNote } from './method';
import { noiseThresholdOf } from './noise-floor';

/** A note's level is the peak of this much of it. */
const OPENING: Seconds = 0.2;
/** Even where there is no noise, a note must reach this level, once the take is normalised. */
const FAINTEST: Decibels = -54;
/** Against the louder notes of a bass. What is fainter than any playing has leaked in. */
const LOUDER_SHARE = 0.8;
const FAINTEST_PLAYING: Decibels = -33;
/** A dead note or a doubtful one must be louder, since a drum that leaks in is much like them. */
const FAINTEST_UNSURE: Decibels = -18;
/** A fade goes lower, but by small steps: each of its notes is this near to one that is kept, in time and in level. */
const FADE = { gap: 1.5 as Seconds, step: -9 as Decibels };

interface Sound {
  readonly note: DetectedNote;
  readonly peak: number;
}

export function peakWithin(samples: Float32Array, { onset, offset }: DetectedNote, length: Seconds): number {
  return peakOf(samples, samplesIn(onset), samplesIn(Math.min(offset, onset + length)));
}

function sentenceFor(sounds: readonly Sound[], reason: string): string[] {
  if (sounds.length === 0) return [];
  const [verb, first] = sounds.length > 1 ? ['were', 'the first at'] : ['was', 'at'];
  const time = clockTime(Math.max(0, smallest(sounds.map(({ note }) => note.onset))));
  return [`${plural(sounds.length, 'sound')} ${verb} left out as ${reason}, ${first} ${time}`];
}

/** Adds the sure notes that a fade leads down to, taking the sounds in the order given. */
function addFade(kept: Set<Sound>, sounds: readonly Sound[]): void {
  let last: Sound | undefined;
  for (const sound of sounds) {
    const { note, peak } = sound;
    const gap = last ? Math.max(note.onset - last.note.offset, last.note.onset - note.offset) : Infinity;
    if (last && gap < FADE.gap && peak > last.peak * toAmplitude(FADE.step) && !note.doubtful) kept.add(sound);
    if (kept.has(sound)) last = sound;
  }
}

/** `isBass` says that the instrument's dynamics are narrow, as a piano's are not. */
export function withoutStraySounds<Found extends DetectedNote>(
  detected: readonly Found[],
  samples: Float32Array,
  isBass: boolean,
): { kept: Found[]; warnings: string[] } {
  const sounds = detected.map((note) => ({ note, peak: peakWithin(samples, note, OPENING) }));
  const pitched = sounds.filter(({ note }) => !note.dead);
  const peaks = pitched.map(({ peak }) => peak);
  const noise = Math.max(noiseThresholdOf(samples, median(peaks)) || 0, toAmplitude(FAINTEST));
  const loud = (isBass && quantile(peaks, LOUDER_SHARE)) || 0;
  const under = (level: Decibels): number => loud * toAmplitude(level);
  const isPlayed = ({ note, peak }: Sound): boolean =>
    peak >= Math.max(noise, under(note.dead === true || note.doubtful ? FAINTEST_UNSURE : FAINTEST_PLAYING));
  const kept = new Set(sounds.filter(isPlayed));
  const [noises, audible] = [pitched.filter(({ peak }) => peak < noise), pitched.filter(({ peak }) => peak >= noise)];
  addFade(kept, audible);
  addFade(kept, audible.toReversed());
  const leaks = audible.filter((sound) => !kept.has(sound));
  return {
    kept: sounds.filter((sound) => kept.has(sound)).map(({ note }) => note),
    warnings: [...sentenceFor(noises, 'hum or hiss'), ...sentenceFor(leaks, 'too faint to be the bass')],
  };
}
