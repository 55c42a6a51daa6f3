// The likeliest line of notes through the network's posteriors, by Viterbi's method.
import type { Pitch } from '../../../music/units';
import { clamp } from '../../../util/math';
import { FRAME_SECONDS } from '../../networks/look-ahead/shape';
import { type DecodedNote, type DecodingPass, timeOf } from './decoding';
import { type Onset, onsetsIn } from './onsets';

/** A way through the frames so far: the note or rest in which it ends, and what came before that. */
interface Path {
  score: number;
  readonly pitch: Pitch;
  readonly onset: Onset;
  readonly before?: Path;
}

const REST: Pitch = -1;
/** Neighbouring frames say much the same, so each counts for this share of its log-probability. */
const FRAME_WEIGHT = 0.25;
const LEAST_PROBABILITY = 0.01;
/** A note may begin where the network sees no onset, at these odds. */
const UNSEEN_ONSET = 0.004;
const SUREST_ONSET = 0.98;
/** A path this far behind the best is given up. */
const BEAM = 15;
/** A band hides repeated notes, so in a song this is added to the log-odds of every onset. */
const MASKED_ONSET_BIAS = 0.7;
const SHORTEST_FRAMES = 4;

export function logOdds(probability: number): number {
  const bounded = clamp(probability, UNSEEN_ONSET, SUREST_ONSET);
  return Math.log(bounded / (1 - bounded));
}

function bestOf(paths: Map<Pitch, Path>): Path {
  return [...paths.values()].reduce((best, path) => (path.score > best.score ? path : best));
}

export const favourOnsets: DecodingPass = () => ({ onsetBias: MASKED_ONSET_BIAS });

export const segment: DecodingPass = ({ posteriors, probabilityOf, onsetTrack, onsetBias }) => {
  const { frameCount, noNote, contenders } = posteriors;
  const seen = new Map(onsetsIn(onsetTrack).map((each) => [each.frame, each]));
  const unseenAt = (frame: number): Onset => ({ frame, time: (frame - 0.5) * FRAME_SECONDS, probability: 0 });
  const paths = new Map<Pitch, Path>([[REST, { score: 0, pitch: REST, onset: unseenAt(0) }]]);
  for (let frame = 0; frame < frameCount; frame++) {
    const before = bestOf(paths);
    const reached = before.score;
    const onset = seen.get(frame) ?? unseenAt(frame);
    const enter = (pitch: Pitch, score: number): void => {
      if (score > (paths.get(pitch)?.score ?? -Infinity)) paths.set(pitch, { score, pitch, onset, before });
    };
    enter(REST, reached);
    for (const { pitches } of contenders) enter(pitches[frame], reached + logOdds(onset.probability) + onsetBias);
    for (const [pitch, path] of paths) {
      const probability = pitch === REST ? noNote[frame] : probabilityOf(pitch, frame);
      path.score += FRAME_WEIGHT * Math.log(Math.max(LEAST_PROBABILITY, probability));
      if (path.score < reached - BEAM) paths.delete(pitch);
    }
  }
  const notes: DecodedNote[] = [];
  for (let path: Path | undefined = bestOf(paths), end = frameCount; path; end = path.onset.frame, path = path.before) {
    const { onset: start, pitch } = path;
    if (pitch !== REST) notes.push({ start, end, onset: Math.max(0, start.time), offset: timeOf(end), pitch });
  }
  return { notes: notes.reverse() };
};

/** A few frames of another pitch are a transition, and no note. */
export const dropBlips: DecodingPass = ({ notes }) => ({
  notes: notes.filter(({ start, end }) => end - start.frame >= SHORTEST_FRAMES),
});
