// Mixes training patterns from the notes of a scale, as Bruno and Nesi (2005) do: lines, repeats and chords.
import type { Pitch, Seconds } from '../../music/units';
import { clamp } from '../../util/math';
import type { Random } from '../../util/random';
import { ANALYSIS_RATE, samplesIn } from '../dsp/analysis-rate';
import type { KnownNote } from '../networks/bank/targets';
import type { ScaleNote } from './scale';

export interface Pattern {
  readonly sound: Float32Array;
  readonly notes: readonly KnownNote[];
}

const STEPS = [0, 0, 1, -1, 2, -2, 2, -2, 3, -3, 4, -4, 5, -5, 7, -7, 12, -12];
const CHORD_INTERVALS = [3, 4, 5, 7, 7, 8, 9, 12, 12, 16, 19];
const HISS = 3e-4;

/** For variety, the note may be a neighbour's recording, resampled to its pitch. */
function play(
  sound: Float32Array,
  scale: readonly ScaleNote[],
  note: KnownNote,
  gain: number,
  random: Random,
): KnownNote {
  const source = scale[clamp(note.pitch - scale[0].pitch + random.pick([-1, 0, 0, 1]), 0, scale.length - 1)];
  const speed = 2 ** ((note.pitch - source.pitch + random.bell(0.04)) / 12);
  const available = Math.floor((source.sound.length - 2) / speed);
  const release = samplesIn(random.logBetween(0.02, 0.12));
  const held = Math.max(1, Math.min(samplesIn(note.offset - note.onset), available - release / 2));
  const start = samplesIn(note.onset);
  for (let i = 0, end = Math.min(available, held + release); i < end && start + i < sound.length; i++) {
    const [whole, part] = [Math.floor(i * speed), (i * speed) % 1];
    const envelope = Math.min(1, (i + 1) / 24, ((end - i) / (end - held)) ** 2);
    sound[start + i] += gain * envelope * ((1 - part) * source.sound[whole] + part * source.sound[whole + 1]);
  }
  return { ...note, offset: note.onset + held / ANALYSIS_RATE };
}

export function mixPattern(
  scale: readonly ScaleNote[],
  duration: Seconds,
  isPolyphonic: boolean,
  random: Random,
): Pattern {
  const sound = new Float32Array(samplesIn(duration)).map(() => random.bell(HISS));
  const [lowest, highest] = [scale[0].pitch, scale[scale.length - 1].pitch];
  const notes: KnownNote[] = [];
  let pitch: Pitch = random.integer(lowest, highest);
  for (let time = 0.2; time < duration - 0.5;) {
    const length = random.logBetween(isPolyphonic ? 0.18 : 0.11, 0.7);
    pitch += random.pick(STEPS);
    if (pitch < lowest || pitch > highest) pitch = random.integer(lowest, highest);
    const above = Array.from(
      { length: isPolyphonic ? random.integer(0, 3) : 0 },
      () => pitch + random.pick(CHORD_INTERVALS),
    );
    for (const each of new Set([pitch, ...above.filter((other) => other <= highest)])) {
      const onset = time + (each === pitch ? 0 : random.between(0, 0.02));
      const offset =
        time + length * (isPolyphonic && random.chance(0.25) ? random.between(1, 3) : random.between(0.6, 1));
      const isRinging = notes.some((note) => note.pitch === each && note.offset > onset);
      if (!isRinging)
        notes.push(play(sound, scale, { onset, offset, pitch: each }, random.logBetween(0.08, 0.3), random));
    }
    time += length;
  }
  return { sound, notes };
}
