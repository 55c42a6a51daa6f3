// A synthesiser's bass: from a sine whose pitch drops at the attack, to detuned saws through a closing filter.
import { frequencyOf } from '../../../music/pitch';
import type { Seconds, Semitones } from '../../../music/units';
import { ANALYSIS_RATE, samplesIn } from '../../../processor/dsp/analysis-rate';
import type { Random } from '../../../util/random';
import { type Bass, pitchAt, type Stroke, swellAt } from './stroke';

const CYCLE = 1024;
const CONTROL_STEP = 12;
const TAIL = 6;

/** One cycle of a wave, with no partial above about 5 kHz on the open G string. */
function waveOf(slope: number, evenGain: number, partials: number): Float32Array {
  const wave = new Float32Array(CYCLE);
  for (let n = 1; n <= partials; n++) {
    const gain = (n % 2 ? 1 : evenGain) / n ** slope;
    for (let i = 0; i < CYCLE; i++) wave[i] += 0.7 * gain * Math.sin((2 * Math.PI * n * i) / CYCLE);
  }
  return wave;
}

export class SynthBass implements Bass {
  private readonly wave: Float32Array;
  /** A second oscillator, as a ratio of frequencies, and its gain. */
  private readonly ratio: number;
  private readonly blend: number;
  /** The pitch begins this far above the note, and settles with a time constant. */
  private readonly drop: Semitones;
  private readonly dropTime: Seconds;
  /** The filter's cutoff in multiples of the fundamental, how far the envelope opens it, and its damping. */
  private readonly cutoff: number;
  private readonly sweep: number;
  private readonly sweepTime: Seconds;
  private readonly filterDamping: number;
  private readonly attack: Seconds;
  private readonly decay: Seconds;
  private readonly drive: number;

  constructor(private readonly random: Random) {
    const isSine = random.chance(0.45);
    this.wave = waveOf(random.between(0.9, 1.6), random.pick([0, 1, 1]), isSine ? 1 : 24);
    this.ratio = random.pick([1, 1, 2]) * (1 + random.bell(0.004));
    this.blend = !isSine && random.chance(0.5) ? random.between(0.2, 0.8) : 0;
    this.drop = random.chance(isSine ? 0.75 : 0.1) ? random.logBetween(2, 26) : 0;
    this.dropTime = random.logBetween(0.008, 0.05);
    this.cutoff = random.logBetween(2, 14);
    this.sweep = random.chance(0.7) ? random.logBetween(1, 8) : 0;
    this.sweepTime = random.logBetween(0.02, 0.25);
    this.filterDamping = random.logBetween(0.4, 1.6);
    this.attack = random.logBetween(0.0005, 0.012);
    this.decay = random.logBetween(0.4, 6);
    this.drive = random.logBetween(0.3, isSine ? 4 : 1.5);
  }

  sustainOf(): Seconds {
    return Math.min(2.5, 2 * this.decay);
  }

  render(strokes: readonly Stroke[], sound: Float32Array): void {
    for (const stroke of strokes) this.play(stroke, sound);
  }

  private play(stroke: Stroke, sound: Float32Array): void {
    const { wave, ratio, blend, filterDamping, drive } = this;
    const end = Math.min(sound.length, samplesIn(stroke.offset + TAIL * stroke.damping));
    let [phase, otherPhase, low, band, gain] = [0, CYCLE * this.random.next(), 0, 0, 0];
    for (let block = samplesIn(stroke.onset); block < end; block += CONTROL_STEP) {
      const age = Math.max(0, (block + CONTROL_STEP) / ANALYSIS_RATE - stroke.onset);
      const frequency = frequencyOf(pitchAt(stroke, age) + this.drop * Math.exp(-age / this.dropTime));
      const step = (CYCLE * frequency) / ANALYSIS_RATE;
      const cutoff = frequency * this.cutoff * (1 + this.sweep * Math.exp(-age / this.sweepTime));
      const opening = Math.min(0.8, (2 * Math.PI * cutoff) / ANALYSIS_RATE);
      const release = Math.min(0, stroke.offset - stroke.onset - age) / stroke.damping;
      const level = Math.min(1, age / this.attack) * swellAt(stroke, age) * Math.exp(release - age / this.decay);
      const slope = (level - gain) / CONTROL_STEP;
      for (let n = block; n < Math.min(end, block + CONTROL_STEP); n++) {
        const input = wave[(phase += step) & (CYCLE - 1)] + blend * wave[(otherPhase += ratio * step) & (CYCLE - 1)];
        low += opening * band;
        band += opening * (input - low - filterDamping * band);
        const driven = drive * low * (gain += slope);
        sound[n] += (stroke.gain * driven) / Math.sqrt(drive * drive + (drive * driven) ** 2 / (1 + drive) + 1e-9);
      }
    }
  }
}
