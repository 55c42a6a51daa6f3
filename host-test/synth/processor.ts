import type { AudioWorkletGlobalScope, WamMidiData } from '@webaudiomodules/api';
import type { WamSDKBaseModuleScope } from '@webaudiomodules/sdk';

/** A sawtooth through a closing filter. This function is sent to the worklet as text, so it can import nothing. */
export function registerSynth(moduleId: string): void {
  const scope = globalThis as unknown as AudioWorkletGlobalScope;
  const { WamProcessor } = scope.webAudioModules.getModuleScope(moduleId) as Required<WamSDKBaseModuleScope>;
  const [noteOff, noteOn, controlChange, pitchBend] = [0x80, 0x90, 0xb0, 0xe0];
  const dataEntry = 6;

  class SynthProcessor extends WamProcessor {
    private note = 0;
    private bend = 0;
    private bendRange = 2;
    private target = 0;
    private level = 0;
    private brightness = 0;
    private phase = 0;
    private firstPole = 0;
    private secondPole = 0;

    override _onMidi({ bytes }: WamMidiData): void {
      const [kind, first, second] = [bytes[0] & 0xf0, bytes[1], bytes[2]];
      if (kind === noteOn) [this.note, this.target, this.brightness] = [first, second / 400, second / 127];
      if (kind === noteOff && first === this.note) this.target = 0;
      if (kind === controlChange && first === dataEntry) this.bendRange = second;
      if (kind === pitchBend) this.bend = this.bendRange * ((first + 128 * second) / 8192 - 1);
    }

    override _process(start: number, end: number, _inputs: Float32Array[][], [[output]]: Float32Array[][]): void {
      const step = (440 * 2 ** ((this.note + this.bend - 69) / 12)) / scope.sampleRate;
      const opening = Math.min(1, 2 * Math.PI * step * (4 + 40 * this.brightness));
      for (let i = start; i < end; i++) {
        this.phase = (this.phase + step) % 1;
        this.level += ((this.target - this.level) * 400) / scope.sampleRate + 1e-20;
        this.firstPole += opening * (2 * this.phase - 1 - this.firstPole);
        this.secondPole += opening * (this.firstPole - this.secondPole);
        output[i] = this.level * this.secondPole;
      }
      this.brightness *= Math.exp((-7 * (end - start)) / scope.sampleRate);
    }
  }
  const shared = scope.webAudioModules.getModuleScope(moduleId) as { isRegistered?: boolean };
  if (!shared.isRegistered) scope.registerProcessor(moduleId, SynthProcessor);
  shared.isRegistered = true;
}
