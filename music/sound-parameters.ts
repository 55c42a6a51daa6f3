// The parameters that make up a sound of the built-in synth. They are two groups, since a host may list parameters in order.
import { amount, choice, count, percentage, toggle } from './parameter';

export const FIRST_SOUND_PARAMETERS = {
  synthWave: choice('Wave', 'The first oscillator. Sub is a driven sine.', ['Saw', 'Sub', 'Pulse']),
  cutoff: amount('Cutoff', 'Where the filter rests.', {
    min: 60,
    max: 8000,
    initial: 500,
    step: 10,
    unit: 'Hz',
    tapered: true,
  }),
  resonance: percentage('Resonance', 'How much the filter rings.', 30),
  sweep: amount('Sweep', 'How far the envelope opens the filter.', {
    min: 0,
    max: 5,
    initial: 2.5,
    step: 0.1,
    unit: 'oct',
  }),
  attack: amount('Attack', 'The time that a note takes to reach its peak.', {
    min: 1,
    max: 500,
    initial: 1,
    unit: 'ms',
    tapered: true,
  }),
  decay: amount('Decay', 'The time that it takes to settle from there.', {
    min: 20,
    max: 3000,
    initial: 400,
    step: 10,
    unit: 'ms',
    tapered: true,
  }),
  sustain: percentage('Sustain', 'The level at which it settles.', 70),
  release: amount('Release', 'The time that it takes to die away.', {
    min: 5,
    max: 2000,
    initial: 40,
    step: 5,
    unit: 'ms',
    tapered: true,
  }),
  glide: amount('Glide', 'The time that the pitch takes to reach the next note.', {
    min: 0,
    max: 500,
    initial: 0,
    unit: 'ms',
    tapered: true,
  }),
};

export const LATER_SOUND_PARAMETERS = {
  osc1Level: percentage('Osc 1 level', 'The level of the first oscillator.', 100),
  pulseWidth: amount('Width', 'The width of both oscillators’ pulses. At 50% they are square.', {
    min: 5,
    max: 50,
    initial: 30,
    unit: '%',
  }),
  osc2Wave: choice('Osc 2 wave', 'The second oscillator.', ['Saw', 'Pulse', 'Triangle', 'Sine']),
  osc2Level: percentage('Osc 2 level', 'The level of the second oscillator.', 40),
  osc2Pitch: count('Interval', 'How far the second oscillator lies from the note.', {
    min: -24,
    max: 24,
    initial: 12,
    unit: 'st',
  }),
  osc2Detune: amount('Detune', 'Puts the second oscillator out of tune, so that the two beat.', {
    min: -50,
    max: 50,
    initial: 6,
    unit: 'ct',
  }),
  subLevel: percentage('Sub level', 'The level of the sub oscillator, a sine.', 30),
  subOctave: choice('Sub octave', 'Whether the sub doubles the note, or lies an octave under it.', ['Unison', 'Down']),
  filterSlope: choice('Slope', 'How steeply the low-pass filter cuts.', ['12 dB', '24 dB'], 1),
  drive: percentage('Drive', 'Overdrives the filter.', 20),
  filterAttack: amount('Filter attack', 'The time that the envelope takes to open the filter.', {
    min: 0,
    max: 500,
    initial: 0,
    unit: 'ms',
    tapered: true,
  }),
  filterDecay: amount('Filter decay', 'The time that it takes to close again. Linked is the level’s Decay.', {
    min: 0,
    minLabel: 'Linked',
    max: 3000,
    initial: 0,
    step: 10,
    unit: 'ms',
    tapered: true,
  }),
  filterSustain: percentage('Filter sustain', 'How far it stays open while the note is held.', 0),
  filterFollow: amount(
    'Filter follow',
    'How far the bass’s own level opens the filter, so that a hard note is bright.',
    { min: 0, max: 6, initial: 1, step: 0.1, unit: 'oct' },
  ),
  levelFollow: percentage(
    'Level follow',
    'How closely the level follows the bass’s own, so that a muted note is short.',
    100,
  ),
  velocityDepth: percentage('Velocity', 'How much a note’s velocity scales both envelopes.', 20),
  lfoTarget: choice('LFO to', 'What the LFO moves. It starts afresh with each note.', [
    'Cutoff',
    'Pitch',
    'Width',
    'Level',
  ]),
  lfoRate: amount('LFO rate', 'The speed of the LFO.', {
    min: 0.1,
    max: 20,
    initial: 5,
    step: 0.01,
    unit: 'Hz',
    tapered: true,
  }),
  lfoDepth: percentage('LFO depth', 'How far the LFO moves its target.', 0),
  soundLevel: amount('Gain', 'The level of this sound, to match it to others.', {
    min: -24,
    max: 12,
    initial: 0,
    step: 0.5,
    unit: 'dB',
  }),
  instantAttack: toggle('Instant attack', 'Start each note from the bass’s own attack, before its pitch is known.', 1),
  phaseLock: toggle(
    'Phase lock',
    'Keep the oscillators in phase with the string, so that a layer always adds. They then follow its bends too.',
    1,
  ),
  matchTuning: toggle('Match tuning', 'Tune the synth to the bass as it is played. Off, it keeps to the Reference.', 1),
};

export type SoundId = keyof typeof FIRST_SOUND_PARAMETERS | keyof typeof LATER_SOUND_PARAMETERS;
export type Sound = Readonly<Record<SoundId, number>>;

export const SOUND_IDS = Object.keys({ ...FIRST_SOUND_PARAMETERS, ...LATER_SOUND_PARAMETERS }) as SoundId[];

/** Leaves only what the first parameters control: one oscillator, a 12 dB filter, and nothing of the string. */
export const PLAIN_VOICE: Record<keyof typeof LATER_SOUND_PARAMETERS, number> = {
  osc1Level: 100,
  pulseWidth: 30,
  osc2Wave: 0,
  osc2Level: 0,
  osc2Pitch: 0,
  osc2Detune: 0,
  subLevel: 0,
  subOctave: 0,
  filterSlope: 0,
  drive: 0,
  filterAttack: 0,
  filterDecay: 0,
  filterSustain: 0,
  filterFollow: 0,
  levelFollow: 0,
  velocityDepth: 80,
  lfoTarget: 0,
  lfoRate: 5,
  lfoDepth: 0,
  soundLevel: 0,
  instantAttack: 0,
  phaseLock: 0,
  matchTuning: 0,
};
