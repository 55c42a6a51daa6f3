// The loops of ../kernel.ts in AssemblyScript, for WebAssembly SIMD. Addresses arrive in words and are used in bytes.

const VECTOR: usize = 16;
const HOP: usize = 32;
const WINDOWS: usize = 3;
const PER_LAG: usize = 2 * WINDOWS * VECTOR;
const ENERGY_FLOOR: f32 = 1e-12;

@inline
function bytes(words: i32): usize {
  return (words as usize) << 2;
}

@inline
function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** Two rows by sixteen columns: eight sums, which is as many as fit in the registers beside their operands. */
function denseWide(row: usize, next: usize, taps: usize, end: usize, weights: usize, step: usize, bias: usize, target: usize, floor: v128): void {
  let a0 = v128.load(bias, 0);
  let a1 = v128.load(bias, 16);
  let a2 = v128.load(bias, 32);
  let a3 = v128.load(bias, 48);
  let b0 = a0;
  let b1 = a1;
  let b2 = a2;
  let b3 = a3;
  for (let tap = taps; tap < end; tap += 4) {
    let input = row + bytes(load<i32>(tap));
    const last = input + VECTOR;
    do {
      const a = v128.load32_splat(input);
      const b = v128.load32_splat(input + next);
      let weight = v128.load(weights, 0);
      a0 = addProduct(a0, a, weight);
      b0 = addProduct(b0, b, weight);
      weight = v128.load(weights, 16);
      a1 = addProduct(a1, a, weight);
      b1 = addProduct(b1, b, weight);
      weight = v128.load(weights, 32);
      a2 = addProduct(a2, a, weight);
      b2 = addProduct(b2, b, weight);
      weight = v128.load(weights, 48);
      a3 = addProduct(a3, a, weight);
      b3 = addProduct(b3, b, weight);
      weights += step;
      input += 4;
    } while (input < last);
  }
  v128.store(target, f32x4.pmax(a0, floor), 0);
  v128.store(target, f32x4.pmax(a1, floor), 16);
  v128.store(target, f32x4.pmax(a2, floor), 32);
  v128.store(target, f32x4.pmax(a3, floor), 48);
  v128.store(target + next, f32x4.pmax(b0, floor), 0);
  v128.store(target + next, f32x4.pmax(b1, floor), 16);
  v128.store(target + next, f32x4.pmax(b2, floor), 32);
  v128.store(target + next, f32x4.pmax(b3, floor), 48);
}

/** Two rows by four columns. */
function denseNarrow(row: usize, next: usize, taps: usize, end: usize, weights: usize, step: usize, bias: usize, target: usize, floor: v128): void {
  let a = v128.load(bias);
  let b = a;
  for (let tap = taps; tap < end; tap += 4) {
    const first = row + bytes(load<i32>(tap));
    for (let input = first; input < first + VECTOR; input += 4) {
      const weight = v128.load(weights);
      a = addProduct(a, v128.load32_splat(input), weight);
      b = addProduct(b, v128.load32_splat(input + next), weight);
      weights += step;
    }
  }
  v128.store(target, f32x4.pmax(a, floor));
  v128.store(target + next, f32x4.pmax(b, floor));
}

export function dense(rows: i32, stride: i32, taps: i32, tapCount: i32, weights: i32, bias: i32, target: i32, width: i32, rectify: i32): void {
  const floor = f32x4.splat(rectify ? 0 : -Infinity);
  const next = rows > 1 ? bytes(stride) : 0;
  const end = bytes(taps + tapCount);
  const isWide = width % 16 == 0;
  for (let index = 0; index < rows; index += 2) {
    const row = bytes(index * stride);
    for (let column = 0; column < width; column += isWide ? 16 : 4) {
      const from = bytes(weights + column);
      const to = row + bytes(target + column);
      if (isWide) denseWide(row, next, bytes(taps), end, from, bytes(width), bytes(bias + column), to, floor);
      else denseNarrow(row, next, bytes(taps), end, from, bytes(width), bytes(bias + column), to, floor);
    }
  }
}

export function pool(rows: i32, stride: i32, source: i32, target: i32, width: i32): void {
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

export function remember(rows: i32, stride: i32, source: i32, target: i32, width: i32): void {
  const half = f32x4.splat(0.5);
  for (let row = 0; row < rows; row++) {
    for (let at = row * stride; at < row * stride + width; at += 4) {
      const gate = addProduct(half, half, squash(v128.load(bytes(source + at))));
      const value = squash(v128.load(bytes(source + width + at)));
      const cell = v128.load(bytes(target + at));
      v128.store(bytes(target + at), addProduct(cell, gate, f32x4.sub(value, cell)));
    }
  }
}

/** Adds `amount` to the running sum of each window. */
@inline
function accumulate(sums: usize, decays: usize, amount: v128): void {
  v128.store(sums, addProduct(amount, v128.load(sums, 0), v128.load32_splat(decays, 0)), 0);
  v128.store(sums, addProduct(amount, v128.load(sums, 16), v128.load32_splat(decays, 4)), 16);
  v128.store(sums, addProduct(amount, v128.load(sums, 32), v128.load32_splat(decays, 8)), 32);
}

@inline
function dissimilarity(sums: usize, energy: v128): v128 {
  const cosine = f32x4.div(v128.load(sums), f32x4.sqrt(f32x4.mul(energy, v128.load(sums + WINDOWS * VECTOR))));
  return f32x4.sqrt(f32x4.pmax(f32x4.sub(f32x4.splat(1), cosine), f32x4.splat(0)));
}

/** The signal `fraction` of a sample before the one at `at`. */
@inline
function delayed(at: usize, fraction: v128): v128 {
  const near = v128.load(at);
  return addProduct(near, fraction, f32x4.sub(v128.load(at - VECTOR), near));
}

/** Two samples at a time, so that the processor has independent sums to work on. */
@inline
function correlate(hop: usize, lag: f32, sums: usize, decays: usize): void {
  const whole = lag as i32;
  const fraction = f32x4.splat(lag - (whole as f32));
  const back = (whole as usize) * VECTOR;
  let product = f32x4.splat(ENERGY_FLOOR);
  let energy = product;
  let now = hop + VECTOR;
  do {
    const first = delayed(now - back, fraction);
    const second = delayed(now - back + 2 * VECTOR, fraction);
    product = f32x4.add(product, addProduct(f32x4.mul(first, v128.load(now)), second, v128.load(now, 32)));
    energy = f32x4.add(energy, addProduct(f32x4.mul(first, first), second, second));
    now += 4 * VECTOR;
  } while (now < hop + HOP * VECTOR);
  accumulate(sums, decays, product);
  accumulate(sums + WINDOWS * VECTOR, decays, energy);
}

export function compare(hop: i32, lags: i32, pitches: i32, decays: i32, sums: i32): void {
  let newest = f32x4.splat(ENERGY_FLOOR);
  for (let now = bytes(hop) + VECTOR; now < bytes(hop) + HOP * VECTOR; now += 2 * VECTOR) {
    newest = addProduct(newest, v128.load(now), v128.load(now));
  }
  accumulate(bytes(sums), bytes(decays), newest);

  const lagSums = bytes(sums) + WINDOWS * VECTOR;
  for (let lag = 0; lag < 3 * pitches; lag++) {
    correlate(bytes(hop), load<f32>(bytes(lags + lag)), lagSums + (lag as usize) * PER_LAG, bytes(decays));
  }
}

export function describe(sums: i32, pitches: i32, target: i32, stride: i32): void {
  const lagSums = bytes(sums) + WINDOWS * VECTOR;
  const two = f32x4.splat(2);
  for (let pitch = 0; pitch < pitches; pitch++) {
    for (let window: usize = 0; window < WINDOWS; window++) {
      const energy = v128.load(bytes(sums) + window * VECTOR);
      const at = lagSums + (pitch as usize) * 3 * PER_LAG + window * VECTOR;
      const flat = dissimilarity(at, energy);
      const centre = dissimilarity(at + PER_LAG, energy);
      const sharp = dissimilarity(at + 2 * PER_LAG, energy);
      const before = v128.load(at + PER_LAG + WINDOWS * VECTOR);
      const to = bytes(target + pitch * stride) + window * 4 * VECTOR;
      v128.store(to, f32x4.mul(two, f32x4.sub(centre, f32x4.splat(0.7))), 0);
      v128.store(to, f32x4.mul(two, f32x4.sub(flat, sharp)), 16);
      v128.store(to, f32x4.mul(two, f32x4.sub(f32x4.add(flat, sharp), f32x4.mul(two, centre))), 32);
      v128.store(to, f32x4.div(f32x4.sub(energy, before), f32x4.add(energy, before)), 48);
    }
  }
}
