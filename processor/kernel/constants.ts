// The constants of the inner loops. TypeScript and AssemblyScript both compile this file, so it has no imports and no
// type annotations.

/** Samples in a hop, the step of the live analysis. */
export const HOP = 32;
/** Words in a SIMD vector. Layer widths are multiples of it, and the filter bank has this many bands. */
export const LANES = 4;

/** A biquad section is seven vectors: five coefficients and the two states of the transposed direct form II. */
export const B0 = 0;
export const B1 = LANES;
export const B2 = 2 * LANES;
export const A1 = 3 * LANES;
export const A2 = 4 * LANES;
export const Z1 = 5 * LANES;
export const Z2 = 6 * LANES;
export const SECTION_WORDS = 7 * LANES;
/** Keeps a filter's state, and its square, out of the denormal range. It is 300 dB below full scale. */
export const DENORMAL_GUARD = 1e-15;

/** Lags correlated for each semitone: its centre, and a third of a semitone to either side. */
export const LAGS_PER_PITCH = 3;
/** Exponential windows over which each correlation is summed. */
export const WINDOWS = 3;
/** The running sums of a lag: a vector of products for each window, and then a vector of energies for each. */
export const ENERGIES = WINDOWS * LANES;
export const LAG_WORDS = 2 * WINDOWS * LANES;
/** Only every fourth sample is correlated: a periodic signal repeats in any subset of its samples. */
export const SUBSAMPLING = 4;
/** Keeps running sums away from zero and from denormals. It is the energy of a hop at −130 dBFS. */
export const ENERGY_FLOOR = 1e-12;

/** The features of one pitch in one window are four vectors. */
export const DISSIMILARITY = 0;
export const SLOPE = LANES;
export const CURVATURE = 2 * LANES;
export const ENERGY_GROWTH = 3 * LANES;
export const FEATURE_WORDS = 4 * LANES;
/** Subtracted from a dissimilarity, which runs from 0 to √2, to centre it for the network. */
export const TYPICAL_DISSIMILARITY = 0.7;

/** A dense layer's inputs are quantised to 16 bits with this many steps a unit, so they saturate at ±64. */
export const INPUT_STEPS = 512;
/**
 * A dense layer begins with a header: the factor from integer sums to floats, and the lower bound of its outputs.
 * After it come a scratch vector for each tap's quantised inputs, the weights, and the taps.
 */
export const OUTPUT_SCALE = 0;
export const OUTPUT_FLOOR = 1;
export const HEADER_WORDS = LANES;
