import { expect, it } from 'vitest';
import { hopsIn } from '../../../processor/dsp/analysis-rate';
import { PitchHistory } from '../../../processor/networks/live/pitch-history';
import { Probabilities } from '../../../processor/networks/live/probabilities';
import { LOWEST_PITCH, PITCH_COUNT } from '../../../processor/networks/live/shape';
import { range } from '../../../util/arrays';

const STRIDE = 4;
const [LATEST, SHARE, SUCCESSOR] = [0, 1, 3];

/** The pitches for which an input is above `least`. */
function marked(history, input, least = 0) {
  const floats = new Float32Array((PITCH_COUNT + 1) * STRIDE);
  history.write(floats, 0, STRIDE, PITCH_COUNT * STRIDE);
  return range(0, PITCH_COUNT - 1)
    .filter((row) => floats[row * STRIDE + input] > least)
    .map((row) => LOWEST_PITCH + row);
}

it('expects a riff to go on as it did before', () => {
  const history = new PitchHistory();
  for (const pitch of [33, 36, 33, 40, 33, 36, 33, 40, 33, 36, 33]) history.add(pitch);
  expect(marked(history, LATEST)).toEqual([33]);
  expect(marked(history, SHARE)).toEqual([33, 36, 40]);
  expect(marked(history, SUCCESSOR, 1)).toEqual([40]);
});

it('remembers a note once, and not the wrong guess before it', () => {
  const history = new PitchHistory();
  const addedBy = (pitch, seconds) => {
    const probabilities = Object.assign(new Probabilities(), { likeliest: pitch });
    probabilities.onset[pitch] = 0.99;
    return range(1, hopsIn(seconds)).filter(() => history.follow(probabilities) === pitch).length;
  };
  expect([addedBy(34, 0.015), addedBy(33, 0.2)]).toEqual([0, 1]);
  expect(marked(history, SHARE)).toEqual([33]);
});
