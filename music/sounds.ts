// The built-in synth's presets. Each sets every parameter of the sound.
import { defaultSettings, type Settings } from './parameters';
import { type Sound, SOUND_IDS } from './sound-parameters';

export interface Preset {
  readonly name: string;
  readonly sound: Sound;
}

export function soundOf(settings: Settings | Sound): Sound {
  return Object.fromEntries(SOUND_IDS.map((id) => [id, settings[id]])) as Sound;
}

export const DEFAULT_SOUND = soundOf(defaultSettings());

const [SAW, SUB, PULSE] = [0, 1, 2];
const SECOND = { saw: 0, pulse: 1, triangle: 2, sine: 3 };
const LFO = { cutoff: 0, width: 2 };

function preset(name: string, changes: Partial<Sound>): Preset {
  return {
    name,
    sound: { ...DEFAULT_SOUND, osc2Level: 0, osc2Pitch: 0, osc2Detune: 0, subLevel: 0, attack: 3, ...changes },
  };
}

/** `soundLevel` makes them equally loud on real playing, as `npm run measure:synth` finds. */
export const SOUNDS: readonly Preset[] = [
  { name: 'Warm analogue', sound: DEFAULT_SOUND },
  preset('Clean sub', {
    osc1Level: 0,
    subLevel: 100,
    osc2Wave: SECOND.sine,
    osc2Level: 12,
    osc2Pitch: 12,
    cutoff: 260,
    resonance: 10,
    drive: 0,
    sweep: 0,
    filterFollow: 0,
    attack: 6,
    sustain: 100,
    release: 60,
    levelFollow: 60,
    velocityDepth: 0,
    soundLevel: -3.5,
  }),
  preset('808', {
    osc1Level: 0,
    subLevel: 100,
    cutoff: 420,
    resonance: 10,
    drive: 45,
    sweep: 2,
    filterDecay: 120,
    filterFollow: 0,
    attack: 4,
    decay: 3000,
    sustain: 25,
    release: 400,
    glide: 35,
    levelFollow: 45,
    velocityDepth: 40,
    soundLevel: -1.5,
  }),
  preset('Octaver', {
    synthWave: SUB,
    osc1Level: 45,
    osc2Wave: SECOND.pulse,
    osc2Level: 60,
    osc2Pitch: -12,
    pulseWidth: 50,
    subLevel: 40,
    subOctave: 1,
    cutoff: 300,
    resonance: 15,
    drive: 10,
    sweep: 0,
    filterFollow: 0.5,
    attack: 4,
    sustain: 100,
    velocityDepth: 0,
    soundLevel: 0.5,
  }),
  preset('Envelope filter', {
    osc2Wave: SECOND.pulse,
    osc2Level: 25,
    subLevel: 25,
    cutoff: 1500,
    resonance: 82,
    drive: 15,
    sweep: 0.8,
    filterAttack: 45,
    filterDecay: 350,
    filterFollow: 4,
    sustain: 100,
    levelFollow: 80,
    velocityDepth: 0,
    soundLevel: -4,
  }),
  preset('Acid', {
    cutoff: 420,
    resonance: 92,
    drive: 55,
    sweep: 3.4,
    filterDecay: 420,
    filterFollow: 1.2,
    attack: 2,
    sustain: 90,
    release: 20,
    glide: 45,
    levelFollow: 55,
    velocityDepth: 45,
    soundLevel: 0.5,
  }),
  preset('Reese', {
    osc2Level: 85,
    osc2Detune: 32,
    subLevel: 70,
    cutoff: 950,
    resonance: 15,
    drive: 25,
    sweep: 0.4,
    filterFollow: 0.4,
    attack: 6,
    sustain: 100,
    release: 110,
    glide: 45,
    levelFollow: 50,
    velocityDepth: 10,
    soundLevel: -6.5,
  }),
  preset('Square', {
    synthWave: PULSE,
    pulseWidth: 50,
    cutoff: 1100,
    resonance: 15,
    drive: 0,
    sweep: 1.4,
    decay: 300,
    filterFollow: 1,
    sustain: 85,
    release: 25,
    levelFollow: 60,
    soundLevel: -5.5,
  }),
  preset('Pluck', {
    synthWave: PULSE,
    osc2Wave: SECOND.triangle,
    osc2Level: 60,
    cutoff: 200,
    resonance: 50,
    drive: 15,
    sweep: 4.5,
    filterDecay: 260,
    filterFollow: 0.6,
    attack: 2,
    decay: 600,
    sustain: 15,
    release: 90,
    levelFollow: 60,
    velocityDepth: 45,
    soundLevel: -2,
  }),
  preset('House organ', {
    synthWave: SUB,
    osc1Level: 80,
    osc2Wave: SECOND.sine,
    osc2Level: 55,
    osc2Pitch: 19,
    osc2Detune: 2,
    cutoff: 900,
    resonance: 20,
    drive: 20,
    sweep: 1.5,
    filterDecay: 150,
    filterFollow: 0,
    decay: 500,
    sustain: 45,
    release: 50,
    levelFollow: 55,
    soundLevel: -1,
  }),
  preset('Eighties pulse', {
    synthWave: PULSE,
    osc2Level: 50,
    osc2Pitch: 12,
    osc2Detune: -7,
    subLevel: 30,
    cutoff: 800,
    resonance: 30,
    drive: 10,
    sweep: 2,
    filterDecay: 500,
    filterSustain: 20,
    sustain: 80,
    release: 70,
    levelFollow: 60,
    lfoTarget: LFO.width,
    lfoRate: 1.3,
    lfoDepth: 40,
    soundLevel: -6.5,
  }),
  preset('Wobble', {
    osc2Wave: SECOND.pulse,
    osc2Level: 60,
    osc2Detune: 10,
    pulseWidth: 50,
    subLevel: 50,
    cutoff: 520,
    resonance: 55,
    drive: 50,
    sweep: 0,
    filterFollow: 0,
    sustain: 100,
    levelFollow: 50,
    velocityDepth: 0,
    lfoTarget: LFO.cutoff,
    lfoRate: 4,
    lfoDepth: 65,
    soundLevel: -6,
  }),
  preset('Fuzz', {
    synthWave: SAW,
    osc2Wave: SECOND.pulse,
    osc2Level: 45,
    osc2Pitch: 12,
    subLevel: 35,
    filterSlope: 0,
    cutoff: 1400,
    resonance: 35,
    drive: 52,
    sweep: 1,
    filterFollow: 1,
    sustain: 95,
    levelFollow: 55,
    soundLevel: -4,
  }),
];

/** The names of two presets must differ in more than case, spaces and dashes. */
export function nameKeyOf(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]+/g, '');
}

export function presetNamed(name: string, presets: readonly Preset[]): Preset | undefined {
  return presets.find((each) => nameKeyOf(each.name) === nameKeyOf(name));
}

export function soundNamed(name: string): Sound {
  const found = presetNamed(name, SOUNDS);
  if (!found) throw new Error(`"preset" must be one of ${SOUNDS.map((each) => each.name).join(', ')}`);
  return found.sound;
}

/** A host may store its parameters in single precision. */
export function isSameSound(a: Sound, b: Sound): boolean {
  return SOUND_IDS.every((id) => Math.abs(a[id] - b[id]) < 1e-3);
}
