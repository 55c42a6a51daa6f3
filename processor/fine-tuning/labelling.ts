// Finds with look-ahead the notes of a take that are sure enough to learn from.
import { INSTRUMENTS } from '../../music/instrument';
import { CURVE_STEP } from '../../music/note';
import { PARAMETERS, type Settings } from '../../music/parameters';
import type { Hertz, Seconds, Semitones } from '../../music/units';
import { indexOfLargest, range } from '../../util/arrays';
import { runningSums } from '../../util/integers';
import { stage, type Work } from '../../util/work';
import { samplesIn } from '../dsp/analysis-rate';
import { peaksOf } from '../dsp/peaks';
import { HybridEstimator } from '../live/hybrid/hybrid';
import type { SureNote } from '../loss-and-targets/sure-notes';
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

function busiestPart(samples: Float32Array): Float32Array {
  const peaks = [...peaksOf(samples, samplesIn(LEVEL_STEP))];
  const rises = runningSums(peaks.map((peak, i) => Math.max(0, peak - (peaks[i - 1] ?? 0))));
  const steps = Math.round(LONGEST / LEVEL_STEP);
  if (rises.length <= steps) return samples;
  const first = indexOfLargest(range(steps, rises.length - 1).map((end) => rises[end] - rises[end - steps]));
  return samples.subarray(samplesIn(first * LEVEL_STEP), samplesIn(first * LEVEL_STEP + LONGEST));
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
  if (note.technique ?? (own?.kind === 'slurred' && own.onset > onset - ATTACK)) return [];
  if (note.dead ?? note.doubtful) return [];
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

export function* labelSound({ samples: whole, gain }: Take, settings: Settings): Work<LabelledSound> {
  // At its own level, hum is not taken for a note.
  const part = busiestPart(whole);
  const samples = part.map((sample) => sample / gain);
  const estimator = new HybridEstimator();
  const eager = { ...settings, confidence: PARAMETERS.confidence.min };
  const suspected = yield* stage(runLive(samples, estimator, eager), 0, 0.5);
  // The notes are named as the tracker would name them, even on a bass that is tuned between two semitones.
  const referencePitch = settings.referencePitch * 2 ** (estimator.tuning / 12);
  const options = { instrument: INSTRUMENTS.bass, isPolyphonic: false, settings: { ...settings, referencePitch } };
  const notes = yield* stage(transcribeWithLookAhead(part, options), 0.5, 1);
  const { kept } = withoutStraySounds(notes, part, true);
  return {
    sound: samples,
    notes: kept.flatMap((note) => surePart(samples, note, suspected, referencePitch)),
  };
}
