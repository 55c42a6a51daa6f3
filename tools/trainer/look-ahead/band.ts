// The rest of the band, around a bass part.
import { type Semitones, toAmplitude } from '../../../music/units';
import { ANALYSIS_RATE } from '../../../processor/dsp/analysis-rate';
import { Biquad } from '../../../processor/dsp/biquad';
import type { Scene } from '../../../processor/loss-and-targets/scene';
import type { Random } from '../../../util/random';
import { addSound, rmsOf } from '../effects';
import type { SampleSet } from '../sample';
import { Accompanist, type Accompanists, gatherAccompanists } from './accompanists';
import { durationOf } from './bass-part';
import { chartOf } from './chart';
import { gatherKits, playDrums } from './drums';

export interface Band extends Accompanists {
  readonly kits: readonly SampleSet[];
}

export type Member = 'drums' | 'guitar' | 'riff' | 'keys' | 'voice';

export function gatherBand(): Band {
  return { ...gatherAccompanists(), kits: gatherKits() };
}

/** The members' tracks together, each with an RMS level of about 1. */
export function accompany(band: Band, members: Member[], part: Scene, tuning: Semitones, random: Random): Float32Array {
  const beats = chartOf(part.labels, durationOf(part), random);
  const backing = new Float32Array(part.sound.length);
  const track = new Float32Array(part.sound.length);
  const player = (sets: readonly SampleSet[]): Accompanist =>
    new Accompanist(track, random.pick(sets), tuning + random.bell(0.06), random);
  const play: Record<Member, () => void> = {
    drums: () => playDrums(track, beats, random.pick(band.kits), random),
    guitar: () => player(band.guitars).playGuitar(beats),
    riff: () => player(band.guitars).playRiff(beats),
    keys: () => player(band.keys).playKeys(beats),
    voice: () => player(band.voices).sing(beats),
  };
  for (const member of members) {
    track.fill(0);
    play[member]();
    // A close microphone, and a cabinet's resonance, fill the octave above the bass.
    if (random.chance(0.6))
      Biquad.peak(
        ANALYSIS_RATE,
        random.logBetween(60, 220),
        random.logBetween(0.5, 1.5),
        random.between(2, 12),
      ).process(track);
    addSound(backing, track, toAmplitude(random.between(member === 'drums' ? -5 : -8, 3)) / rmsOf(track));
  }
  return backing;
}
