import { expect, it } from 'vitest';
import { ErrorHistory } from '../../../processor/networks/live/error-history';
import { Probabilities } from '../../../processor/networks/live/probabilities';
import { range } from '../../../util/arrays';

/** A long line in which each note is first taken for the semitone above, with a probability of `doubt`. */
function historyWith(doubt) {
  const history = new ErrorHistory();
  const guess = (pitch, probability) => {
    const probabilities = Object.assign(new Probabilities(), { likeliest: pitch });
    probabilities.onset[pitch] = probability;
    history.follow(probabilities);
  };
  for (const pitch of range(1, 60).map((i) => 33 + 2 * (i % 5))) {
    guess(pitch + 1, doubt);
    guess(pitch, 0.99);
    history.confirm(pitch);
    // Its onset goes on after it is confirmed, which is no error of the next note's.
    guess(pitch, 0.99);
    guess(pitch, 0);
  }
  return history;
}

it.each([
  ['no errors', 0, 0],
  ['wrong guesses that were never sent', 0.5, 0],
  ['wrong notes', 1, 1],
])('tells of %s', (_, doubt, wrongNote) => {
  expect(historyWith(doubt).wrongGuess).toBeCloseTo(doubt, 2);
  expect(historyWith(doubt).wrongNote).toBeCloseTo(wrongNote, 1);
});
