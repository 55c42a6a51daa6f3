// The trainer's forward pass against the product's, with the weights that ship and the features of a bass line.
import { describe, expect, it } from 'vitest';
import { HOP } from '../../processor/dsp/analysis-rate';
import { Heap } from '../../processor/kernel/heap';
import { AttackSharpness } from '../../processor/live/hybrid/attack-sharpness';
import { RULES } from '../../processor/live/hybrid/rules';
import { TuningEstimate } from '../../processor/live/hybrid/tuning-estimate';
import BANK_WEIGHTS from '../../processor/networks/bank/bank.weights.json';
import { BankFeatures } from '../../processor/networks/bank/features';
import { BANK_HEAP_WORDS } from '../../processor/networks/bank/shape';
import BASS_WEIGHTS from '../../processor/networks/live/bass.weights.json';
import { Features } from '../../processor/networks/live/features';
import { LookAheadFeatures } from '../../processor/networks/look-ahead/features';
import MIX_WEIGHTS from '../../processor/networks/look-ahead/mix.weights.json';
import SOLO_WEIGHTS from '../../processor/networks/look-ahead/solo.weights.json';
import { Network } from '../../processor/networks/network';
import { clearActivations, planNetwork } from '../../processor/networks/plan';
import { UnrolledNetwork } from '../../tools/trainer/gradients';
import { largest, mean } from '../../util/statistics';
import { inputAddresses, outputAddresses, stepByDefinition } from '../support/reference-network';
import { noise, render, RIFF } from '../support/signals';

const FRAMES = 100;
const played = render(RIFF, { rate: 12_000 }).subarray(2000);
const audio = noise(played.length, 1e-4).map((hiss, i) => hiss + played[i]);

function bassFeatures(heap, network) {
  const features = new Features(network.plan, heap, network.address);
  features.setWindow(4);
  features.adapt(0, new TuningEstimate(RULES), new AttackSharpness(RULES));
  return (frame) => {
    features.push(audio.subarray(frame * HOP, (frame + 1) * HOP));
    features.correlate();
    features.write();
  };
}

function bankFeatures(_, network) {
  const features = new BankFeatures(audio, { family: 'plucked', isPolyphonic: false, reference: 440 });
  return (frame) => features.write(frame, network.activations);
}

function lookAheadFeatures(heap, network) {
  const features = new LookAheadFeatures(network.plan, heap, audio, 0);
  return (frame) => features.write(FRAMES - 1 - frame, network.address);
}

describe.each([
  { name: 'the look-ahead network', stored: SOLO_WEIGHTS, featuresFor: lookAheadFeatures },
  { name: 'the network for songs', stored: MIX_WEIGHTS, featuresFor: lookAheadFeatures },
  { name: 'the bass network', stored: BASS_WEIGHTS, featuresFor: bassFeatures },
  { name: 'the network bank', stored: BANK_WEIGHTS, featuresFor: bankFeatures },
])('$name in the trainer', ({ stored, featuresFor }) => {
  const plan = planNetwork(stored.shape);

  it.each(['fastest', 'typescript'])('gives the outputs of the product’s %s engine', (engine) => {
    const heap = new Heap(2 * BANK_HEAP_WORDS, engine);
    const product = new Network(plan, heap, stored);
    const writeFeatures = featuresFor(heap, product);
    const trainer = new UnrolledNetwork(plan, FRAMES);
    trainer.weights.set(stored.values.map((value) => value / stored.scale));
    const exact = new Float64Array(plan.activationCount);
    for (const activations of [exact, ...trainer.frames]) clearActivations(plan, activations);

    const [fromProduct, fromDefinition] = [[], []];
    for (let frame = 1; frame <= FRAMES; frame++) {
      writeFeatures(frame - 1);
      for (const at of inputAddresses(plan)) exact[at] = trainer.frames[frame][at] = product.activations[at];
      product.step();
      trainer.forward(frame);
      stepByDefinition(plan, trainer.weights, exact);
      for (const at of outputAddresses(plan)) {
        fromProduct.push(Math.abs(trainer.frames[frame][at] - product.activations[at]));
        fromDefinition.push(Math.abs(trainer.frames[frame][at] - exact[at]));
      }
    }
    expect(largest(fromDefinition)).toBeLessThan(1e-4);
    // The product rounds each layer's inputs to 16 bits.
    expect(mean(fromProduct)).toBeLessThan(0.005);
    expect(largest(fromProduct)).toBeLessThan(0.1);
  });
});
