import { toAmplitude } from '../../music/units';

/** A sound that fades ends in the smallest steps of its samples. This is three of those at 16 bits. */
const FAINTEST_CUT_OFF = toAmplitude(-80);
/** So many samples before the silence are looked at, in case the last lies on a zero crossing. */
const LAST_SAMPLES = 4;

/** What the input is at the host's rate, before any filter rings on. */
export class InputLevel {
  /** Whether the last frames were all zeros, as they are while a DAW is stopped. */
  isSilent = true;
  /** Whether the last sound ended abruptly, if it has ended. */
  isCutOff = false;

  measure(channels: readonly Float32Array[], start: number, end: number): void {
    let isCutOff = false;
    this.isSilent = true;
    for (let channel = 0; channel < channels.length; channel++) {
      const samples = channels[channel];
      let last = end - 1;
      while (last >= start && samples[last] === 0) last--;
      this.isSilent &&= last < start;
      for (let i = last; i >= start && i > last - LAST_SAMPLES; i--)
        isCutOff ||= Math.abs(samples[i]) > FAINTEST_CUT_OFF;
    }
    if (!this.isSilent) this.isCutOff = isCutOff;
  }
}
