// From the bank's chances, frame by frame and key by key, to notes.
import type { Pitch } from '../../../music/units';
import { firstIndexWhere } from '../../../util/arrays';
import { mean } from '../../../util/statistics';
import type { HeardNote } from '../method';
import { pickPeaks } from '../peaks';
import { FRAME_SECONDS } from './shape';

/** One key's chances in each frame, in 255ths. */
export interface KeyChances {
  readonly pitch: Pitch;
  readonly onset: Uint8Array;
  readonly sounding: Uint8Array;
}

interface Strike {
  readonly key: KeyChances;
  readonly frame: number;
  /** From 0 to 1. */
  readonly belief: number;
}

/** One key is not struck twice within so many frames, nor in a single line any two keys. */
const REPETITION = 5;
const RIVALRY = 5;
/** A strike is believed by the height of its onset's peak and, less, by how surely the key then sounds. */
const BODY = 10;
const BODY_SHARE = 0.3;
/** Training counts a missed onset double, so two thirds is even odds. In a line, rivalry removes ghosts too. */
const BELIEVED = { inChord: 0.66, inLine: 0.56 };
const FAINTEST_PEAK = 40;
/** A note ends when its key has been under this chance of sounding for so many frames. */
const SILENT = 100;
const LONGEST_DROPOUT = 4;
const SHORTEST = 5;

function strikesOf(key: KeyChances, least: number): Strike[] {
  const { onset, sounding } = key;
  return pickPeaks(onset, REPETITION, () => FAINTEST_PEAK)
    .map((frame) => {
      const body = mean(sounding.subarray(frame + 1, frame + BODY)) || 0;
      return { key, frame, belief: ((1 - BODY_SHARE) * onset[frame] + BODY_SHARE * body) / 255 };
    })
    .filter(({ belief }) => belief > least);
}

/** The centre of the onset's peak, which lies between frames. */
function centreOf({ key, frame }: Strike): number {
  let [moment, weight] = [0, 0];
  for (let i = Math.max(0, frame - 3); i <= Math.min(key.onset.length - 1, frame + 3); i++) {
    moment += i * key.onset[i] ** 2;
    weight += key.onset[i] ** 2;
  }
  return moment / weight;
}

function noteOf(strike: Strike, next: Strike | undefined): HeardNote {
  const { sounding, pitch } = strike.key;
  const limit = next ? centreOf(next) : sounding.length;
  let end = strike.frame + SHORTEST;
  for (let frame = end; frame < limit && frame <= end + LONGEST_DROPOUT; frame++)
    if (sounding[frame] > SILENT) end = frame + 1;
  return { pitch, onset: centreOf(strike) * FRAME_SECONDS, offset: Math.min(end, limit) * FRAME_SECONDS };
}

export function decodeChords(keys: readonly KeyChances[]): HeardNote[] {
  return keys.flatMap((key) =>
    strikesOf(key, BELIEVED.inChord).map((strike, i, strikes) => noteOf(strike, strikes.at(i + 1))),
  );
}

export function decodeLine(keys: readonly KeyChances[]): HeardNote[] {
  const strikes = keys.flatMap((key) => strikesOf(key, BELIEVED.inLine)).sort((a, b) => a.frame - b.frame);
  const indexOf = (frame: number): number => firstIndexWhere(strikes, (strike) => strike.frame >= frame);
  const winners = strikes.filter((strike) => {
    const rivals = strikes.slice(indexOf(strike.frame - RIVALRY), indexOf(strike.frame + RIVALRY + 1));
    return rivals.reduce((best, rival) => (rival.belief > best.belief ? rival : best)) === strike;
  });
  return winners.map((strike, i) => noteOf(strike, winners.at(i + 1)));
}
