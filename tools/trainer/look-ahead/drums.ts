// A drummer who plays with the bass, on a sampled kit whose kick may be synthesised.
import type { Hertz, Pitch, Seconds } from '../../../music/units';
import { ANALYSIS_RATE, samplesIn } from '../../../processor/dsp/analysis-rate';
import { Biquad } from '../../../processor/dsp/biquad';
import type { Random } from '../../../util/random';
import { addKnock, compress, equalise, reverberate } from '../effects';
import type { SampleSet } from '../sample';
import { soundfontKit, SOUNDFONTS } from '../soundfont';
import { sampleNear, splice } from '../splice';
import type { Beat } from './chart';

/** The keys of General MIDI. */
const KICKS = [35, 36];
const SNARES = [38, 40, 37, 39];
const TOMS = [41, 43, 45, 47, 48, 50, 63, 64];
const TIMEKEEPERS = [42, 42, 46, 51, 54];
const CRASH = 49;
/** Standard, room, power, electronic, analogue, jazz and brush. */
const KIT_PROGRAMS = [0, 8, 16, 24, 25, 32, 40];

export function gatherKits(): SampleSet[] {
  const keys = [...new Set([...KICKS, ...SNARES, ...TOMS, ...TIMEKEEPERS, CRASH])];
  const notes = keys.flatMap((pitch) => [70, 120].map((velocity) => ({ pitch, velocity })));
  return SOUNDFONTS.flatMap((font) => KIT_PROGRAMS.map((program) => soundfontKit({ font, program, notes, length: 1 })));
}

type Drum = (at: Seconds, gain: number) => void;

/** A head whose pitch falls as it relaxes, with the thud and the click of a beater. */
function membrane(sound: Float32Array, frequency: Hertz, decay: Seconds, random: Random): Drum {
  const [tension, relaxing] = [random.logBetween(0.1, 2.5), random.logBetween(0.008, 0.06)];
  const [overtone, ratio] = [Math.max(0, random.between(-0.3, 0.5)), random.between(1.4, 2.4)];
  const [thud, click, sign] = [random.logBetween(0.01, 1), random.logBetween(0.005, 0.8), random.pick([-1, 1])];
  const hit = new Float32Array(samplesIn(5 * decay));
  for (let i = 0, phase = 0; i < hit.length; i++) {
    const age = i / ANALYSIS_RATE;
    phase += (2 * Math.PI * frequency * (1 + tension * Math.exp(-age / relaxing))) / ANALYSIS_RATE;
    const level = Math.exp(-age / decay);
    hit[i] = sign * level * (Math.sin(phase) + overtone * level * Math.sin(ratio * phase));
  }
  return (at, gain) => {
    for (let i = 0, n = samplesIn(at); i < hit.length && n < sound.length; i++, n++) sound[n] += gain * hit[i];
    addKnock(sound, at, 4 * frequency, decay / 3, gain * thud, random);
    addKnock(sound, at, 3500, 0.003, gain * click, random);
  };
}

export function playDrums(sound: Float32Array, beats: readonly Beat[], kit: SampleSet, random: Random): void {
  const sampled = (key: Pitch): Drum => {
    const [tuning, ring] = [random.bell(2), random.logBetween(0.08, 1)];
    return (onset, gain) => {
      const sample = sampleNear(kit, key, random);
      splice(sound, { sample, onset, offset: onset + ring, damping: 0.05, gain, pitchAt: () => sample.pitch + tuning });
    };
  };
  const kick = random.chance(0.55)
    ? sampled(random.pick(KICKS))
    : membrane(sound, random.logBetween(42, 85), random.logBetween(0.025, 0.2), random);
  const toms = [0, 1, 2].map(() =>
    random.chance(0.7)
      ? sampled(random.pick(TOMS))
      : membrane(sound, random.logBetween(70, 180), random.logBetween(0.06, 0.25), random),
  );
  const [snare, timekeeper, crash] = [random.pick(SNARES), random.pick(TIMEKEEPERS), CRASH].map(sampled);
  const [kickGain, snareGain, cymbalGain] = [0.35, 0.3, 0.05].map((least) => random.logBetween(least, 3.5 * least));
  const [withBass, offBass] = [random.between(0.1, 0.9), random.between(0.02, 0.5)];
  const [backbeat, fills] = [random.pick([2, 4, 4, 8]), random.chance(0.3) ? random.between(0.05, 0.4) : 0];
  const [lag, looseness] = [random.bell(0.01), random.logBetween(0.001, 0.014)];
  beats.forEach(({ time, hasBass }, i) => {
    const at = Math.max(0, time + lag + random.bell(looseness));
    const hit = (drum: Drum, gain: number): void => drum(at, gain * random.between(0.65, 1));
    const isBackbeat = i % backbeat === backbeat / 2;
    if (random.chance((hasBass ? withBass : offBass) * (isBackbeat ? 0.4 : 1))) hit(kick, kickGain);
    if (isBackbeat || random.chance(0.06)) hit(snare, snareGain);
    if (random.chance(fills)) hit(random.pick(toms), snareGain);
    if (random.chance(0.85)) hit(timekeeper, cymbalGain);
    if (random.chance(0.04)) hit(crash, 2 * cymbalGain);
  });
  if (random.chance(0.6)) equalise(sound, 45, 4000, random);
  if (random.chance(0.4)) Biquad.highPass(ANALYSIS_RATE, random.logBetween(25, 70)).process(sound);
  if (random.chance(0.5)) reverberate(sound, random.between(0.2, 1), random.logBetween(0.1, 0.7), random);
  if (random.chance(0.4)) compress(sound, random);
}
