// A plugin state with an hour's take, to measure what following costs at its worst.
import { SIGN_RATE } from '../../music/fingerprint';
import type { Note } from '../../music/note';
import type { Hertz, Seconds } from '../../music/units';
import { writeState } from '../../plugin/state';
import { concatenate } from '../../processor/dsp/resampler';
import { fingerprintOf } from '../../processor/follow/fingerprint';
import { takeFrom } from '../../processor/take/take';
import { draftOf } from '../../score/draft';
import { arrange } from '../../score/piece';
import { UNPLACED } from '../../score/placement';
import { range } from '../../util/arrays';

const HOUR: Seconds = 3600;
const NOTE_LENGTH: Seconds = 0.25;

/**
 * The take is `sound` again and again, each time slower by 3% of the first, so that it is full of near matches.
 * It holds the sound itself only if `isFollowed`.
 */
export function longTake(sound: Float32Array, rate: Hertz, isFollowed: boolean): unknown {
  const copies: Float32Array[] = [];
  for (let duration = 0; duration < HOUR;) {
    const take = takeFrom([sound], rate / (1 + 0.03 * ((copies.length % 12) + Number(!isFollowed))));
    copies.push(take.samples);
    duration += take.duration;
  }
  const fingerprint = fingerprintOf({ samples: concatenate(copies), gain: 1 });
  const notes = range(1, Math.floor(fingerprint.count / SIGN_RATE / NOTE_LENGTH)).map((i): Note => ({
    onset: i * NOTE_LENGTH,
    offset: (i + 0.8) * NOTE_LENGTH,
    pitch: 28 + (i % 12),
    velocity: 90,
  }));
  const piece = arrange(notes, { bpm: 120, downbeat: 0, swing: 'off' });
  const take = draftOf(piece, { placement: UNPLACED, fingerprint, isTempoSet: true, isKeySet: true });
  return writeState({ settings: {}, takeOptions: {}, take });
}
