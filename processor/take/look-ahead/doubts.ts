import type { Probability } from '../../../music/units';
import { range } from '../../../util/arrays';
import { mean } from '../../../util/statistics';
import type { DecodingPass } from './decoding';
import { logOdds } from './segmentation';
import { SHORTEST_HELD_FRAMES } from './slides-in';

/** The pitch of a note is judged by its first frames. */
const JUDGED_FRAMES = 20;
const SURE: Probability = 0.55;

/** A note is doubtful if its onset and its pitch are together less probable than `SURE`. */
export const markDoubts: DecodingPass = ({ notes, posteriors }) => ({
  notes: notes.map((note) => {
    const { start, arrival = start.frame, end, pitch } = note;
    const frames = range(arrival, Math.min(end, arrival + JUDGED_FRAMES) - 1);
    return { ...note, doubtful: start.probability * mean(frames.map((frame) => posteriors.of(pitch, frame))) < SURE };
  }),
});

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
