// The MIDI 1.0 channel messages that Lowdown speaks.
import { clamp } from '../util/math';
import { type Decibels, type Semitones, toDecibels } from './units';

export const NOTE_OFF = 0x80;
export const NOTE_ON = 0x90;
export const CONTROL_CHANGE = 0xb0;
export const CHANNEL_PRESSURE = 0xd0;
export const PITCH_BEND = 0xe0;

export const ALL_NOTES_OFF = 123;
export const BEND_CENTRE = 8192;
export const RELEASE_VELOCITY = 64;

/** The controllers that set the bend range by RPN 0 and then deselect it. `undefined` stands for the range. */
export const BEND_RANGE_CONTROLLERS = [
  { controller: 101, value: 0 },
  { controller: 100, value: 0 },
  { controller: 6, value: undefined },
  { controller: 38, value: 0 },
  { controller: 101, value: 127 },
  { controller: 100, value: 127 },
] as const;

const [BREATH, VOLUME, BALANCE, PAN, EXPRESSION] = [2, 7, 8, 10, 11];

/** The value at which a controller leaves a synth's sound as it is. The sound controllers, 70 to 79, are offsets. */
export function restingValueOf(controller: number): number {
  if (controller === EXPRESSION || controller === BREATH) return 127;
  if (controller === VOLUME) return 100;
  return controller === BALANCE || controller === PAN || (controller >= 70 && controller <= 79) ? 64 : 0;
}

/** Controllers that switch or select, and so cannot carry a level. */
export const DISCRETE_CONTROLLERS: Readonly<Partial<Record<number, string>>> = {
  6: 'data entry',
  32: 'bank select',
  38: 'data entry',
  64: 'the sustain switch',
  65: 'the portamento switch',
  66: 'the sostenuto switch',
  67: 'the soft pedal switch',
  68: 'the legato switch',
  69: 'the hold switch',
  84: 'portamento control',
  88: 'the velocity prefix',
};

/** Receives a message. Channel pressure has no second data byte, and gets 0 for it. */
export interface MidiSink {
  send(status: number, first: number, second: number): void;
}

/** Smaller departures are the intonation of a note that is in tune; larger ones are followed exactly. */
const IN_TUNE: Semitones = 0.14;
const BENT: Semitones = 0.3;

/** The 14-bit bend for a departure from the note. */
export function bendValue(departure: Semitones, range: Semitones): number {
  const followed = departure * clamp((Math.abs(departure) - IN_TUNE) / (BENT - IN_TUNE), 0, 1);
  return clamp(Math.round(BEND_CENTRE * (1 + followed / range)), 0, 2 * BEND_CENTRE - 1);
}

/** The level that is sent as 0; full scale is 127. */
const SOFTEST: Decibels = -54;

export function levelValue(amplitude: number): number {
  return clamp(Math.round(127 * (1 - toDecibels(amplitude) / SOFTEST)), 0, 127);
}

/** A firm pluck on a well-set input, and its velocity. */
const FIRM_PLUCK: Decibels = -11;
const FIRM_VELOCITY = 100;
/** Velocity steps for each decibel, for each per cent of sensitivity. */
const VELOCITY_SLOPE = 0.05;

/** The peak that gives a velocity. */
export function peakOfVelocity(velocity: number, sensitivity: number): Decibels {
  return FIRM_PLUCK + (velocity - FIRM_VELOCITY) / (VELOCITY_SLOPE * sensitivity);
}

export function velocityOf(peak: Decibels, sensitivity: number): number {
  return clamp(Math.round(FIRM_VELOCITY + VELOCITY_SLOPE * sensitivity * (peak - FIRM_PLUCK)), 1, 127);
}
