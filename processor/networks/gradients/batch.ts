// The gradient of a batch: truncated backpropagation through time, on many examples at once.

/** Most rows are improbable pitches with tiny gradients. Those under this are only sampled, which saves most of the work. */
export const SAMPLING_THRESHOLD = 0.06;

/** A recording with its labels, read a frame at a time. */
export interface Example {
  readonly isOver: boolean;
  /** Writes the inputs of the next frame. */
  writeInputs(activations: Float32Array): void;
  /** Returns the loss of that frame, and writes its gradient by the frame's outputs. */
  loss(activations: Float32Array, outputGradient: Float32Array): number;
}

/** A network unrolled over a fixed number of frames. */
export interface Unrolled {
  readonly weights: Float32Array;
  readonly gradient: Float32Array;
  /** The activations of each frame. Frame 0 holds the state before the run. */
  readonly frames: readonly Float32Array[];
  /** For each frame from 1 on, the gradient of the loss by its outputs: four for each pitch, then the shared four. */
  readonly outputGradients: readonly Float32Array[];
  /** Computes a frame from its inputs and the frame before, and clears its output gradient. */
  forward(frame: number): void;
  /** Adds to the gradient, for the frames up to `last`. It overwrites their recurrent states. */
  backward(last: number): void;
}

/** The sums over a batch. */
export interface BatchGradient {
  readonly gradient: Float32Array;
  readonly loss: number;
  readonly frames: number;
}

interface Stream {
  example: Example;
  readonly state: Float32Array;
}

/** Each batch takes the next frames of several examples, and the network's state runs on from the batch before. */
export class Batches {
  private readonly streams: Stream[];

  constructor(
    private readonly network: Unrolled,
    streamCount: number,
    private readonly nextExample: () => Example,
  ) {
    this.streams = Array.from({ length: streamCount }, (): Stream => {
      return { example: nextExample(), state: new Float32Array(network.frames[0].length) };
    });
  }

  next(): BatchGradient {
    const { network } = this;
    const { frames, outputGradients, gradient } = network;
    const batch = { gradient: gradient.fill(0), loss: 0, frames: 0 };
    for (const stream of this.streams) {
      if (stream.example.isOver) Object.assign(stream, { example: this.nextExample() }).state.fill(0);
      frames[0].set(stream.state);
      let frame = 0;
      while (frame < outputGradients.length && !stream.example.isOver) {
        stream.example.writeInputs(frames[++frame]);
        network.forward(frame);
        batch.loss += stream.example.loss(frames[frame], outputGradients[frame - 1]);
      }
      stream.state.set(frames[frame]);
      network.backward(frame);
      batch.frames += frame;
    }
    return batch;
  }
}
