import { checkDuration } from '../../music/limits';
import type { Hertz, Seconds } from '../../music/units';
import { clockTime, plural } from '../../util/text';
import type { ProgressReporter } from '../../util/work';
import { concatenate } from '../dsp/resampler';
import { checkSampleRate, LOUDEST_SAMPLE, type Take, TakeBuilder } from '../take/take';

/** A segment of decoded sound. */
export interface Decoded {
  readonly channelData: readonly Float32Array[];
  readonly sampleRate: Hertz;
  /** How late the decoder's filters make it. */
  readonly delay?: Seconds;
}

/** In frames. Packets are gathered to this size, since the take's filters work best on long runs. */
const BATCH = 2 ** 15;
/** Damage that is closer together than this is reported as one place. */
const NEARBY: Seconds = 0.25;
const MOST_PLACES_NAMED = 5;

export function framesIn({ channelData }: Decoded): number {
  return channelData.at(0)?.length ?? 0;
}

export function durationOf(sound: Decoded): Seconds {
  return framesIn(sound) && framesIn(sound) / sound.sampleRate;
}

/** Makes a take of decoded sound, each segment at its own time. Silence stands in for what is lost, and that is reported. */
export class Timeline {
  /** Where the next segment goes. What falls before zero, or on sound that is already there, is dropped. */
  time: Seconds = 0;
  /** What falls after this is dropped: an encoder's padding, or what was trimmed away. */
  end: Seconds = Infinity;
  private written: Seconds = 0;
  private readonly builder: TakeBuilder;
  private readonly batch = { segments: [] as (readonly Float32Array[])[], frames: 0, rate: 0, channels: 0 };
  private readonly damage: { from: Seconds; until: Seconds }[] = [];
  private readonly warnings = new Set<string>();

  constructor(
    channel: number,
    readonly progress: ProgressReporter,
  ) {
    this.builder = new TakeBuilder(channel);
  }

  add(sound: Decoded): void {
    const { channelData, sampleRate: rate, delay = 0 } = sound;
    const frames = framesIn(sound);
    if (frames === 0) return;
    checkSampleRate(rate);
    const start = this.time - delay;
    this.time += frames / rate;
    const early = Math.round((this.written - start) * rate);
    const [first, last] = [Math.max(0, early), Math.min(frames, Math.round((this.end - start) * rate))];
    if (last <= first) return;
    checkDuration(start);
    for (let missing = -early; missing > 0; missing -= BATCH) {
      const silence = new Float32Array(Math.min(missing, BATCH));
      this.write(
        channelData.map(() => silence),
        rate,
      );
    }
    this.write(
      channelData.map((samples) => samples.subarray(first, last)),
      rate,
    );
    this.written = start + last / rate;
    for (const samples of channelData) this.markWildSamples(samples, start, rate);
  }

  /** Adds what a decoder made of a packet: nothing if it is damaged, and no sound if it only primes the decoder. */
  addPacket(sound: Decoded | undefined, duration: Seconds): void {
    if (!sound) this.lose(duration);
    else if (framesIn(sound) === 0) this.time += duration;
    else this.add(sound);
  }

  /** Marks damage that has taken this much sound away, or has added it if `duration` is negative. */
  lose(duration: Seconds): void {
    this.markDamage(this.time, this.time + Math.max(0, duration));
    this.time += duration;
  }

  warn(warning: string): void {
    this.warnings.add(warning);
  }

  finish(): Take {
    this.flush();
    if (this.written === 0 && this.damage.length > 0) throw new Error('its sound is damaged throughout');
    const take = this.builder.finish();
    const warnings = [...(this.damage.length > 0 ? [this.describeDamage()] : []), ...this.warnings];
    return warnings.length > 0 ? { ...take, warnings } : take;
  }

  private write(channels: readonly Float32Array[], rate: Hertz): void {
    const { batch } = this;
    if (rate !== batch.rate || channels.length !== batch.channels || batch.frames >= BATCH) this.flush();
    batch.segments.push(channels);
    batch.frames += channels[0].length;
    batch.rate = rate;
    batch.channels = channels.length;
  }

  private flush(): void {
    const segments = this.batch.segments.splice(0);
    this.batch.frames = 0;
    if (segments.length === 0) return;
    const channels = segments[0].map((_, channel) => concatenate(segments.map((segment) => segment[channel])));
    this.builder.add(channels, this.batch.rate);
  }

  /** Damage to floating-point samples shows as values that no recording has. The take leaves them out. */
  private markWildSamples(samples: Float32Array, start: Seconds, rate: Hertz): void {
    for (let i = 0; i < samples.length; i++)
      if (!(Math.abs(samples[i]) < LOUDEST_SAMPLE)) this.markDamage(start + i / rate, start + (i + 1) / rate);
  }

  private markDamage(from: Seconds, until: Seconds): void {
    const last = this.damage.at(-1);
    if (last && from < last.until + NEARBY) last.until = Math.max(last.until, until);
    else this.damage.push({ from, until });
  }

  private describeDamage(): string {
    const tenths = (count: number): string => `${clockTime(count / 10)}.${count % 10}`;
    const places = this.damage.slice(0, MOST_PLACES_NAMED).map(({ from, until }) => {
      const first = Math.max(0, Math.floor(10 * from));
      return `from ${tenths(first)} to ${tenths(Math.max(first + 1, Math.ceil(10 * until)))}`;
    });
    const others = this.damage.length - places.length;
    if (others > 0) places.push(`and in ${plural(others, 'more place')}`);
    return `its sound is damaged or missing ${places.join(', ')}, so notes may be wrong there`;
  }
}
