// The architecture of the pitch networks, as a list of steps that both the product and the trainer run.
//
// Every pitch has a row of activations, and all rows share their weights. A row reads its own features, its own
// recurrent state, the rows at musically related intervals, and one shared row that summarises the whole signal.
import type { Semitones } from '../../music/units';
import { LANES } from '../kernel/constants';
import type { Address } from '../kernel/loops';

export interface Shape {
  /** The version of the code that computes the inputs. Weights make no sense of any other's. */
  readonly features: number;
  readonly pitches: number;
  /** Inputs for each pitch, and inputs that describe the whole signal. */
  readonly pitchInputs: number;
  readonly sharedInputs: number;
  /** Units of each hidden layer, and of the recurrent state, for each pitch. */
  readonly hidden: number;
  readonly recurrent: number;
  /** The rows that each row reads, and how many of their hidden units it reads. */
  readonly neighbours: readonly Semitones[];
  readonly neighbourUnits: number;
}

export interface Step {
  readonly kind: 'dense' | 'maxPool' | 'gatedUpdate';
  readonly rows: number;
  /** What is read: the bias of a dense step, the columns to pool, or the gates and candidates of an update. */
  readonly source: Address;
  readonly target: Address;
  readonly width: number;
  readonly taps: readonly Address[];
  readonly relu: boolean;
  /** Where the step's matrix begins among the weights. */
  readonly weights: number;
}

/** Addresses count from the start of the activations; those of a pitch are for the lowest one. */
export interface Plan {
  readonly shape: Shape;
  readonly steps: readonly Step[];
  readonly stride: number;
  readonly activationCount: number;
  readonly weightCount: number;
  readonly pitchInputs: Address;
  readonly sharedInputs: Address;
  /** What the outputs of a pitch are computed from: its recurrent state, followed by its second hidden layer. */
  readonly pitchEmbedding: Address;
  /** Four numbers for each pitch, and four for the whole signal. */
  readonly pitchOutputs: Address;
  readonly sharedOutputs: Address;
  /** Constant inputs: a positional encoding of each pitch, and the number one, whose weights are biases. */
  readonly position: Address;
  readonly one: Address;
}

interface Span {
  readonly at: Address;
  readonly width: number;
}

const SHARED_UNITS = 32;
/** Rows begin on a cache line. */
const ALIGNMENT = 16;

function align(words: number): number {
  return Math.ceil(words / ALIGNMENT) * ALIGNMENT;
}

function layOut<Name extends string>(start: Address, widths: Record<Name, number>): Record<Name, Span> {
  let end = start;
  const entries = Object.entries<number>(widths).map(([name, width]) => [name, { at: (end += width) - width, width }]);
  return Object.fromEntries(entries) as Record<Name, Span>;
}

export function planNetwork(shape: Shape): Plan {
  const { pitches, hidden, recurrent, neighbours } = shape;
  const rowWidths = {
    first: hidden,
    state: recurrent,
    second: hidden,
    update: 2 * recurrent,
    inputs: shape.pitchInputs,
    position: LANES,
    outputs: LANES,
  };
  const stride = align(Object.values(rowWidths).reduce((total, width) => total + width));
  // Rows of zeros lie beyond both ends of the range, for neighbours that do not exist.
  const row = layOut(-Math.min(...neighbours) * stride, rowWidths);
  const shared = layOut(row.first.at + (pitches + Math.max(...neighbours)) * stride, {
    zero: Math.max(2 * SHARED_UNITS, hidden, 2 * recurrent),
    pooled: hidden + recurrent,
    hidden: SHARED_UNITS,
    update: 2 * SHARED_UNITS,
    state: SHARED_UNITS,
    firstBias: hidden,
    secondBias: hidden,
    inputs: shape.sharedInputs,
    one: LANES,
    outputs: LANES,
  });
  const around = neighbours.map((offset) => ({ at: row.first.at + offset * stride, width: shape.neighbourUnits }));

  let weightCount = 0;
  const step = (kind: Step['kind'], rows: number, source: Span, { at, width }: Span): Step => {
    return { kind, rows, source: source.at, target: at, width, taps: [], relu: false, weights: 0 };
  };
  const linear = (rows: number, target: Span, inputs: Span[], bias: Span = shared.zero): Step => {
    const taps = inputs.flatMap(({ at, width }) => Array.from({ length: width / LANES }, (_, i) => at + i * LANES));
    const weights = weightCount;
    weightCount += taps.length * LANES * target.width;
    return { ...step('dense', rows, bias, target), taps, weights };
  };
  const withRelu = (layer: Step): Step => ({ ...layer, relu: true });

  const steps = [
    linear(1, shared.firstBias, [shared.one, shared.inputs, shared.state]),
    withRelu(linear(pitches, row.first, [row.position, row.inputs, row.state], shared.firstBias)),
    step('maxPool', pitches, row.first, shared.pooled),
    withRelu(linear(1, shared.hidden, [shared.one, shared.inputs, shared.pooled, shared.state])),
    linear(1, shared.update, [shared.one, shared.hidden]),
    step('gatedUpdate', 1, shared.update, shared.state),
    linear(1, shared.secondBias, [shared.one, shared.hidden, shared.state]),
    withRelu(linear(pitches, row.second, [row.first, ...around], shared.secondBias)),
    linear(pitches, row.update, [row.position, row.second]),
    step('gatedUpdate', pitches, row.update, row.state),
    linear(pitches, row.outputs, [row.position, row.second, row.state]),
    linear(1, shared.outputs, [shared.one, shared.hidden, shared.state]),
  ];
  return {
    shape,
    steps,
    stride,
    activationCount: align(shared.outputs.at + LANES),
    weightCount,
    pitchInputs: row.inputs.at,
    sharedInputs: shared.inputs.at,
    pitchEmbedding: row.state.at,
    pitchOutputs: row.outputs.at,
    sharedOutputs: shared.outputs.at,
    position: row.position.at,
    one: shared.one.at,
  };
}

/** Zeroes the activations, recurrent state included, and writes the constant inputs. */
export function clearActivations(plan: Plan, activations: Float32Array): void {
  activations.fill(0);
  activations[plan.one] = 1;
  for (let row = 0; row < plan.shape.pitches; row++) {
    for (let order = 0; order < LANES; order++) {
      activations[plan.position + row * plan.stride + order] = Math.cos((Math.PI * order * row) / plan.shape.pitches);
    }
  }
}
