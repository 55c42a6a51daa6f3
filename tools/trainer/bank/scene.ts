// A piece on one instrument, as recorded by a microphone in a room.
import type { Family } from '../../../music/instrument';
import { CONCERT_PITCH } from '../../../music/pitch';
import { type Seconds, toAmplitude } from '../../../music/units';
import { ANALYSIS_RATE, samplesIn } from '../../../processor/dsp/analysis-rate';
import { Biquad } from '../../../processor/dsp/biquad';
import type { Hints } from '../../../processor/networks/bank/features';
import { clamp } from '../../../util/math';
import type { Random } from '../../../util/random';
import { sum } from '../../../util/statistics';
import { addHiss, addHum, addKnock, compress, echo, equalise, overdrive, reverberate, setPeak } from '../effects';
import type { SampleSet } from '../sample';
import { lengthAt, sampleNear, splice } from '../splice';
import { type ComposedNote, Composer } from './composer';
import type { InstrumentGroup } from './instruments';

export interface Scene {
  readonly sound: Float32Array;
  readonly notes: readonly ComposedNote[];
  readonly hints: Hints;
}

function compose(group: InstrumentGroup, isPolyphonic: boolean, duration: Seconds, random: Random): ComposedNote[] {
  const { family, lowest } = group;
  const composer = new Composer(group, duration, random);
  const isGuitar = family === 'plucked' && lowest > 30;
  if (!isPolyphonic || random.chance(0.1))
    composer.tune(family === 'struck' ? 0 : random.pick([0, 0, family === 'bowed' ? 0.6 : 0.25]));
  else if (isGuitar && random.chance(0.6)) composer.strum();
  else if (family !== 'struck' && !isGuitar) composer.chords(random.pick([2, 2, 3]));
  else if (random.chance(0.35)) composer.counterpoint();
  else {
    composer.chords(random.integer(3, 6));
    if (random.chance(0.4)) composer.tune(0);
  }
  return composer.finish();
}

/** Splices the notes, and shortens those that outlast their samples. */
function perform(sound: Float32Array, notes: ComposedNote[], family: Family, set: SampleSet, random: Random): void {
  const transposition = random.chance(0.3) ? 0 : random.integer(-4, 4);
  const [tuning, intonation] = [random.bell(0.06), random.between(0.01, family === 'bowed' ? 0.13 : 0.07)];
  const damping = random.logBetween(0.01, 0.09);
  const vibratoDepth =
    family === 'bowed' ? random.pick([0, 0.15, 0.3, 0.45]) : family === 'plucked' && random.chance(0.2) ? 0.15 : 0;
  const [noisiness, beating] = [random.chance(0.5) ? random.logBetween(0.03, 0.5) : 0, random.chance(0.4) ? 0.5 : 0];
  notes.forEach((note, index) => {
    if (note.isSlurred) return;
    const stop = notes.findIndex((other, i) => i > index && !other.isSlurred);
    const path = notes.slice(index, stop < 0 ? undefined : stop);
    const sample = sampleNear(set, note.pitch - transposition + random.integer(-1, 1), random);
    const end = note.onset + lengthAt(sample, Math.max(...path.map(({ pitch }) => pitch)));
    for (const each of path) each.offset = Math.min(each.offset, end - 0.02);
    const [detuning, depth, rate] = [
      tuning + random.bell(intonation),
      vibratoDepth * random.next(),
      2 * Math.PI * random.between(4.5, 7.5),
    ];
    const [glide, scoop] = [random.logBetween(0.005, 0.05), family === 'bowed' ? random.bell(0.2) : 0];
    const pitchAt = (age: Seconds): number => {
      let pitch = note.pitch;
      for (const slur of path)
        pitch += (slur.pitch - pitch) * clamp((note.onset + age - slur.onset) / glide + 0.5, 0, 1);
      return pitch + detuning + scoop * Math.exp(-age / 0.06) + depth * Math.min(1, 5 * age) * Math.sin(rate * age);
    };
    const [swell, pace] = [family === 'bowed' ? random.between(0, 0.5) : 0, random.between(1, 9)];
    const fall = family === 'bowed' || random.chance(0.6) ? 0 : random.between(0, 3);
    const swellAt = (age: Seconds): number => (1 + swell * Math.sin(pace * age)) * Math.exp(-fall * age);
    const stroke = {
      sample,
      onset: note.onset,
      offset: path[path.length - 1].offset,
      damping,
      gain: toAmplitude(note.level),
      pitchAt,
      swellAt,
    };
    splice(sound, stroke);
    const apart = random.bell(0.06);
    if (random.chance(beating))
      splice(sound, { ...stroke, gain: stroke.gain * random.bell(0.35), pitchAt: (age) => pitchAt(age) + apart });
    if (noisiness === 0) return;
    const knock = (at: Seconds): void =>
      addKnock(
        sound,
        at,
        random.logBetween(80, 5000),
        random.logBetween(0.002, 0.04),
        stroke.gain * noisiness * random.next(),
        random,
      );
    if (family !== 'bowed') knock(note.onset);
    if (random.chance(0.25)) knock(stroke.offset + random.between(0, 0.1));
  });
}

/** The narrow resonances of a wooden body, which make partials uneven and turn vibrato into tremolo. */
function resonate(sound: Float32Array, random: Random): void {
  for (let modes = random.integer(4, 14); modes > 0; modes--) {
    Biquad.peak(ANALYSIS_RATE, random.logBetween(90, 4000), random.logBetween(3, 25), random.between(-13, 13)).process(
      sound,
    );
  }
}

function record(sound: Float32Array, random: Random): void {
  if (random.chance(0.6)) resonate(sound, random);
  if (random.chance(0.7)) equalise(sound, 70, 4000, random);
  if (random.chance(0.3)) echo(sound, random.logBetween(0.0005, 0.012), random.between(-0.7, 0.7));
  if (random.chance(0.25)) Biquad.highPass(ANALYSIS_RATE, random.logBetween(40, 250)).process(sound);
  if (random.chance(0.25)) Biquad.lowPass(ANALYSIS_RATE, random.logBetween(900, 5000)).process(sound);
  if (random.chance(0.15)) compress(sound, random);
  if (random.chance(0.07)) overdrive(sound, random.logBetween(0.5, 2), random.bell(0.3));
  if (random.chance(0.55)) reverberate(sound, random.logBetween(0.2, 1.8), random.logBetween(0.08, 0.8), random);
  setPeak(sound, -6);
  if (random.chance(0.2)) addHum(sound, -random.between(48, 75), 0, random);
  if (random.chance(0.7)) addHiss(sound, -random.between(45, 90), random);
}

export function makeScene(groups: readonly InstrumentGroup[], duration: Seconds, random: Random): Scene {
  let draw = random.between(0, sum(groups.map(({ share }) => share)));
  const group = groups.find(({ share }) => (draw -= share) <= 0) ?? groups[0];
  const isPolyphonic = random.chance(group.family === 'bowed' ? 0.15 : 0.7);
  const sound = new Float32Array(samplesIn(duration + 0.3));
  const notes = compose(group, isPolyphonic, duration + 0.3, random);
  perform(sound, notes, group.family, random.pick(group.sets), random);
  record(sound, random);
  const hints: Hints = {
    family: random.chance(0.12) ? 'other' : group.family,
    isPolyphonic,
    reference: CONCERT_PITCH,
  };
  return { sound, notes: notes.filter(({ onset, offset }) => offset > onset), hints };
}
