// The look-ahead network as a method of transcription: for a bass alone, or with other weights for a bass in a song.
import type { Pitch, Seconds } from '../../../music/units';
import { firstIndexWhere } from '../../../util/arrays';
import { mapWork, stage, type Work } from '../../../util/work';
import { runLookAhead } from '../../networks/look-ahead/inference';
import { MIX_PLAN, SOLO_PLAN } from '../../networks/look-ahead/shape';
import SOLO_WEIGHTS from '../../networks/look-ahead/solo.weights.json';
import { findAttack } from '../attack';
import { chordVelocities } from '../chord-velocity';
import type { DetectedNote, Method, MethodOptions } from '../method';
import { joinBends, withCurve } from './bends';
import { decodeDeadNotes, type DecodedNote, decodeNotes } from './decoder';
import { joinFalseRepeats } from './false-repeats';
import { withoutHarmonics } from './harmonics';
import { underTheBand } from './register';

/** The share of the work that the network takes. */
const NETWORK_SHARE = 0.95;
/** A band hides repeated notes, so in a song this is added to the log-odds of every onset. */
const MIX_ONSET_BIAS = 0.7;
/** How far from the attack the network may place an onset. */
const ATTACK_REACH: Seconds = 0.01;
const DEAD_NOTE_LENGTH: Seconds = 0.08;
const OPEN_A: Pitch = 33;

function onItsAttack(samples: Float32Array, note: DecodedNote, before: DecodedNote | undefined): DecodedNote {
  return note.technique ? note : { ...note, onset: findAttack(samples, note.onset, ATTACK_REACH, before) };
}

/** A dead note has no pitch, and is written at that of the next note, where the hand already lies. */
function deadNoteAt(onset: Seconds, notes: readonly DetectedNote[]): DetectedNote {
  const neighbour = notes.at(firstIndexWhere(notes, (note) => note.onset > onset)) ?? notes.at(-1);
  return { onset, offset: onset + DEAD_NOTE_LENGTH, pitch: neighbour?.pitch ?? OPEN_A, dead: true };
}

export function* transcribeWithLookAhead(
  samples: Float32Array,
  { settings: { referencePitch } }: MethodOptions,
): Work<DetectedNote[]> {
  const posteriors = yield* stage(runLookAhead(samples, referencePitch, SOLO_PLAN, SOLO_WEIGHTS), 0, NETWORK_SHARE);
  const played = withoutHarmonics(samples, decodeNotes(posteriors));
  const decoded = joinBends(samples, joinFalseRepeats(samples, played, referencePitch), referencePitch);
  const refining = mapWork(decoded, (note, i) =>
    withCurve(samples, onItsAttack(samples, note, decoded[i - 1]), referencePitch),
  );
  const notes = yield* stage(refining, NETWORK_SHARE, 1);
  return [...notes, ...decodeDeadNotes(posteriors, notes).map((onset) => deadNoteAt(onset, notes))];
}

/** Under a band the waveform's attacks, periods and peaks are not the bass's, so only the network is believed. */
export async function loadMixMethod(): Promise<Method> {
  const { default: weights } = await import('../../networks/look-ahead/mix.weights.json');
  return function* (samples, { settings }) {
    const posteriors = yield* runLookAhead(samples, settings.referencePitch, MIX_PLAN, weights);
    const velocityOf = chordVelocities(samples, settings);
    const notes = underTheBand(decodeNotes(posteriors, MIX_ONSET_BIAS));
    return notes.map((note) => ({ ...note, velocity: velocityOf(note) }));
  };
}
