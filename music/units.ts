// The units of the domain. They are plain numbers, so that they cost nothing on the audio thread.

export type Seconds = number;
export type Milliseconds = number;
export type Hertz = number;
export type Decibels = number;
export type Semitones = number;
export type Cents = number;
/** A count of samples; fractional where it is a lag or a period. */
export type Samples = number;
/** A MIDI note number, 69 being A4; fractional where it is a measured pitch. */
export type Pitch = number;
/** A position or length in quarter notes, whatever the time signature. */
export type Quarters = number;
/** From 0 to 1. */
export type Probability = number;
/** One energy divided by another: 0.1 is −10 dB. */
export type EnergyRatio = number;

const QUIETEST_AMPLITUDE = 1e-9;

export function toDecibels(amplitude: number): Decibels {
  return 20 * Math.log10(amplitude + QUIETEST_AMPLITUDE);
}

export function toAmplitude(level: Decibels): number {
  return 10 ** (level / 20);
}
