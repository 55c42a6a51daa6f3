// The loops of ../loops.ts in AssemblyScript, for WebAssembly SIMD. Addresses arrive in words and are used in bytes.
import {
  A1, A2, B0, B1, B2, CURVATURE, DENORMAL_GUARD, DISSIMILARITY, ENERGIES, ENERGY_FLOOR, ENERGY_GROWTH, FEATURE_WORDS,
  HEADER_WORDS, HOP, INPUT_STEPS, LAG_WORDS, LAGS_PER_PITCH, LANES, OUTPUT_FLOOR, OUTPUT_SCALE, SECTION_WORDS, SLOPE,
  SUBSAMPLING, TYPICAL_DISSIMILARITY, WINDOWS, Z1, Z2,
} from '../constants';

const WORD: usize = 4;
const VECTOR: usize = WORD * LANES;
const LAG_BYTES: usize = WORD * LAG_WORDS;

@inline
function bytes(words: i32): usize {
  return (words as usize) << 2;
}

@inline
function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** At this magnitude a float's last bit is one input step, so adding it rounds an input into the low mantissa bits. */
const ROUNDER: f32 = ((3 << 22) / INPUT_STEPS) as f32;

@inline
function quantise(at: usize): v128 {
  return i32x4.sub(f32x4.add(v128.load(at), f32x4.splat(ROUNDER)), f32x4.splat(ROUNDER));
}

/** Rounds the tapped inputs of two rows to 16 bits: a vector for each tap, with the first row in its lower half. */
@inline
function pack(row: usize, next: usize, taps: usize, packed: usize, end: usize): void {
  do {
    const input = row + bytes(load<i32>(taps));
    v128.store(packed, i16x8.narrow_i32x4_s(quantise(input), quantise(input + next)));
    taps += 4;
    packed += VECTOR;
  } while (packed < end);
}

@inline
function addPairs(sum: v128, inputs: v128, weights: v128): v128 {
  return i32x4.add(sum, i32x4.dot_i16x8_s(inputs, weights));
}

@inline
function finish(a: v128, b: v128, layer: usize, bias: usize, target: usize, next: usize): void {
  const scale = v128.load32_splat(layer, WORD * OUTPUT_SCALE);
  const floor = v128.load32_splat(layer, WORD * OUTPUT_FLOOR);
  v128.store(target, f32x4.pmax(addProduct(v128.load(bias), scale, f32x4.convert_i32x4_s(a)), floor));
  v128.store(target + next, f32x4.pmax(addProduct(v128.load(bias), scale, f32x4.convert_i32x4_s(b)), floor));
}

/** Two rows by sixteen columns: eight sums, which is as many as fit in the registers beside their operands. */
function denseWide(layer: usize, packed: usize, end: usize, weights: usize, step: usize, bias: usize, target: usize, next: usize): void {
  let a0 = i32x4.splat(0), a1 = a0, a2 = a0, a3 = a0;
  let b0 = a0, b1 = a0, b2 = a0, b3 = a0;
  do {
    let a = v128.load32_splat(packed, 0);
    let b = v128.load32_splat(packed, 8);
    let weight = v128.load(weights, 0);
    a0 = addPairs(a0, a, weight);
    b0 = addPairs(b0, b, weight);
    weight = v128.load(weights, 32);
    a1 = addPairs(a1, a, weight);
    b1 = addPairs(b1, b, weight);
    weight = v128.load(weights, 64);
    a2 = addPairs(a2, a, weight);
    b2 = addPairs(b2, b, weight);
    weight = v128.load(weights, 96);
    a3 = addPairs(a3, a, weight);
    b3 = addPairs(b3, b, weight);
    a = v128.load32_splat(packed, 4);
    b = v128.load32_splat(packed, 12);
    weight = v128.load(weights, 16);
    a0 = addPairs(a0, a, weight);
    b0 = addPairs(b0, b, weight);
    weight = v128.load(weights, 48);
    a1 = addPairs(a1, a, weight);
    b1 = addPairs(b1, b, weight);
    weight = v128.load(weights, 80);
    a2 = addPairs(a2, a, weight);
    b2 = addPairs(b2, b, weight);
    weight = v128.load(weights, 112);
    a3 = addPairs(a3, a, weight);
    b3 = addPairs(b3, b, weight);
    weights += step;
    packed += VECTOR;
  } while (packed < end);
  finish(a0, b0, layer, bias, target, next);
  finish(a1, b1, layer, bias + VECTOR, target + VECTOR, next);
  finish(a2, b2, layer, bias + 2 * VECTOR, target + 2 * VECTOR, next);
  finish(a3, b3, layer, bias + 3 * VECTOR, target + 3 * VECTOR, next);
}

/** Two rows by four columns. */
function denseNarrow(layer: usize, packed: usize, end: usize, weights: usize, step: usize, bias: usize, target: usize, next: usize): void {
  let a = i32x4.splat(0), b = a;
  do {
    const first = v128.load(weights, 0);
    const second = v128.load(weights, 16);
    a = addPairs(addPairs(a, v128.load32_splat(packed, 0), first), v128.load32_splat(packed, 4), second);
    b = addPairs(addPairs(b, v128.load32_splat(packed, 8), first), v128.load32_splat(packed, 12), second);
    weights += step;
    packed += VECTOR;
  } while (packed < end);
  finish(a, b, layer, bias, target, next);
}

export function dense(rows: i32, stride: i32, layer: i32, tapCount: i32, bias: i32, target: i32, width: i32): void {
  const next = rows > 1 ? bytes(stride) : 0;
  const packed = bytes(layer + HEADER_WORDS);
  const end = packed + (tapCount as usize) * VECTOR;
  const weights = end;
  const taps = weights + bytes(2 * tapCount * width);
  const isWide = width % 16 == 0;
  for (let index = 0; index < rows; index += 2) {
    const row = bytes(index * stride);
    pack(row, next, taps, packed, end);
    for (let column = 0; column < width; column += isWide ? 16 : 4) {
      const from = weights + bytes(2 * column);
      const to = row + bytes(target + column);
      if (isWide) denseWide(bytes(layer), packed, end, from, bytes(2 * width), bytes(bias + column), to, next);
      else denseNarrow(bytes(layer), packed, end, from, bytes(2 * width), bytes(bias + column), to, next);
    }
  }
}

/** Adds `input` × `passed` to a vector of the weights' gradient, and returns `sum` + the weights × `passed`. */
@inline
function backward(sum: v128, input: v128, passed: v128, weights: usize, gradient: usize): v128 {
  v128.store(gradient, addProduct(v128.load(gradient), input, passed));
  return addProduct(sum, v128.load(weights), passed);
}

/** The first and third lanes of two vectors, added to their second and fourth. */
@inline
function addNeighbours(a: v128, b: v128): v128 {
  return f32x4.add(f32x4.shuffle(a, b, 0, 2, 4, 6), f32x4.shuffle(a, b, 1, 3, 5, 7));
}

export function denseBackward(inputs: i32, weights: i32, outputs: i32, width: i32, inputGradient: i32, weightGradient: i32): void {
  const x0 = v128.load32_splat(bytes(inputs), 0), x1 = v128.load32_splat(bytes(inputs), 4);
  const x2 = v128.load32_splat(bytes(inputs), 8), x3 = v128.load32_splat(bytes(inputs), 12);
  const row = bytes(width);
  let a = f32x4.splat(0), b = a, c = a, d = a;
  for (let column: usize = 0; column < row; column += VECTOR) {
    const passed = v128.load(bytes(outputs) + column);
    const from = bytes(weights) + column, to = bytes(weightGradient) + column;
    a = backward(a, x0, passed, from, to);
    b = backward(b, x1, passed, from + row, to + row);
    c = backward(c, x2, passed, from + 2 * row, to + 2 * row);
    d = backward(d, x3, passed, from + 3 * row, to + 3 * row);
  }
  v128.store(bytes(inputGradient), f32x4.add(v128.load(bytes(inputGradient)), addNeighbours(addNeighbours(a, b), addNeighbours(c, d))));
}

export function copyRows(rows: i32, source: i32, sourceStride: i32, target: i32, stride: i32, width: i32): void {
  for (let column = 0; column < width; column += 4) {
    let from = bytes(source + column), to = bytes(target + column);
    for (let row = 0; row < rows; row++, from += bytes(sourceStride), to += bytes(stride)) v128.store(to, v128.load(from));
  }
}

export function maxPool(rows: i32, stride: i32, source: i32, target: i32, width: i32): void {
  for (let column = 0; column < width; column += 4) {
    let largest = v128.load(bytes(source + column));
    for (let row = 1; row < rows; row++) largest = f32x4.pmax(largest, v128.load(bytes(source + row * stride + column)));
    v128.store(bytes(target + column), largest);
  }
}

@inline
function squash(x: v128): v128 {
  return f32x4.div(x, f32x4.sqrt(addProduct(f32x4.splat(1), x, x)));
}

export function gatedUpdate(rows: i32, stride: i32, source: i32, target: i32, width: i32): void {
  const half = f32x4.splat(0.5);
  for (let row = 0; row < rows; row++) {
    for (let at = row * stride; at < row * stride + width; at += 4) {
      const gate = addProduct(half, half, squash(v128.load(bytes(source + at))));
      const candidate = squash(v128.load(bytes(source + width + at)));
      const state = v128.load(bytes(target + at));
      v128.store(bytes(target + at), addProduct(state, gate, f32x4.sub(candidate, state)));
    }
  }
}

export function filter(hop: i32, sections: i32, count: i32): void {
  const guard = f32x4.splat(DENORMAL_GUARD as f32);
  for (let section = bytes(sections); count > 0; count--, section += WORD * SECTION_WORDS) {
    let z1 = v128.load(section, WORD * Z1);
    let z2 = v128.load(section, WORD * Z2);
    for (let at = bytes(hop); at < bytes(hop) + VECTOR * HOP; at += VECTOR) {
      const x = v128.load(at);
      const y = addProduct(z1, v128.load(section, WORD * B0), x);
      z1 = f32x4.sub(addProduct(z2, v128.load(section, WORD * B1), x), f32x4.mul(v128.load(section, WORD * A1), y));
      z2 = f32x4.sub(addProduct(guard, v128.load(section, WORD * B2), x), f32x4.mul(v128.load(section, WORD * A2), y));
      v128.store(at, y);
    }
    v128.store(section, z1, WORD * Z1);
    v128.store(section, z2, WORD * Z2);
  }
}

/** Adds `sum` to the running sum of each window. */
@inline
function accumulate(sums: usize, decays: usize, sum: v128): void {
  const amount = f32x4.add(sum, f32x4.splat(ENERGY_FLOOR as f32));
  v128.store(sums, addProduct(amount, v128.load(sums, 0), v128.load32_splat(decays, 0)), 0);
  v128.store(sums, addProduct(amount, v128.load(sums, 16), v128.load32_splat(decays, 4)), 16);
  v128.store(sums, addProduct(amount, v128.load(sums, 32), v128.load32_splat(decays, 8)), 32);
}

@inline
function dissimilarity(sums: usize, energy: v128): v128 {
  const cosine = f32x4.div(v128.load(sums), f32x4.sqrt(f32x4.mul(energy, v128.load(sums + WORD * ENERGIES))));
  return f32x4.sqrt(f32x4.pmax(f32x4.sub(f32x4.splat(1), cosine), f32x4.splat(0)));
}

/** The distance between correlated samples, and the place of the first of them in a hop. */
const STEP: usize = VECTOR * SUBSAMPLING;
const FIRST: usize = STEP - VECTOR;

/** The signal `fraction` of a sample before `near`, by linear interpolation. */
@inline
function delayed(earlier: v128, near: v128, fraction: v128): v128 {
  return addProduct(near, fraction, f32x4.sub(earlier, near));
}

/** Unrolled four samples at a time, so that the processor has independent sums to work on. */
@inline
function correlateLag(hop: usize, lag: f32, sums: usize, decays: usize): void {
  if (HOP != 8 * SUBSAMPLING || WINDOWS != 3) ERROR('correlateLag is unrolled for eight samples and three windows');
  const whole = lag as i32;
  const fraction = f32x4.splat(lag - (whole as f32));
  const then = hop - (whole as usize) * VECTOR;
  let a = delayed(v128.load(then, FIRST - VECTOR), v128.load(then, FIRST), fraction);
  let b = delayed(v128.load(then, FIRST + STEP - VECTOR), v128.load(then, FIRST + STEP), fraction);
  let c = delayed(v128.load(then, FIRST + 2 * STEP - VECTOR), v128.load(then, FIRST + 2 * STEP), fraction);
  let d = delayed(v128.load(then, FIRST + 3 * STEP - VECTOR), v128.load(then, FIRST + 3 * STEP), fraction);
  const product = f32x4.add(
    dot(a, v128.load(hop, FIRST), b, v128.load(hop, FIRST + STEP)),
    dot(c, v128.load(hop, FIRST + 2 * STEP), d, v128.load(hop, FIRST + 3 * STEP)),
  );
  const energy = f32x4.add(dot(a, a, b, b), dot(c, c, d, d));
  a = delayed(v128.load(then, FIRST + 4 * STEP - VECTOR), v128.load(then, FIRST + 4 * STEP), fraction);
  b = delayed(v128.load(then, FIRST + 5 * STEP - VECTOR), v128.load(then, FIRST + 5 * STEP), fraction);
  c = delayed(v128.load(then, FIRST + 6 * STEP - VECTOR), v128.load(then, FIRST + 6 * STEP), fraction);
  d = delayed(v128.load(then, FIRST + 7 * STEP - VECTOR), v128.load(then, FIRST + 7 * STEP), fraction);
  const laterProduct = f32x4.add(
    dot(a, v128.load(hop, FIRST + 4 * STEP), b, v128.load(hop, FIRST + 5 * STEP)),
    dot(c, v128.load(hop, FIRST + 6 * STEP), d, v128.load(hop, FIRST + 7 * STEP)),
  );
  const laterEnergy = f32x4.add(dot(a, a, b, b), dot(c, c, d, d));
  accumulate(sums, decays, f32x4.add(product, laterProduct));
  accumulate(sums + WORD * ENERGIES, decays, f32x4.add(energy, laterEnergy));
}

@inline
function dot(a: v128, b: v128, c: v128, d: v128): v128 {
  return addProduct(f32x4.mul(a, b), c, d);
}

export function correlate(hop: i32, lags: i32, pitches: i32, decays: i32, sums: i32): void {
  for (let lag = 0; lag <= LAGS_PER_PITCH * pitches; lag++) {
    correlateLag(bytes(hop), load<f32>(bytes(lags + lag)), bytes(sums) + (lag as usize) * LAG_BYTES, bytes(decays));
  }
}

export function writeFeatures(sums: i32, pitches: i32, target: i32, stride: i32): void {
  const lagSums = bytes(sums) + LAG_BYTES;
  const two = f32x4.splat(2);
  for (let pitch = 0; pitch < pitches; pitch++) {
    for (let window: usize = 0; window < (WINDOWS as usize); window++) {
      const energy = v128.load(bytes(sums) + window * VECTOR);
      const at = lagSums + (pitch as usize) * LAGS_PER_PITCH * LAG_BYTES + window * VECTOR;
      const flat = dissimilarity(at, energy);
      const centre = dissimilarity(at + LAG_BYTES, energy);
      const sharp = dissimilarity(at + 2 * LAG_BYTES, energy);
      const before = v128.load(at + LAG_BYTES + WORD * ENERGIES);
      const to = bytes(target + pitch * stride) + window * WORD * FEATURE_WORDS;
      v128.store(to, f32x4.mul(two, f32x4.sub(centre, f32x4.splat(TYPICAL_DISSIMILARITY as f32))), WORD * DISSIMILARITY);
      v128.store(to, f32x4.mul(two, f32x4.sub(flat, sharp)), WORD * SLOPE);
      v128.store(to, f32x4.mul(two, f32x4.sub(f32x4.add(flat, sharp), f32x4.mul(two, centre))), WORD * CURVATURE);
      v128.store(to, f32x4.div(f32x4.sub(energy, before), f32x4.add(energy, before)), WORD * ENERGY_GROWTH);
    }
  }
}
