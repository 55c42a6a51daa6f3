// The architecture of the pitch networks, as a list of steps that both the product and the trainer run.
//
// Every pitch has a row of activations, and the same weights serve all rows. A row sees its own evidence, its own
// memory, the rows at musically related distances, and one shared row that sums up the whole signal.
import type { Semitones } from '../../music/units';
import { type Address, LANES } from '../kernel/kernel';

export interface Shape {
  readonly pitches: number;
  /** Inputs for each pitch, and inputs that describe the whole signal. */
  readonly pitchInputs: number;
  readonly sharedInputs: number;
  readonly hidden: number;
  readonly memory: number;
  /** The rows that each row looks at, and how many of their hidden units it sees. */
  readonly neighbours: readonly Semitones[];
  readonly neighbourUnits: number;
}

export interface Step {
  readonly kind: 'dense' | 'pool' | 'remember';
  readonly rows: number;
  /** What is read: the bias of a dense step, the columns to pool, or the gates and values to remember. */
  readonly source: Address;
  readonly target: Address;
  readonly width: number;
  readonly taps: readonly Address[];
  readonly rectify: boolean;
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
  /** What the outputs of a pitch are made from: its memory, and after that its last hidden units. */
  readonly pitchFeatures: Address;
  /** Four numbers for each pitch, and four for the whole signal. */
  readonly pitchOutputs: Address;
  readonly sharedOutputs: Address;
  /** Constant inputs: the number one, and for each pitch also its place in the range. */
  readonly place: Address;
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
  const { pitches, hidden, memory, neighbours } = shape;
  const rowWidths = {
    first: hidden,
    memory,
    second: hidden,
    update: 2 * memory,
    inputs: shape.pitchInputs,
    place: LANES,
    outputs: LANES,
  };
  const stride = align(Object.values(rowWidths).reduce((total, width) => total + width));
  // Rows of zeros lie beyond both ends of the range, for neighbours that do not exist.
  const row = layOut(-Math.min(...neighbours) * stride, rowWidths);
  const shared = layOut(row.first.at + (pitches + Math.max(...neighbours)) * stride, {
    zero: Math.max(2 * SHARED_UNITS, hidden, 2 * memory),
    pooled: hidden + memory,
    hidden: SHARED_UNITS,
    update: 2 * SHARED_UNITS,
    memory: SHARED_UNITS,
    firstBias: hidden,
    secondBias: hidden,
    inputs: shape.sharedInputs,
    one: LANES,
    outputs: LANES,
  });
  const around = neighbours.map((offset) => ({ at: row.first.at + offset * stride, width: shape.neighbourUnits }));

  let weightCount = 0;
  const step = (kind: Step['kind'], rows: number, source: Span, { at, width }: Span): Step => {
    return { kind, rows, source: source.at, target: at, width, taps: [], rectify: false, weights: 0 };
  };
  const linear = (rows: number, target: Span, inputs: Span[], bias: Span = shared.zero): Step => {
    const taps = inputs.flatMap(({ at, width }) => Array.from({ length: width / LANES }, (_, i) => at + i * LANES));
    const weights = weightCount;
    weightCount += taps.length * LANES * target.width;
    return { ...step('dense', rows, bias, target), taps, weights };
  };
  const rectified = (layer: Step): Step => ({ ...layer, rectify: true });

  const steps = [
    linear(1, shared.firstBias, [shared.one, shared.inputs, shared.memory]),
    rectified(linear(pitches, row.first, [row.place, row.inputs, row.memory], shared.firstBias)),
    step('pool', pitches, row.first, shared.pooled),
    rectified(linear(1, shared.hidden, [shared.one, shared.inputs, shared.pooled, shared.memory])),
    linear(1, shared.update, [shared.one, shared.hidden]),
    step('remember', 1, shared.update, shared.memory),
    linear(1, shared.secondBias, [shared.one, shared.hidden, shared.memory]),
    rectified(linear(pitches, row.second, [row.first, ...around], shared.secondBias)),
    linear(pitches, row.update, [row.place, row.second]),
    step('remember', pitches, row.update, row.memory),
    linear(pitches, row.outputs, [row.place, row.second, row.memory]),
    linear(1, shared.outputs, [shared.one, shared.hidden, shared.memory]),
  ];
  return {
    shape,
    steps,
    stride,
    activationCount: align(shared.outputs.at + LANES),
    weightCount,
    pitchInputs: row.inputs.at,
    sharedInputs: shared.inputs.at,
    pitchFeatures: row.memory.at,
    pitchOutputs: row.outputs.at,
    sharedOutputs: shared.outputs.at,
    place: row.place.at,
    one: shared.one.at,
  };
}

/** Puts activations in their starting state: nothing remembered, and the constant inputs in place. */
export function clearActivations(plan: Plan, activations: Float32Array): void {
  activations.fill(0);
  activations[plan.one] = 1;
  for (let row = 0; row < plan.shape.pitches; row++) {
    for (let order = 0; order < LANES; order++) {
      activations[plan.place + row * plan.stride + order] = Math.cos((Math.PI * order * row) / plan.shape.pitches);
    }
  }
}
