import { describe, expect, it } from 'vitest';
import { stiffen } from '../../tools/trainer/bass/restring';
import { LEAD_IN, SAMPLE_RATE } from '../../tools/trainer/sample';

const ATTACK = LEAD_IN * SAMPLE_RATE;
const A1 = { pitch: 33, frequency: 55 };

/** The amplitude at a frequency, over the fifth of a second after the attack. */
function amplitudeAt(sound, frequency) {
  const length = SAMPLE_RATE / 5;
  let real = 0;
  let imaginary = 0;
  for (let i = 0; i < length; i++) {
    const weighted = sound[ATTACK + i] * (1 - Math.cos((2 * Math.PI * i) / length));
    real += weighted * Math.cos((2 * Math.PI * frequency * i) / SAMPLE_RATE);
    imaginary += weighted * Math.sin((2 * Math.PI * frequency * i) / SAMPLE_RATE);
  }
  return (2 * Math.hypot(real, imaginary)) / length;
}

describe('a string made stiffer', () => {
  const partial = (n, i) => Math.sin((2 * Math.PI * n * A1.frequency * (i - ATTACK)) / SAMPLE_RATE);
  const sound = new Float32Array(12_000).map((_, i) => (i < ATTACK ? 0 : partial(1, i) + partial(8, i)));
  const stiff = stiffen({ sound, pitch: A1.pitch }, 0.004);

  it('keeps its fundamental, and has its eighth partial at 492 Hz in place of 440', () => {
    expect(amplitudeAt(stiff, 55)).toBeCloseTo(1, 1);
    expect(amplitudeAt(stiff, 492.1)).toBeCloseTo(1, 1);
    expect(amplitudeAt(stiff, 440)).toBeLessThan(0.01);
  });

  it('is silent until its attack', () => {
    expect(Math.max(...stiff.subarray(0, ATTACK - 12).map(Math.abs))).toBeLessThan(0.02);
  });
});
