// Data augmentation. The player's recording is cut into phrases, which are transposed and joined into new lines,
// so that the network learns the sound of the bass and not the riff that was played.
import { type Decibels, type Probability, type Seconds, type Semitones, toAmplitude } from '../../music/units';
import { clamp } from '../../util/math';
import type { Random } from '../../util/random';
import { ANALYSIS_RATE, samplesIn } from '../dsp/analysis-rate';
import { peakOf } from '../dsp/peaks';
import { excerptOf, isNote, type Label, type Scene } from '../loss-and-targets/scene';
import { HIGHEST_PITCH, LOWEST_PITCH } from '../networks/live/shape';

/** The probability that a phrase ends at a given note. */
const PHRASE_END_PROBABILITY: Probability = 0.25;
const DEAD_NOTE_PROBABILITY: Probability = 0.015;
/** The probability that a scene starts with an empty pitch history, as at the first note of a song. */
const NO_HISTORY_PROBABILITY: Probability = 0.3;
/**
 * The deviation of each phrase's random detuning. With less, the network memorises the recording's intonation, and misnames
 * notes that are tuned otherwise. With more, it waits longer before it names a note.
 */
const DETUNING: Semitones = 0.15;
const SCENE_LENGTH: Seconds = 3.5;
/** The first phrase is transposed at random with this deviation, and each later one by one of `STEPS` more. */
const SHIFT_DEVIATION: Semitones = 2;
const STEPS: readonly Semitones[] = [-1, -1, 1, 1, -2, 2];
/** A scene's level is changed by up to this much either way. */
const LEVEL_SPREAD: Decibels = 8;
/** Phrases are cut this long before an attack, and overlap for as long. */
const CROSSFADE: Seconds = 0.004;
const LONGEST_PHRASE: Seconds = 1.2;

/** Damps a note from its attack until the next one, which makes it a dead note. */
function deaden(sound: Float32Array, { onset }: Label, until: Seconds, random: Random): void {
  const fall = Math.exp(-1 / samplesIn(random.logBetween(0.006, 0.016)));
  for (let i = samplesIn(onset), gain = 1; i < Math.min(sound.length, samplesIn(until)); i++, gain *= fall)
    sound[i] *= gain;
}

/** Adds a phrase from `at` on, and returns where the next one begins. */
function append(sound: Float32Array, phrase: Float32Array, at: Seconds): Seconds {
  const [start, fade] = [samplesIn(at), samplesIn(CROSSFADE)];
  for (let i = 0; i < Math.min(phrase.length, sound.length - start); i++)
    sound[start + i] += phrase[i] * Math.min(1, i / fade, (phrase.length - i) / fade);
  return (start + Math.max(fade, phrase.length - fade)) / ANALYSIS_RATE;
}

/** The recording from a random note on, in phrases of a few notes, each transposed a step from the one before. */
function rephrase(recording: Scene, random: Random): Scene {
  const notes = recording.labels.filter(isNote);
  const pitches = notes.map(({ pitch }) => pitch);
  const [least, most] = [LOWEST_PITCH - Math.min(...pitches), HIGHEST_PITCH - Math.max(...pitches)];
  const sound = new Float32Array(samplesIn(SCENE_LENGTH));
  const labels: Label[] = [];
  let earlier: Scene['earlier'] | undefined;
  let index = random.integer(0, notes.length - 1);
  for (
    let time = 0, shift = Math.round(random.bell(SHIFT_DEVIATION));
    time < SCENE_LENGTH;
    shift += random.pick(STEPS)
  ) {
    const from = Math.max(0, notes[index].onset - CROSSFADE);
    do index++;
    while (
      index < notes.length &&
      !random.chance(PHRASE_END_PROBABILITY) &&
      notes[index].onset < from + LONGEST_PHRASE
    );
    const until = Math.min(notes[index]?.onset ?? Infinity, notes[index - 1].offset + LONGEST_PHRASE / 4);
    shift = clamp(shift, Math.max(least, -3 * SHIFT_DEVIATION), Math.min(most, 3 * SHIFT_DEVIATION));
    const phrase = excerptOf(recording, from, until, shift, random.bell(DETUNING));
    const start = time;
    time = append(sound, phrase.sound, start);
    for (const label of phrase.labels.slice(1))
      labels.push({ ...label, onset: label.onset + start, offset: Math.min(time, label.offset + start) });
    earlier ??= phrase.earlier;
    index %= notes.length;
  }
  return { sound, labels, earlier: random.chance(NO_HISTORY_PROBABILITY) ? [] : (earlier ?? []) };
}

export function augmentedScene(recording: Scene, random: Random): Scene {
  const { sound, labels, earlier } = rephrase(recording, random);
  const varied = labels.map((label, i): Label => {
    const next = labels.at(i + 1);
    if (!isNote(label) || !next || !isNote(next) || !random.chance(DEAD_NOTE_PROBABILITY)) return label;
    deaden(sound, label, next.onset, random);
    return { ...label, kind: 'dead', onsetTolerance: undefined };
  });
  const gain = toAmplitude(random.between(-LEVEL_SPREAD, LEVEL_SPREAD)) * random.pick([-1, 1]);
  const hiss = peakOf(sound, 0, sound.length) * toAmplitude(random.between(-80, -45));
  return { sound: sound.map((sample) => gain * (sample + hiss * random.between(-1, 1))), labels: varied, earlier };
}
