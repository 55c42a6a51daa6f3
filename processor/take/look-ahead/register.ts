// A bass line keeps to a few pitches. Where the network wavers between two, the one that the take uses is the likelier.
import { BASS_REGISTER } from '../../../music/instrument';
import type { Pitch, Probability, Semitones } from '../../../music/units';
import { range } from '../../../util/arrays';
import { median, sum } from '../../../util/statistics';
import type { Posteriors } from '../../networks/look-ahead/posteriors';
import type { DecodingPass } from './decoding';

const PITCHES = range(0, 127);
/** A frame counts toward the register only if its pitch is this probable. */
const SURE: Probability = 0.9;
/** Half of each count is spread over the neighbouring pitches, by a Gaussian of this deviation. */
const SPREAD: Semitones = 4;
/** The share of a pitch that is far from any that is played. */
const RAREST = 0.003;

/** A bass's fills reach this far above the median of its line. */
const FILLS: Semitones = 19;

/** Where the bass rests, the network may follow the lowest of the band's notes, which lie far above a bass line. */
export const dropAccompaniment: DecodingPass = ({ notes }) => {
  const low = notes.map(({ pitch }) => pitch).filter((pitch) => pitch <= BASS_REGISTER);
  const highest = 2 * low.length < notes.length ? BASS_REGISTER : Math.max(BASS_REGISTER, median(low) + FILLS);
  return { notes: notes.filter(({ pitch }) => pitch <= highest) };
};

/** For each pitch, its share of the take. */
function sharesOf({ contenders: [{ pitches, probabilities }] }: Posteriors): number[] {
  const counts = PITCHES.map(() => 0);
  pitches.forEach((pitch, frame) => (counts[pitch] += Number(probabilities[frame] > SURE)));
  const total = Math.max(1, sum(counts));
  const bell = (distance: Semitones): number =>
    Math.exp(-((distance / SPREAD) ** 2) / 2) / (SPREAD * Math.sqrt(2 * Math.PI));
  const near = (pitch: Pitch): number => sum(counts.map((count, other) => count * bell(other - pitch)));
  return counts.map((count, pitch) => (count + near(pitch)) / (2 * total) + RAREST);
}

/** Shares out the probability of each frame's two likeliest pitches by how much the take uses each. */
export const favourRegister: DecodingPass = ({ posteriors }) => {
  // The network knows something of the register already, so the shares count by their square roots.
  const shares = sharesOf(posteriors).map(Math.sqrt);
  const [first, second] = posteriors.contenders;
  const probabilityOf = (pitch: Pitch, frame: number): Probability => {
    const [a, b] = [first.probabilities[frame], second.probabilities[frame]];
    const weighted = a * shares[first.pitches[frame]] + b * shares[second.pitches[frame]];
    return (posteriors.of(pitch, frame) * shares[pitch] * (a + b)) / weighted;
  };
  return { probabilityOf };
};
