import type { Hertz, Samples, Seconds } from '../../music/units';
import { WavWriter } from '../../processor/audio-files/wav-writer';

/** The start of a take may be decided this long after it has passed. */
export const PRE_ROLL: Seconds = 2;
/** Less than one step of a 24-bit file. */
const SILENCE = 2 ** -24;

/** Cuts a take out of the input that the processor hands over, to the sample. Times are the audio context's. */
export class Capture {
  /** When the take's second 0 was. */
  origin: Seconds | undefined;
  /** When the input last came out of digital silence. */
  soundingSince: Seconds = Infinity;
  private wav: WavWriter;
  private readonly recent: { readonly frame: Samples; readonly samples: Float32Array }[] = [];
  /** Frames on the context's clock: the next to come in, the next to be written, and the last plus one. */
  private received: Samples | undefined;
  private next = Infinity;
  private last = Infinity;
  /** Silence is written only once sound follows it, so that a take can end with its sound. */
  private silence: Samples = 0;

  constructor(private readonly rate: Hertz) {
    this.wav = new WavWriter(rate);
  }

  /** The time up to which input has come in. */
  get now(): Seconds {
    return (this.received ?? 0) / this.rate;
  }

  /** How long the input has been digital silence, within the take. */
  get silentFor(): Seconds {
    return this.silence / this.rate;
  }

  /** Returns the time of the first sample in `samples` that is not digital silence, if any. */
  add(samples: Float32Array, startedAt: Seconds): Seconds | undefined {
    const frame = this.received ?? Math.round(startedAt * this.rate);
    this.received = frame + samples.length;
    this.recent.push({ frame, samples });
    while (this.received - this.recent[0].frame > 2 * PRE_ROLL * this.rate) this.recent.shift();
    this.write(frame, samples);
    const index = samples.findIndex(isSound);
    const firstSound = index < 0 ? undefined : (frame + index) / this.rate;
    this.soundingSince = firstSound === undefined ? Infinity : Math.min(this.soundingSince, firstSound);
    return firstSound;
  }

  /** Begins the take, or begins it afresh. It is silent until `audibleFrom`, and where no input was kept. */
  begin(origin: Seconds, audibleFrom: Seconds = origin): void {
    this.origin = origin;
    this.wav = new WavWriter(this.rate);
    this.next = Math.round(Math.max(origin, audibleFrom) * this.rate);
    this.silence = this.next - Math.round(origin * this.rate);
    for (const { frame, samples } of this.recent) this.write(frame, samples);
  }

  endAt(time: Seconds): void {
    this.last = Math.min(this.last, Math.round(time * this.rate));
  }

  get isOver(): boolean {
    return (this.received ?? 0) >= this.last;
  }

  /** `undefined` if no sound was captured. */
  finish(): Blob | undefined {
    return this.wav.frameCount > 0 ? this.wav.finish() : undefined;
  }

  private write(frame: Samples, piece: Float32Array): void {
    const [from, until] = [Math.max(frame, this.next), Math.min(frame + piece.length, this.last)];
    if (from >= until) return;
    const samples = piece.subarray(from - frame, until - frame);
    const sounding = samples.findLastIndex(isSound) + 1;
    this.silence += from - this.next;
    this.next = until;
    if (sounding > 0) {
      this.wav.addSilence(this.silence);
      this.wav.add(samples.subarray(0, sounding));
      this.silence = 0;
    }
    this.silence += samples.length - sounding;
  }
}

function isSound(sample: number): boolean {
  return Math.abs(sample) > SILENCE;
}
