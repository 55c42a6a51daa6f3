// The rest of the band, around a bass part.
import { type Semitones, toAmplitude } from '../../../music/units';
import { ANALYSIS_RATE } from '../../../processor/dsp/analysis-rate';
import { Biquad } from '../../../processor/dsp/biquad';
import type { Scene } from '../../../processor/loss-and-targets/scene';
import type { Random } from '../../../util/random';
import { durationOf } from '../bass/part';
import { addSound, rmsOf } from '../effects';
import type { Selection } from '../recipe';
import { gatherResponses, type Responses } from '../responses';
import type { SampleSet } from '../sample';
import { Accompanist, type Accompanists, gatherAccompanists } from './accompanists';
import { amplifyGuitar, type Backing, gatherBacking, playHits, playTrack } from './backing';
import { chartOf } from './chart';
import { gatherKits, playDrums } from './drums';

export interface Band extends Accompanists, Responses {
  readonly backing: Backing;
  readonly kits: readonly SampleSet[];
}

export type Member = 'drums' | 'guitar' | 'riff' | 'keys' | 'voice';

export interface Lineup {
  readonly members: readonly Member[];
  /** The probability that a member is a recording, and not a soundfont. */
  readonly recorded: number;
}

export async function gatherBand(corpus: string, selections: readonly Selection[]): Promise<Band> {
  const [backing, responses] = [await gatherBacking(corpus, selections), await gatherResponses(corpus, selections)];
  return { ...gatherAccompanists(), ...responses, kits: gatherKits(), backing };
}

/** The members' tracks together, each with an RMS level of about 1. */
export function accompany(
  band: Band,
  { members, recorded }: Lineup,
  part: Scene,
  tuning: Semitones,
  random: Random,
): Float32Array {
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
  const playRecording = (member: Member): void => {
    if (member === 'drums') return playHits(track, beats, random.pick(band.backing.drums), random);
    const kind = member === 'riff' ? 'guitar' : member;
    playTrack(track, random.pick(band.backing[kind]), random);
    if (kind === 'guitar') amplifyGuitar(track, band, random);
  };
  for (const member of members) {
    track.fill(0);
    if (random.chance(recorded)) playRecording(member);
    else play[member]();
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
