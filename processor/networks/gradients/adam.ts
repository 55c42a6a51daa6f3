// Adam (Kingma and Ba 2015).
const MOMENTUM = 0.9;
const VARIANCE_DECAY = 0.99;

export class Adam {
  private readonly means: Float32Array;
  private readonly variances: Float32Array;
  private steps = 0;

  constructor(count: number) {
    this.means = new Float32Array(count);
    this.variances = new Float32Array(count);
  }

  /** Moves each weight against its gradient, by about the learning rate at most. */
  step(weights: Float32Array, gradient: Float32Array, learningRate: number): void {
    const { means, variances } = this;
    this.steps++;
    const size = (learningRate * Math.sqrt(1 - VARIANCE_DECAY ** this.steps)) / (1 - MOMENTUM ** this.steps);
    for (let i = 0; i < weights.length; i++) {
      means[i] += (1 - MOMENTUM) * (gradient[i] - means[i]);
      variances[i] += (1 - VARIANCE_DECAY) * (gradient[i] * gradient[i] - variances[i]);
      weights[i] -= (size * means[i]) / (Math.sqrt(variances[i]) + 1e-3);
    }
  }
}
