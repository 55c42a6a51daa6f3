import type { Hertz } from '../../music/units';
import { clamp } from '../../util/math';

const SAMPLE_BYTES = 3;
const FULL_SCALE = 2 ** 23;

/** Gathers one channel into a 24-bit WAV file. Its pieces are blobs, which a browser may keep on disk. */
export class WavWriter {
  frameCount = 0;
  private readonly pieces: Blob[] = [];

  constructor(private readonly rate: Hertz) {}

  add(samples: Float32Array): void {
    const bytes = new Uint8Array(SAMPLE_BYTES * samples.length);
    samples.forEach((sample, i) => {
      const value = clamp(Math.round(sample * FULL_SCALE), -FULL_SCALE, FULL_SCALE - 1);
      for (let byte = 0; byte < SAMPLE_BYTES; byte++) bytes[SAMPLE_BYTES * i + byte] = value >> (8 * byte);
    });
    this.pieces.push(new Blob([bytes]));
    this.frameCount += samples.length;
  }

  addSilence(frameCount: number): void {
    for (let rest = frameCount; rest > 0; rest -= this.rate)
      this.pieces.push(new Blob([new Uint8Array(SAMPLE_BYTES * Math.min(rest, this.rate))]));
    this.frameCount += frameCount;
  }

  finish(): Blob {
    const size = SAMPLE_BYTES * this.frameCount;
    const words = (...values: number[]): Uint32Array<ArrayBuffer> => Uint32Array.from(values);
    const halves = (...values: number[]): Uint16Array<ArrayBuffer> => Uint16Array.from(values);
    const format = [halves(1, 1), words(this.rate, SAMPLE_BYTES * this.rate), halves(SAMPLE_BYTES, 8 * SAMPLE_BYTES)];
    const header = ['RIFF', words(36 + size + (size % 2)), 'WAVEfmt ', words(16), ...format, 'data', words(size)];
    return new Blob([...header, ...this.pieces, new Uint8Array(size % 2)], { type: 'audio/wav' });
  }
}
