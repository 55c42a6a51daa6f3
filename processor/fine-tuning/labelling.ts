// The notes of a take that are sure enough to learn from: those that the user has checked, or else found with look-ahead.
import { INSTRUMENTS } from '../../music/instrument';
import { CURVE_STEP, inOrder, type Note } from '../../music/note';
import { PARAMETERS, type Settings } from '../../music/parameters';
import type { Hertz, Seconds, Semitones } from '../../music/units';
import { indexOfLargest, range } from '../../util/arrays';
import { runningSums } from '../../util/integers';
import { stage, type Work } from '../../util/work';
import { ANALYSIS_RATE, samplesIn } from '../dsp/analysis-rate';
import { peaksOf } from '../dsp/peaks';
import { HybridEstimator } from '../live/hybrid/hybrid';
import type { SureNote } from '../loss-and-targets/sure-notes';
import { isTrackable } from '../networks/live/shape';
import { findAttack } from '../take/attack';
import { type LiveNote, runLive } from '../take/live-methods';
import { transcribeWithLookAhead } from '../take/look-ahead/look-ahead';
import type { DetectedNote } from '../take/method';
import { clearReadings, readPitch } from '../take/pitch-curve';
import { withoutStraySounds } from '../take/stray-sounds';
import type { Take } from '../take/take';
import type { LabelledSound } from './labelled-sound';

/** Of a longer take, only the busiest part of this length is used. */
const LONGEST: Seconds = 45;
const LEVEL_STEP: Seconds = 0.05;
const SHORTEST_NOTE: Seconds = 0.075;
/** After its attack, a sure note stays this near its pitch, and is periodic for most of its length. */
const ATTACK: Seconds = 0.04;
const ATTACK_REACH: Seconds = 0.012;
const STEADY: Semitones = 0.5;
const CLEAR_SHARE = 0.6;
/** A note is cut this long before an onset that the network only suspects. */
const DOUBT_MARGIN: Seconds = 0.015;
/** Corrections leave this share of a take's notes as they were found. */
const UNCHANGED_SHARE = 0.7;

function busiestStart(samples: Float32Array): Seconds {
  const peaks = [...peaksOf(samples, samplesIn(LEVEL_STEP))];
  const rises = runningSums(peaks.map((peak, i) => Math.max(0, peak - (peaks[i - 1] ?? 0))));
  const steps = Math.round(LONGEST / LEVEL_STEP);
  if (rises.length <= steps) return 0;
  const first = indexOfLargest(range(steps, rises.length - 1).map((end) => rises[end] - rises[end - steps]));
  return first * LEVEL_STEP;
}

function isPlucked({ technique, slideIn, dead, doubtful }: DetectedNote): boolean {
  return !technique && !slideIn && !dead && !doubtful;
}

/** Checked notes are true however hard they are to hear, and no other begins between them. */
function checkedParts(notes: readonly DetectedNote[], from: Seconds, duration: Seconds): SureNote[] {
  return notes.flatMap((note, i) => {
    const [onset, next] = [note.onset - from, Math.min(duration, (notes.at(i + 1)?.onset ?? Infinity) - from)];
    const isSteady = !note.bend && !note.slideOff && notes.at(i + 1)?.technique !== 'slide';
    const offset = Math.min(note.offset - from, next, isSteady ? Infinity : onset + SHORTEST_NOTE);
    const isUsed = isPlucked(note) && isTrackable(note.pitch) && onset >= 0 && offset >= onset + SHORTEST_NOTE;
    return isUsed ? [{ onset, offset, pitch: note.pitch, noOnsetUntil: next - DOUBT_MARGIN }] : [];
  });
}

/** A take may also be edited into another line than was played, which would teach the tracker wrong notes. */
function isCorrectionOf(found: readonly DetectedNote[], checked: readonly SureNote[]): boolean {
  const isFound = ({ onset, pitch }: SureNote): boolean =>
    found.some((note) => note.pitch === pitch && Math.abs(note.onset - onset) < ATTACK);
  return checked.filter(isFound).length > UNCHANGED_SHARE * checked.length;
}

/** The note up to where its pitch leaves it or another may begin, if enough of it is left. */
function surePart(
  samples: Float32Array,
  note: DetectedNote,
  suspected: readonly LiveNote[],
  reference: Hertz,
): SureNote[] {
  const { pitch } = note;
  const own = suspected.findLast((other) => other.onset < note.onset + SHORTEST_NOTE);
  // The look-ahead network may pass over a pick's scrape, and a label that is late teaches the tracker to wait.
  const isSooner = own?.pitch === pitch && own.onset < note.onset && own.onset > note.onset - ATTACK;
  const onset = isSooner ? Math.min(note.onset, findAttack(samples, own.onset, ATTACK_REACH)) : note.onset;
  // A slur is named late on purpose, in case it is a slide.
  if (own?.kind === 'slurred' && own.onset > onset - ATTACK) return [];
  if (!isPlucked(note)) return [];
  const doubt = suspected.find((other) => other.onset > onset + SHORTEST_NOTE)?.onset ?? Infinity;
  const end = Math.min(note.offset, doubt - DOUBT_MARGIN);
  const readings = readPitch(samples, { onset, offset: end, pitch }, reference);
  const clear = new Set(clearReadings(readings));
  const leaves = readings.findIndex(
    (reading, i) => i * CURVE_STEP > ATTACK && clear.has(reading) && Math.abs(reading.pitch - pitch) > STEADY,
  );
  const offset = leaves < 0 ? end : onset + (leaves - 1) * CURVE_STEP;
  const isSure = offset - onset >= SHORTEST_NOTE && clear.size > CLEAR_SHARE * readings.length;
  return isSure ? [{ onset, offset, pitch, noOnsetUntil: doubt - DOUBT_MARGIN }] : [];
}

/** `checked` are all the notes of the take, if they are known. */
export function* labelSound(
  { samples: whole, gain }: Take,
  settings: Settings,
  checked: readonly Note[] = [],
): Work<LabelledSound> {
  const from = busiestStart(whole);
  const part = whole.subarray(samplesIn(from), samplesIn(from + LONGEST));
  // At its own level, hum is not taken for a note.
  const samples = part.map((sample) => sample / gain);
  const estimator = new HybridEstimator();
  const eager = { ...settings, confidence: PARAMETERS.confidence.min };
  const suspected = yield* stage(runLive(samples, estimator, eager), 0, 0.5);
  // The notes are named as the tracker would name them, even on a bass that is tuned between two semitones.
  const referencePitch = settings.referencePitch * 2 ** (estimator.tuning / 12);
  const options = { instrument: INSTRUMENTS.bass, isPolyphonic: false, settings: { ...settings, referencePitch } };
  const notes = yield* stage(transcribeWithLookAhead(part, options), 0.5, 1);
  const given = checkedParts(inOrder(checked), from, part.length / ANALYSIS_RATE);
  if (isCorrectionOf(notes, given)) return { sound: samples, notes: given };
  const { kept } = withoutStraySounds(notes, part, true);
  return {
    sound: samples,
    notes: kept.flatMap((note) => surePart(samples, note, suspected, referencePitch)),
  };
}
