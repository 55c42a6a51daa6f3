// One channel of the cochlea: a gammatone filter (Patterson) that drives a hair cell (Meddis 1988).
import type { Hertz } from '../../../music/units';
import { ANALYSIS_RATE } from '../../dsp/analysis-rate';

/** Meddis's constants: permeability (A, B, g), replenishment y, loss l, reuptake r and reprocessing x. */
const CELL = { a: 5, b: 300, g: 2000, y: 5.05, l: 2500, r: 6580, x: 66.31 };
const STEP = 1 / ANALYSIS_RATE;
/** Full scale in the cell's units. A strong partial saturates the cell, which lets a weak fundamental count. */
const DRIVE = 1000;
const ORDER = 4;
/** A real ear's filters are too wide to resolve semitones. These are each one semitone wide, at least 8 Hz. */
const BANDWIDTH = 0.06;
const NARROWEST: Hertz = 8;

/** The complex one-pole form of a fourth-order gammatone filter, with a gain of one at its centre. */
export function gammatone(samples: Float32Array, centre: Hertz): Float32Array {
  const pole = Math.exp(-2 * Math.PI * STEP * Math.max(NARROWEST, BANDWIDTH * centre));
  const [cos, sin] = [Math.cos, Math.sin].map((part) => pole * part(2 * Math.PI * centre * STEP));
  const realStates = new Float64Array(ORDER);
  const imaginaryStates = new Float64Array(ORDER);
  const output = new Float32Array(samples.length);
  for (let n = 0; n < samples.length; n++) {
    let real = 2 * samples[n];
    let imaginary = 0;
    for (let i = 0; i < ORDER; i++) {
      real = (1 - pole) * real + cos * realStates[i] - sin * imaginaryStates[i];
      imaginary = (1 - pole) * imaginary + sin * realStates[i] + cos * imaginaryStates[i];
      realStates[i] = real;
      imaginaryStates[i] = imaginary;
    }
    output[n] = real;
  }
  return output;
}

/** The transmitter in the synaptic cleft, to which the probability of firing is proportional. The cell starts at rest. */
export function hairCell(motion: Float32Array): Float32Array {
  const { a, b, g, y, l, r, x } = CELL;
  const resting = (g * a) / (a + b);
  let cleft = (y * resting) / (l * resting + y * (l + r));
  let free = (cleft * (l + r)) / resting;
  let store = (cleft * r) / x;
  const output = new Float32Array(motion.length);
  for (let n = 0; n < motion.length; n++) {
    const stimulus = Math.max(0, DRIVE * motion[n] + a);
    const released = (STEP * g * free * stimulus) / (stimulus + b);
    const reprocessed = STEP * x * store;
    free += STEP * y * (1 - free) + reprocessed - released;
    store += STEP * r * cleft - reprocessed;
    cleft += released - STEP * (l + r) * cleft;
    output[n] = cleft;
  }
  return output;
}
