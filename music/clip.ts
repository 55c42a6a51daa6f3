/** Notes as a synth is sent them: in the order of their onsets, and the points of their pitch curves in semitones, each as columns. */
export interface Clip {
  readonly onsets: Float64Array;
  readonly offsets: Float64Array;
  readonly pitches: Uint8Array;
  readonly velocities: Uint8Array;
  readonly bendPositions: Float64Array;
  readonly bends: Float32Array;
}
