// The inner loops against their definitions, in both of their languages.
import { describe, expect, it } from 'vitest';
import { Biquad } from '../../../processor/dsp/biquad';
import { SECTION_WORDS } from '../../../processor/kernel/constants';
import { Heap } from '../../../processor/kernel/heap';
import { storeLayer, storeWeights } from '../../../processor/kernel/layer';
import { range } from '../../../util/arrays';
import { Random } from '../../../util/random';
import { sum } from '../../../util/statistics';
import { noise } from '../../support/signals';

const STRIDE = 96;
const [BIAS, TARGET] = [1000, 32];

describe.each(['fastest', 'typescript'])('with the %s engine', (engine) => {
  function runLayer(inputs, rows, layer) {
    const heap = new Heap(16_384, engine);
    heap.allocate(2000);
    heap.floats.set(inputs);
    heap.floats.fill(0.25, BIAS, BIAS + layer.width);
    const address = storeLayer(heap, layer);
    storeWeights(heap, address, layer, layer.weights, 0);
    heap.loops.dense(rows, STRIDE, address, layer.taps.length, BIAS, TARGET, layer.width);
    return heap.floats;
  }

  it.each([
    { rows: 1, width: 4, relu: false },
    { rows: 4, width: 12, relu: true },
    { rows: 1, width: 32, relu: true },
    { rows: 6, width: 48, relu: false },
  ])('a layer of $rows by $width is its bias plus inputs times weights', ({ rows, width, relu }) => {
    const random = new Random(width);
    const inputs = noise(rows * STRIDE, 20);
    const taps = [24, 0, 8];
    const weights = range(1, 12 * width).map(() => random.integer(-1000, 1000));
    const results = runLayer(inputs, rows, { taps, width, weights, scale: 1024, relu });
    const tapped = taps.flatMap((tap) => range(tap, tap + 3));
    for (const row of range(0, rows - 1)) {
      for (const column of range(0, width - 1)) {
        const exact =
          0.25 + sum(tapped.map((at, i) => (inputs[row * STRIDE + at] * weights[i * width + column]) / 1024));
        expect(results[row * STRIDE + TARGET + column]).toBeCloseTo(relu ? Math.max(0, exact) : exact, 2);
      }
    }
  });

  it('an input beyond the range of 16 bits stops at its end, and keeps its sign', () => {
    const identity = range(0, 15).map((i) => Number(i % 5 === 0));
    const layer = { taps: [0], width: 4, weights: identity, scale: 1, relu: false };
    const results = runLayer([70, -70, 5000, -5000], 1, layer).subarray(TARGET, TARGET + 4);
    expect([...results].map(Math.round)).toEqual([64, -64, 64, -64]);
  });

  it('rows are copied from one stride to another', () => {
    const { floats, loops } = new Heap(16_384, engine);
    floats.set(range(1, 24));
    loops.copyRows(2, 4, 12, 100, 16, 8);
    expect([...floats.subarray(100, 128)]).toEqual([
      ...range(5, 12),
      ...Array(8).fill(0),
      ...range(17, 24),
      0,
      0,
      0,
      0,
    ]);
  });

  it('each band is filtered as by its own biquad, from hop to hop', () => {
    const heap = new Heap(16_384, engine);
    const [hop, section] = [heap.allocate(128), heap.allocate(SECTION_WORDS)];
    const filters = [20, 280, 1200, 4000].map((cutoff) => Biquad.highPass(12_000, cutoff));
    filters.forEach(({ coefficients }, band) =>
      coefficients.forEach((c, i) => (heap.floats[section + 4 * i + band] = c)),
    );
    const signal = noise(320, 1);
    for (let at = 0; at < signal.length; at += 32) {
      for (const i of range(0, 127)) heap.floats[hop + i] = signal[at + (i >> 2)];
      heap.loops.filter(hop, section, 1);
    }
    filters.forEach((filter, band) => {
      const expected = signal.slice();
      filter.process(expected);
      for (const i of range(0, 31)) expect(heap.floats[hop + 4 * i + band]).toBeCloseTo(expected[288 + i], 3);
    });
  });
});
