import type { Pitch, Probability } from '../../../music/units';
import { firstIndexWhere, range } from '../../../util/arrays';
import { mean } from '../../../util/statistics';
import { mapWork } from '../../../util/work';
import type { Posteriors } from '../../networks/look-ahead/posteriors';
import type { DecodedNote, DecodingPass } from './decoding';
import { logOdds } from './segmentation';
import { BLOCK_FRAMES, SelfSimilarity } from './similarity';
import { SHORTEST_HELD_FRAMES } from './slides-in';

/** The pitch of a note is judged by its first frames. */
const JUDGED_FRAMES = 20;
const SURE: Probability = 0.55;

/** The probability of a note's onset and its pitch together. */
function surenessOf({ start, arrival = start.frame, end, pitch }: DecodedNote, posteriors: Posteriors): Probability {
  const frames = range(arrival, Math.min(end, arrival + JUDGED_FRAMES) - 1);
  return start.probability * mean(frames.map((frame) => posteriors.of(pitch, frame)));
}

export const markDoubts: DecodingPass = ({ notes, posteriors }) => ({
  notes: notes.map((note) => ({ ...note, doubtful: surenessOf(note, posteriors) < SURE })),
});

/** A note that none of so many repeats of its passage has must be this sure. */
const ODD = {
  repeats: 2,
  similarity: 0.75,
  sureness: 0.9 as Probability,
};
const SAME_STROKE_FRAMES = 5;

export const doubtOddNotes: DecodingPass = function* ({ notes, posteriors, onsetTrack }) {
  const selfSimilarity = new SelfSimilarity(posteriors, onsetTrack);
  const isPlayed = (pitch: Pitch, frame: number): boolean => {
    const index = firstIndexWhere(notes, ({ start }) => start.frame >= frame - SAME_STROKE_FRAMES);
    return notes.at(index)?.pitch === pitch && notes[index].start.frame <= frame + SAME_STROKE_FRAMES;
  };
  const isOdd = ({ pitch, start: { frame } }: DecodedNote): boolean => {
    const repeats = selfSimilarity
      .repeatsOf(Math.floor(frame / BLOCK_FRAMES), ODD.similarity)
      .filter(({ lag }) => frame + lag >= 0 && frame + lag < onsetTrack.length);
    return repeats.length >= ODD.repeats && !repeats.some(({ lag }) => isPlayed(pitch, frame + lag));
  };
  const judged = (note: DecodedNote): DecodedNote =>
    !note.doubtful && surenessOf(note, posteriors) < ODD.sureness && isOdd(note) ? { ...note, doubtful: true } : note;
  return { notes: yield* mapWork(notes, judged) };
};

/** A doubtful pitch that is slid away before it has been heard is a finger that moves along a string. */
export const dropSqueaks: DecodingPass = ({ notes }) => ({
  notes: notes.filter(
    ({ doubtful, slideOff, start, end }) => !doubtful || !slideOff || end - start.frame >= SHORTEST_HELD_FRAMES,
  ),
});

/** The log-odds of an onset count this much against those of its pitch. */
const ONSET_WEIGHT = 0.5;

/** Where the bass rests, a guitar's low string may seem a little likelier than silence, with no clear onset. */
export const dropUnsure: DecodingPass = ({ notes, probabilityOf }) => ({
  notes: notes.filter(({ start, end, pitch }) => {
    const held = mean(range(start.frame, end - 1).map((frame) => probabilityOf(pitch, frame)));
    return logOdds(held) + ONSET_WEIGHT * logOdds(start.probability) > 0;
  }),
});
