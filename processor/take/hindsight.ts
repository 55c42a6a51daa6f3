// The hybrid tracker with hindsight. The live tracker proposes notes; each is then settled from the whole of it.
import { CURVE_STEP } from '../../music/note';
import type { Hertz, Pitch, Seconds } from '../../music/units';
import { indexOfLargest } from '../../util/arrays';
import { mean, median } from '../../util/statistics';
import { HOP, HOP_SECONDS, hopsIn, samplesIn } from '../dsp/analysis-rate';
import { HybridEstimator } from '../pitch/hybrid/hybrid';
import { findAttack } from './attack';
import { type Proposal, propose } from './live-methods';
import type { Brief, HeardNote } from './method';
import { clearReadings, curveOf, readPitch } from './pitch-curve';
import { peakOf } from './take';
import { mapWork, stage, type Work } from './work';

/** Proposals whose attacks lie this close are second thoughts about one note. */
const SAME_ATTACK: Seconds = 0.045;
/** A slur this soon after a pluck, to a neighbouring note, is the pluck's pitch settling. */
const SETTLING: Seconds = 0.085;
const SHORTEST: Seconds = 0.035;
/** The judge's word counts in full from this age, and stops counting at that one. */
const MATURE: Seconds = 0.08;
const LONGEST_VOTE: Seconds = 0.5;
/** How late the judge notices a damped string, and how far from the attack it may place an onset. */
const RELEASE_DELAY: Seconds = 0.008;
const ONSET_REACH: Seconds = 0.012;
/** A note this brief must repeat clearly, and reach this share of its louder neighbour's peak. */
const BRIEF: Seconds = 0.12;
const FAINT = 0.12;
const CLEAR_DIP = 0.25;
const OVERLAP: Seconds = 0.02;
/** A note this far under the one before must rise by this much to be struck again. */
const FADED = 0.35;
const RISE = 1.2;
/** A little under the live default, since a wrong first guess costs nothing here. Much lower, codec glitches split notes. */
const CONFIDENCE = 0.93;

/** The judge's favourite pitch at each hop, and its chance in 255ths. */
interface Votes {
  readonly favourites: Uint8Array;
  readonly chances: Uint8Array;
}

interface Candidate extends HeardNote {
  readonly isSlurred: boolean;
}

function gather(proposals: readonly Proposal[]): Candidate[] {
  const notes: Candidate[] = [];
  for (const { beginning, pitch, onset, released } of proposals) {
    const last = notes.at(-1);
    const offset = released - RELEASE_DELAY;
    const isSettling =
      last &&
      beginning === 'slurred' &&
      !last.isSlurred &&
      onset - last.onset < SETTLING &&
      Math.abs(pitch - last.pitch) <= 1;
    if (last && (onset - last.onset < SAME_ATTACK || isSettling || beginning === 'corrected'))
      notes[notes.length - 1] = { ...last, pitch, offset };
    else notes.push({ pitch, onset, offset, isSlurred: beginning === 'slurred' });
  }
  return notes.map((note, i) => ({ ...note, offset: Math.min(note.offset, notes[i + 1]?.onset ?? Infinity) }));
}

function electPitch({ onset, offset, pitch }: Candidate, { favourites, chances }: Votes): Pitch {
  const tally = new Float32Array(128);
  tally[pitch] = 1;
  for (
    let hop = hopsIn(onset + 0.02);
    hop < Math.min(favourites.length, hopsIn(Math.min(offset, onset + LONGEST_VOTE)));
    hop++
  ) {
    tally[favourites[hop]] += chances[hop] * Math.min(1, ((hop * HOP_SECONDS - onset) / MATURE) ** 2);
  }
  return indexOfLargest(tally);
}

/** The peak of a note's opening, past the end of whatever rang before it. */
function strengthOf(samples: Float32Array, { onset, offset }: Candidate): number {
  return peakOf(samples, samplesIn(onset + OVERLAP), samplesIn(Math.min(offset, onset + BRIEF)));
}

/** After a glitch, the judge may hear a move to a pitch at which nothing repeats, while the old note clearly rings on. */
function checkMove(samples: Float32Array, note: Candidate, before: Candidate | undefined, reference: Hertz): Candidate {
  if (!before || before.pitch === note.pitch || note.onset - before.offset > SAME_ATTACK) return note;
  const unmoved = { ...note, pitch: before.pitch, isSlurred: true };
  const clarityOf = (reading: Candidate): number =>
    mean(readPitch(samples, reading, reference).map(({ depth }) => Number(depth < CLEAR_DIP)));
  return clarityOf(note) === 0 && clarityOf(unmoved) > 0.5 ? unmoved : note;
}

/** A slur that ends up on the pitch that it left was no new note. Nor is a faint one that was lost and found again. */
function joinNotes(samples: Float32Array, notes: readonly Candidate[]): Candidate[] {
  const joined: Candidate[] = [];
  for (const note of notes) {
    const last = joined.at(-1);
    const gap = note.pitch === last?.pitch ? note.onset - last.offset : Infinity;
    const isFound =
      last &&
      gap < BRIEF &&
      strengthOf(samples, note) < FADED * strengthOf(samples, last) &&
      strengthOf(samples, note) <
        RISE * peakOf(samples, samplesIn(note.onset - SAME_ATTACK), samplesIn(note.onset - OVERLAP / 2));
    if (last && (isFound || (note.isSlurred && gap < SAME_ATTACK)))
      joined[joined.length - 1] = { ...last, offset: note.offset };
    else joined.push(note);
  }
  return joined;
}

function finish(samples: Float32Array, notes: readonly Candidate[], index: number, { settings }: Brief): HeardNote[] {
  const note = notes[index];
  const [before, after] = [notes[index - 1], notes[index + 1]] as (Candidate | undefined)[];
  const readings = readPitch(samples, note, settings.referencePitch);
  const clear = clearReadings(readings);
  if (note.offset - note.onset < BRIEF) {
    const near = [before, after]
      .filter((other) => other !== undefined)
      .filter((other) => Math.max(other.onset - note.offset, note.onset - other.offset) < BRIEF);
    if (
      near.some((other) => strengthOf(samples, note) < FAINT * strengthOf(samples, other)) ||
      readings.every(({ depth }) => depth > CLEAR_DIP)
    )
      return [];
  }
  // The judge knows the octave best, and the period of the note's body knows the semitone.
  const body = clear.slice(clear.length > 3 ? 1 : 0, LONGEST_VOTE / CURVE_STEP / 2).map(({ pitch }) => pitch);
  const pitch = body.length >= 3 && Math.abs(median(body) - note.pitch) > 0.6 ? Math.round(median(body)) : note.pitch;
  const ringing = before && note.onset - before.offset < 0.03 ? before.pitch : undefined;
  const onset = note.isSlurred ? note.onset : findAttack(samples, note.onset, ONSET_REACH, ringing);
  return [{ onset, offset: note.offset, pitch, curve: curveOf(readings, pitch) }];
}

export function* transcribeWithHindsight(samples: Float32Array, brief: Brief): Work<HeardNote[]> {
  const estimator = new HybridEstimator();
  const { verdict } = estimator.judge;
  const hopCount = Math.ceil(samples.length / HOP);
  const votes: Votes = { favourites: new Uint8Array(hopCount), chances: new Uint8Array(hopCount) };
  const recordVote = (hop: number): void => {
    if (hop >= hopCount) return;
    votes.favourites[hop] = verdict.favourite;
    votes.chances[hop] = 255 * (verdict.begun[verdict.favourite] + verdict.held[verdict.favourite]);
  };
  const proposals = yield* stage(
    propose(samples, estimator, { ...brief.settings, confidence: CONFIDENCE }, recordVote),
    0,
    0.93,
  );
  const elected = gather(proposals)
    .map((note) => ({ ...note, pitch: electPitch(note, votes) }))
    .map((note, i, all) => checkMove(samples, note, all[i - 1], brief.settings.referencePitch));
  const notes = joinNotes(samples, elected).filter(({ onset, offset }) => offset - onset > SHORTEST);
  return (yield* stage(
    mapWork(notes, (_, i) => finish(samples, notes, i, brief)),
    0.93,
    1,
  )).flat();
}
