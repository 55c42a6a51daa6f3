import { expect, it } from 'vitest';
import { labelSureNotes } from '../../../processor/loss-and-targets/sure-notes';
import { outputOf, SHARED_OUTPUTS, targetAt } from '../../../processor/loss-and-targets/targets';
import { HELD, ONSET } from '../../../processor/networks/live/shape';

const [onset, held] = [ONSET, HELD].map((output) => (pitch) => outputOf(pitch, output));
const silence = SHARED_OUTPUTS;
const at = (labels, time) =>
  targetAt(
    labels,
    labels.findLastIndex((label) => label.onset <= time),
    time,
  );

const slide = [
  { kind: 'plucked', onset: 0.1, offset: 0.4, pitch: 33 },
  { kind: 'passing', onset: 0.4, offset: 0.45, pitch: 34, glide: 0.005 },
  { kind: 'slurred', onset: 0.45, offset: 0.8, pitch: 35, glide: 0.005 },
  { kind: 'dead', onset: 1, offset: 1.1, pitch: 40 },
];

it.each([
  ['silence before the first note', 0.05, [silence]],
  ['an onset once a period has passed', 0.125, [onset(33)]],
  ['a held note later on', 0.3, [held(33)]],
  ['no onset for a fret that a slide passes', 0.44, [held(34)]],
  ['an onset where the slide lands, for longer than after a pluck', 0.53, [onset(35)]],
  ['silence in a dead note', 1.04, [silence]],
])('teaches %s', (_, time, right) => expect(at(slide, time).right).toEqual(right));

it('teaches that a dead note was played, and only then', () =>
  expect([0.3, 1.01, 1.04, 1.2].map((time) => at(slide, time).isDead)).toEqual([false, undefined, true, false]));

it('teaches nothing in a long gap between sure notes, and no new note in a short one', () => {
  const notes = [
    { onset: 0.1, offset: 0.3, pitch: 33 },
    { onset: 0.35, offset: 0.5, pitch: 35 },
    { onset: 1, offset: 1.2, pitch: 38 },
  ];
  const labels = labelSureNotes(notes, 1.25, 0.008);
  expect([0.05, 0.7].map((time) => at(labels, time))).toEqual([undefined, undefined]);
  const onsetsAt = (time) => at(labels, time).right.filter((output) => output < silence && output % 4 === ONSET);
  expect(onsetsAt(0.32)).toEqual([]);
  // The attack may be a little earlier than its label.
  expect(onsetsAt(0.345)).toEqual([onset(35)]);
});
