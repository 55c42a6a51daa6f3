// The one table of settings. It drives the WAM's parameter info, the controls, the state and the command line.
import { range } from '../util/arrays';
import { clamp } from '../util/math';
import { amount, choice, count, type Parameter, percentage, toggle } from './parameter';
import { CONCERT_PITCH, pitchClassName } from './pitch';
import { SCALES } from './scales';
import { FIRST_SOUND_PARAMETERS, LATER_SOUND_PARAMETERS } from './sound-parameters';
import { RANGES } from './tunings';

/** What hosts know the plugin by. */
export const MODULE_ID = 'org.lowdown.bass-to-midi';

/** At this setting a level control is off. */
export const MUTED = -60;

/** The values of the `source` parameter. */
export const SOURCE = { live: 0, take: 1 };

export const PARAMETERS = {
  estimator: choice('Estimator', 'The method that finds the pitch. Hybrid is the soonest and the surest.', [
    'Hybrid',
    'Combined difference',
    'Absolute difference',
    'YIN',
  ]),
  alpha: amount('Mix α', 'Raise it if notes jump an octave down, and lower it if they jump up.', {
    min: 0,
    max: 1,
    initial: 0.35,
    step: 0.01,
  }),
  threshold: amount('Dip k', 'Lower follows only a clean tone; higher follows a rattling one too, and wavers more.', {
    min: 0.02,
    max: 0.6,
    initial: 0.2,
    step: 0.01,
  }),
  window: amount('Window W', 'Shorter sends notes sooner; longer is steadier with hum and hiss.', {
    min: 2.5,
    max: 12,
    initial: 4,
    step: 0.1,
    unit: 'ms',
  }),
  confidence: amount('Confidence', 'How sure Lowdown must be to send a note: lower is sooner, higher is surer.', {
    min: 0.5,
    max: 0.999,
    initial: 0.96,
    step: 0.001,
  }),
  gate: amount('Gate', 'Sound below this level makes no notes.', { min: -90, max: -10, initial: -66, unit: 'dB' }),
  range: choice(
    'Range',
    'Notes that this bass cannot play are never sent.',
    RANGES.map(({ label }) => label),
  ),
  referencePitch: amount('Reference', 'The frequency of A4 that the bass is tuned to.', {
    min: 400,
    max: 480,
    initial: CONCERT_PITCH,
    step: 0.5,
    unit: 'Hz',
  }),
  shortestNote: amount('Shortest note', 'Shorter notes are dropped. Live, every note waits until it is this old.', {
    min: 0,
    max: 150,
    initial: 0,
    unit: 'ms',
  }),
  sensitivity: percentage(
    'Sensitivity',
    'How strongly the pluck sets the velocity. At 0, every note has velocity 100.',
    50,
  ),
  bend: toggle('Pitch bend', 'Follow slides, bends and vibrato with pitch bend. Off is chromatic.'),
  bendRange: count('Bend range', 'The reach of the pitch bend, which is sent to the synth by RPN.', {
    min: 1,
    max: 24,
    initial: 2,
    unit: 'st',
  }),
  legato: toggle('Legato', 'Hammer-ons and pull-offs overlap the note before. Off strikes them afresh.'),
  levelTarget: choice('Level to', 'Sends the loudness of the string while a note sounds.', ['Off', 'Aftertouch', 'CC']),
  levelController: count('CC number', 'The controller that carries the level.', { min: 1, max: 95, initial: 11 }),
  transpose: count('Transpose', 'Shifts every note that is sent.', { min: -24, max: 36, initial: 0, unit: 'st' }),
  channel: count('Channel', 'The MIDI channel of everything that is sent.', { min: 1, max: 16, initial: 1 }),
  scale: choice(
    'Scale lock',
    'Moves each note to the nearest of this scale.',
    SCALES.map(({ label }) => label),
  ),
  scaleRoot: choice('Root', 'The first note of the locked scale.', range(0, 11).map(pitchClassName)),
  synth: toggle('Synth', 'Play the synth from the bass: the built-in one, or the WAM synth that is loaded.'),
  ...FIRST_SOUND_PARAMETERS,
  dryLevel: amount('Dry', 'The level of the bass itself. At 0 dB it passes untouched.', {
    min: MUTED,
    minLabel: 'Off',
    max: 6,
    initial: 0,
    step: 0.5,
    unit: 'dB',
  }),
  synthLevel: amount('Synth level', 'The level of the synth, built in or WAM.', {
    min: MUTED,
    minLabel: 'Off',
    max: 6,
    initial: -6,
    step: 0.5,
    unit: 'dB',
  }),
  inputChannel: choice(
    'Input',
    'The channel that has the bass. Auto takes the stronger, and any other that is the same signal.',
    ['Auto', 'Left', 'Right', ...range(3, 8).map(String)],
  ),
  source: toggle('Play take', 'Send the edited take in step with the host’s transport, in place of the live bass.'),
  deadNotes: toggle(
    'Dead notes',
    'A muted pluck sends a short, soft note on the last pitch. A take’s dead notes are sent too.',
  ),
  bendsSlurs: toggle(
    'Bend slurs',
    'With pitch bend, a slide or a slur within its range only bends the note before. A synth that ignores bend stays on that note.',
  ),
  follow: toggle(
    'Follow',
    'While the track plays the take’s own audio, send the edited take in step with it, with no delay. Anything else is tracked live.',
    1,
  ),
  followOffset: amount(
    'Offset',
    'Moves the followed take in time. Below zero it comes early, for a synth with a slow attack.',
    {
      min: -100,
      max: 100,
      initial: 0,
      unit: 'ms',
    },
  ),
  ...LATER_SOUND_PARAMETERS,
  followTrim: amount('Trim', 'Raises or lowers the bass’s level as the synth follows it, for a quiet or a hot input.', {
    min: -24,
    max: 24,
    initial: 0,
    step: 0.5,
    unit: 'dB',
  }),
  dryHighPass: amount('Dry high-pass', 'Takes the low end out of the bass itself, and leaves it to the synth.', {
    min: 20,
    minLabel: 'Off',
    max: 1000,
    initial: 20,
    unit: 'Hz',
    tapered: true,
  }),
} as const satisfies Record<string, Parameter>;

export type ParameterId = keyof typeof PARAMETERS;
export type Settings = Record<ParameterId, number>;

export const PARAMETER_IDS = Object.keys(PARAMETERS) as ParameterId[];

export function isParameterId(id: string): id is ParameterId {
  return Object.hasOwn(PARAMETERS, id);
}

export function defaultSettings(): Settings {
  return Object.fromEntries(PARAMETER_IDS.map((id) => [id, PARAMETERS[id].initial])) as Settings;
}

/** A host's update of a parameter, brought into range. `undefined` if it names no parameter or holds no number. */
export function readUpdate(
  update: { id?: string; value?: unknown; normalized?: boolean } | undefined,
): { id: ParameterId; value: number } | undefined {
  if (!update?.id || !isParameterId(update.id) || typeof update.value !== 'number' || Number.isNaN(update.value))
    return undefined;
  return { id: update.id, value: constrain(update.id, update.value, update.normalized) };
}

/** The nearest value that a parameter can take. A normalised value runs from 0 to 1 over the range. */
export function constrain(id: ParameterId, value: number, isNormalised: boolean = false): number {
  const { type, min, max } = PARAMETERS[id];
  const natural = isNormalised ? min + value * (max - min) : value;
  return clamp(type === 'float' ? natural : Math.round(natural), min, max);
}
