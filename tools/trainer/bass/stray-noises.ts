// The sounds around a note that are not notes: fingers that land, lift and squeak, harmonics, and open strings.
import { TUNINGS } from '../../../music/tunings';
import type { Seconds, Semitones } from '../../../music/units';
import { samplesIn } from '../../../processor/dsp/analysis-rate';
import { clamp } from '../../../util/math';
import type { Random } from '../../../util/random';
import { addKnock, peakOf } from '../effects';
import type { SampleSet } from '../sample';
import { sampleNear, splice } from '../splice';
import type { Stroke } from './stroke';

const OPEN_STRINGS = TUNINGS['4-string'].strings;

export interface NoiseSources {
  /** For the strings that sound unasked. */
  readonly notes: SampleSet;
  readonly fingerNoises: SampleSet;
  readonly tuning: Semitones;
  readonly clumsiness: number;
  /** The noises' gain. A player whose rig raises faint sounds takes more care. */
  readonly loudness: number;
}

export class StrayNoises {
  constructor(
    private readonly scene: Float32Array,
    private readonly sources: NoiseSources,
    private readonly random: Random,
  ) {}

  add(stroke: Stroke): void {
    const gain = stroke.gain * this.sources.loudness;
    this.knock(stroke, gain);
    this.squeak(stroke, gain);
    this.ringInSympathy(stroke, gain);
    if (!stroke.isDead && !stroke.isReplucked) this.dampBadly(stroke);
  }

  private knock({ onset, offset, moves }: Stroke, gain: number): void {
    const { random, scene } = this;
    const { clumsiness } = this.sources;
    const knock = (at: Seconds, loudest: number): void => {
      const level = gain * loudest * random.logBetween(0.1, 1);
      addKnock(scene, at, random.logBetween(60, 4000), random.logBetween(0.001, 0.015), level, random);
    };
    if (random.chance(0.6 * clumsiness)) knock(onset - random.between(0.008, 0.07), 0.2);
    if (random.chance(0.4 * clumsiness)) knock(onset, 0.7);
    if (random.chance(0.7 * clumsiness)) knock(offset + random.between(-0.003, 0.03), 0.25);
    if (random.chance(0.1 * clumsiness)) knock(offset + random.between(0.03, 0.25), 0.35);
    for (const move of moves) if (random.chance(0.45)) knock(move.onset, move.kind === 'slurred' ? 0.35 : 0.15);
  }

  private squeak({ offset }: Stroke, gain: number): void {
    const { random } = this;
    const { fingerNoises, clumsiness } = this.sources;
    if (fingerNoises.length === 0 || !random.chance(0.2 * clumsiness)) return;
    const [sample, shift] = [random.pick(fingerNoises), random.bell(4)];
    splice(this.scene, {
      sample,
      onset: offset,
      offset: offset + random.between(0.05, 0.5),
      damping: 0.02,
      gain: gain * random.logBetween(0.01, 0.2),
      pitchAt: () => sample.pitch + shift,
    });
  }

  private ringInSympathy({ onset, offset }: Stroke, gain: number): void {
    const { random } = this;
    const { notes, tuning, clumsiness } = this.sources;
    if (!random.chance(0.05 + 0.4 * clumsiness)) return;
    const open = random.pick(OPEN_STRINGS) + random.pick([0, 0, 0, 12, 19, 24]);
    splice(this.scene, {
      sample: sampleNear(notes, open, random),
      onset,
      offset: offset + random.between(0, 0.5),
      damping: 0.04,
      gain: gain * random.logBetween(0.008, 0.08),
      pitchAt: () => open + tuning,
      swellAt: (age) => clamp(age / 0.05, 0, 1),
    });
  }

  /** A finger that stops a string may leave a little of the note, or sound a harmonic or the open string for a moment. */
  private dampBadly({ offset, pitch, moves }: Stroke): void {
    const { random, scene } = this;
    const { notes, tuning, clumsiness, loudness } = this.sources;
    const last = moves.at(-1)?.pitch ?? pitch;
    const level = loudness * peakOf(scene.subarray(Math.max(0, samplesIn(offset - 0.035)), samplesIn(offset)));
    const sound = (at: number, share: number, damping: Seconds, rise: Seconds): void =>
      splice(scene, {
        sample: sampleNear(notes, at, random),
        onset: offset - rise,
        offset,
        damping,
        gain: level * share,
        pitchAt: () => at + tuning,
        swellAt: (age) => clamp(age / rise, 0, 1),
      });
    if (random.chance(0.3 * clumsiness)) sound(last, random.logBetween(0.03, 0.15), random.logBetween(0.05, 0.2), 0.05);
    if (random.chance(0.04 + 0.25 * clumsiness))
      sound(last + random.between(7, 34), random.logBetween(0.12, 0.6), random.logBetween(0.008, 0.035), 0.001);
    const open = OPEN_STRINGS.findLast((each) => each < last);
    if (open && random.chance(0.15 * clumsiness))
      sound(open, random.logBetween(0.05, 0.3), random.logBetween(0.015, 0.06), 0.005);
  }
}
