// From the bank's probabilities, frame by frame and key by key, to notes.
import type { Pitch } from '../../../music/units';
import { firstIndexWhere } from '../../../util/arrays';
import { mean } from '../../../util/statistics';
import { pickPeaks } from '../../dsp/peaks';
import { FRAME_SECONDS } from '../../networks/bank/shape';
import type { DetectedNote } from '../method';

/** One key's probabilities in each frame, scaled to 255. */
export interface KeyProbabilities {
  readonly pitch: Pitch;
  readonly onset: Uint8Array;
  readonly sounding: Uint8Array;
}

interface KeyOnset {
  readonly key: KeyProbabilities;
  readonly frame: number;
  /** From 0 to 1. */
  readonly confidence: number;
}

/** Within so many frames a key has only one onset, and a single line has only one of any key. */
const REPEAT_FRAMES = 5;
const COMPETITION_FRAMES = 5;
/** An onset's confidence is the height of its peak, mixed with the mean P(sounding) of the frames that follow. */
const BODY_FRAMES = 10;
const BODY_SHARE = 0.3;
/** Training counts a missed onset double, so two thirds is even odds. In a line, competition removes ghosts too. */
const THRESHOLDS = { inChord: 0.66, inLine: 0.56 };
const FAINTEST_PEAK = 40;
/** A note ends when its P(sounding) has been under this for so many frames. */
const SOUNDING_THRESHOLD = 100;
const LONGEST_DROPOUT = 4;
const SHORTEST = 5;

function onsetsOf(key: KeyProbabilities, least: number): KeyOnset[] {
  const { onset, sounding } = key;
  return pickPeaks(onset, REPEAT_FRAMES, () => FAINTEST_PEAK)
    .map((frame) => {
      const body = mean(sounding.subarray(frame + 1, frame + BODY_FRAMES)) || 0;
      return { key, frame, confidence: ((1 - BODY_SHARE) * onset[frame] + BODY_SHARE * body) / 255 };
    })
    .filter(({ confidence }) => confidence > least);
}

/** The centre of the onset's peak, which lies between frames. */
function centreOf({ key, frame }: KeyOnset): number {
  let [moment, weight] = [0, 0];
  for (let i = Math.max(0, frame - 3); i <= Math.min(key.onset.length - 1, frame + 3); i++) {
    moment += i * key.onset[i] ** 2;
    weight += key.onset[i] ** 2;
  }
  return moment / weight;
}

function noteOf(onset: KeyOnset, next: KeyOnset | undefined): DetectedNote {
  const { sounding, pitch } = onset.key;
  const limit = next ? centreOf(next) : sounding.length;
  let end = onset.frame + SHORTEST;
  for (let frame = end; frame < limit && frame <= end + LONGEST_DROPOUT; frame++)
    if (sounding[frame] > SOUNDING_THRESHOLD) end = frame + 1;
  return { pitch, onset: centreOf(onset) * FRAME_SECONDS, offset: Math.min(end, limit) * FRAME_SECONDS };
}

export function decodeChords(keys: readonly KeyProbabilities[]): DetectedNote[] {
  return keys.flatMap((key) =>
    onsetsOf(key, THRESHOLDS.inChord).map((onset, i, onsets) => noteOf(onset, onsets.at(i + 1))),
  );
}

export function decodeLine(keys: readonly KeyProbabilities[]): DetectedNote[] {
  const onsets = keys.flatMap((key) => onsetsOf(key, THRESHOLDS.inLine)).sort((a, b) => a.frame - b.frame);
  const indexOf = (frame: number): number => firstIndexWhere(onsets, (onset) => onset.frame >= frame);
  const winners = onsets.filter((onset) => {
    const competitors = onsets.slice(
      indexOf(onset.frame - COMPETITION_FRAMES),
      indexOf(onset.frame + COMPETITION_FRAMES + 1),
    );
    return competitors.reduce((best, other) => (other.confidence > best.confidence ? other : best)) === onset;
  });
  return winners.map((onset, i) => noteOf(onset, winners.at(i + 1)));
}
