// A bass that is spliced from recorded notes.
import type { Pitch, Seconds, Semitones } from '../../../music/units';
import type { Random } from '../../../util/random';
import type { SampleSet } from '../sample';
import { lengthAt, sampleNear, samplesNear, splice } from '../splice';
import { type Bass, pitchAt, type Stroke, swellAt } from './stroke';

export class SampledBass implements Bass {
  /** Samples are played this far from their own pitch, which makes the bass seem larger or smaller. */
  private readonly transposition: Semitones;
  /** The time constant with which a note lives on under the next pluck of its string, if that hardly damps it. */
  private readonly carryOver: Seconds;

  constructor(
    private readonly notes: SampleSet,
    private readonly deadNotes: SampleSet,
    private readonly random: Random,
  ) {
    this.transposition = random.chance(0.45) ? 0 : random.integer(-5, 6);
    this.carryOver = random.chance(0.35) ? random.logBetween(0.02, 0.08) : 0;
  }

  sustainOf(pitch: Pitch): Seconds {
    return Math.min(...samplesNear(this.notes, pitch - this.transposition).map((sample) => lengthAt(sample, pitch)));
  }

  render(strokes: readonly Stroke[], sound: Float32Array): void {
    const { random } = this;
    strokes.forEach((stroke, i) => {
      if (stroke.isDead && this.deadNotes.length > 0 && random.chance(0.7)) {
        const [sample, shift] = [random.pick(this.deadNotes), random.bell(2.5)];
        splice(sound, { ...stroke, sample, pitchAt: () => sample.pitch + shift });
        return;
      }
      const isRepeated = stroke.isReplucked && stroke.moves.length === 0 && strokes[i + 1]?.pitch === stroke.pitch;
      const spliced = {
        ...stroke,
        sample: sampleNear(this.notes, stroke.pitch - this.transposition, random),
        damping: Math.max(stroke.damping, isRepeated ? this.carryOver : 0),
        pitchAt: (age: Seconds): Pitch => pitchAt(stroke, age),
        swellAt: (age: Seconds): number => swellAt(stroke, age),
      };
      splice(sound, spliced);
      // The string's other plane of motion is tuned a little apart, which makes the note beat.
      const apart = random.bell(0.06);
      if (random.chance(0.15))
        splice(sound, {
          ...spliced,
          gain: stroke.gain * random.bell(0.2),
          pitchAt: (age) => pitchAt(stroke, age) + apart,
        });
    });
  }
}
