// Offline refinement: the live tracker finds the notes, and each is then corrected from its whole length.
import { CURVE_STEP } from '../../music/note';
import type { Hertz, Pitch, Seconds } from '../../music/units';
import { indexOfLargest } from '../../util/arrays';
import { mean, median } from '../../util/statistics';
import { mapWork, stage, type Work } from '../../util/work';
import { HOP, HOP_SECONDS, hopsIn, samplesIn } from '../dsp/analysis-rate';
import { peakOf } from '../dsp/peaks';
import { HybridEstimator } from '../live/hybrid/hybrid';
import { findAttack } from './attack';
import { type LiveNote, runLive } from './live-methods';
import type { DetectedNote, MethodOptions } from './method';
import { clearReadings, curveOf, readPitch } from './pitch-curve';

/** Live notes whose attacks lie this close are one note and its correction. */
const SAME_ATTACK: Seconds = 0.045;
/** A slur this soon after a pluck, to a neighbouring note, is the pluck's pitch settling. */
const SETTLING_TIME: Seconds = 0.085;
const SHORTEST: Seconds = 0.035;
/** A frame's vote has full weight from this age of the note, and none after `LONGEST_VOTE`. */
const FULL_VOTE_AGE: Seconds = 0.08;
const LONGEST_VOTE: Seconds = 0.5;
/** How late the network detects a damped string, and how far from the attack it may place an onset. */
const RELEASE_DELAY: Seconds = 0.008;
const ONSET_REACH: Seconds = 0.012;
/** A note this short must be clearly periodic, and reach `FAINT_RATIO` of its louder neighbour's peak. */
const SHORT_NOTE: Seconds = 0.12;
const FAINT_RATIO = 0.12;
const CLEAR_DIP = 0.25;
const OVERLAP: Seconds = 0.02;
/** A repeated note under `FADED_RATIO` of the one before is a new note only if the level rises by `RISE_RATIO`. */
const FADED_RATIO = 0.35;
const RISE_RATIO = 1.2;
/** A little under the live default, since a wrong first guess costs nothing here. Much lower, codec glitches split notes. */
const CONFIDENCE = 0.93;

/** The network's likeliest pitch at each hop, and its probability scaled to 255. */
interface Votes {
  readonly pitches: Uint8Array;
  readonly probabilities: Uint8Array;
}

interface Candidate extends DetectedNote {
  readonly isSlurred: boolean;
}

function mergeCorrections(liveNotes: readonly LiveNote[]): Candidate[] {
  const notes: Candidate[] = [];
  for (const { kind, pitch, onset, released } of liveNotes) {
    const last = notes.at(-1);
    const offset = released - RELEASE_DELAY;
    const isSettling =
      last &&
      kind === 'slurred' &&
      !last.isSlurred &&
      onset - last.onset < SETTLING_TIME &&
      Math.abs(pitch - last.pitch) <= 1;
    if (last && (onset - last.onset < SAME_ATTACK || isSettling || kind === 'corrected'))
      notes[notes.length - 1] = { ...last, pitch, offset };
    else notes.push({ pitch, onset, offset, isSlurred: kind === 'slurred' });
  }
  return notes.map((note, i) => ({ ...note, offset: Math.min(note.offset, notes[i + 1]?.onset ?? Infinity) }));
}

function votePitch({ onset, offset, pitch }: Candidate, { pitches, probabilities }: Votes): Pitch {
  const tally = new Float32Array(128);
  tally[pitch] = 1;
  for (
    let hop = hopsIn(onset + 0.02);
    hop < Math.min(pitches.length, hopsIn(Math.min(offset, onset + LONGEST_VOTE)));
    hop++
  ) {
    tally[pitches[hop]] += probabilities[hop] * Math.min(1, ((hop * HOP_SECONDS - onset) / FULL_VOTE_AGE) ** 2);
  }
  return indexOfLargest(tally);
}

/** The peak of a note's opening, past the end of whatever rang before it. */
function attackPeakOf(samples: Float32Array, { onset, offset }: Candidate): number {
  return peakOf(samples, samplesIn(onset + OVERLAP), samplesIn(Math.min(offset, onset + SHORT_NOTE)));
}

/** After a glitch, the network may report a new pitch that is not periodic, while the old one clearly still is. */
function undoFalseSlur(
  samples: Float32Array,
  note: Candidate,
  before: Candidate | undefined,
  reference: Hertz,
): Candidate {
  if (!before || before.pitch === note.pitch || note.onset - before.offset > SAME_ATTACK) return note;
  const unmoved = { ...note, pitch: before.pitch, isSlurred: true };
  const clarityOf = (reading: Candidate): number =>
    mean(readPitch(samples, reading, reference).map(({ depth }) => Number(depth < CLEAR_DIP)));
  return clarityOf(note) === 0 && clarityOf(unmoved) > 0.5 ? unmoved : note;
}

/** Merges a note into the last if it is a slur to the same pitch, or the same faint note after a dropout. */
function joinNotes(samples: Float32Array, notes: readonly Candidate[]): Candidate[] {
  const joined: Candidate[] = [];
  for (const note of notes) {
    const last = joined.at(-1);
    const gap = note.pitch === last?.pitch ? note.onset - last.offset : Infinity;
    const isResumed =
      last &&
      gap < SHORT_NOTE &&
      attackPeakOf(samples, note) < FADED_RATIO * attackPeakOf(samples, last) &&
      attackPeakOf(samples, note) <
        RISE_RATIO * peakOf(samples, samplesIn(note.onset - SAME_ATTACK), samplesIn(note.onset - OVERLAP / 2));
    if (last && (isResumed || (note.isSlurred && gap < SAME_ATTACK)))
      joined[joined.length - 1] = { ...last, offset: note.offset };
    else joined.push(note);
  }
  return joined;
}

function refine(
  samples: Float32Array,
  notes: readonly Candidate[],
  index: number,
  { settings }: MethodOptions,
): DetectedNote[] {
  const note = notes[index];
  const [before, after] = [notes[index - 1], notes[index + 1]] as (Candidate | undefined)[];
  const readings = readPitch(samples, note, settings.referencePitch);
  const clear = clearReadings(readings);
  if (note.offset - note.onset < SHORT_NOTE) {
    const near = [before, after]
      .filter((other) => other !== undefined)
      .filter((other) => Math.max(other.onset - note.offset, note.onset - other.offset) < SHORT_NOTE);
    if (
      near.some((other) => attackPeakOf(samples, note) < FAINT_RATIO * attackPeakOf(samples, other)) ||
      readings.every(({ depth }) => depth > CLEAR_DIP)
    )
      return [];
  }
  // The network is more reliable for the octave, and the period of the note's body for the semitone.
  const body = clear.slice(clear.length > 3 ? 1 : 0, LONGEST_VOTE / CURVE_STEP / 2).map(({ pitch }) => pitch);
  const pitch = body.length >= 3 && Math.abs(median(body) - note.pitch) > 0.6 ? Math.round(median(body)) : note.pitch;
  const onset = note.isSlurred ? note.onset : findAttack(samples, note.onset, ONSET_REACH, before);
  return [{ onset, offset: note.offset, pitch, curve: curveOf(readings, pitch) }];
}

export function* transcribeWithRefinement(samples: Float32Array, options: MethodOptions): Work<DetectedNote[]> {
  const estimator = new HybridEstimator();
  const { probabilities } = estimator.network;
  const hopCount = Math.ceil(samples.length / HOP);
  const votes: Votes = { pitches: new Uint8Array(hopCount), probabilities: new Uint8Array(hopCount) };
  const recordVote = (hop: number): void => {
    if (hop >= hopCount) return;
    votes.pitches[hop] = probabilities.likeliest;
    votes.probabilities[hop] = 255 * probabilities.of(probabilities.likeliest);
  };
  const liveNotes = yield* stage(
    runLive(samples, estimator, { ...options.settings, confidence: CONFIDENCE }, recordVote),
    0,
    0.93,
  );
  const voted = mergeCorrections(liveNotes)
    .map((note) => ({ ...note, pitch: votePitch(note, votes) }))
    .map((note, i, all) => undoFalseSlur(samples, note, all[i - 1], options.settings.referencePitch));
  const notes = joinNotes(samples, voted).filter(({ onset, offset }) => offset - onset > SHORTEST);
  return (yield* stage(
    mapWork(notes, (_, i) => refine(samples, notes, i, options)),
    0.93,
    1,
  )).flat();
}
