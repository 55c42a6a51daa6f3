// A recording as every method receives it: one channel at the analysis rate, without DC, at a standard level.
import { ALL_CHANNELS } from '../../music/input-channel';
import { checkDuration } from '../../music/limits';
import { type Decibels, type Hertz, type Seconds, toAmplitude } from '../../music/units';
import { largest, mean, quantile, smallest } from '../../util/statistics';
import { plural } from '../../util/text';
import { ANALYSIS_RATE, samplesIn } from '../dsp/analysis-rate';
import { Biquad } from '../dsp/biquad';
import { ChannelMixer } from '../dsp/channel-mixer';
import { peaksOf } from '../dsp/peaks';
import { concatenate, Resampler } from '../dsp/resampler';

export interface Take {
  /** At 12 kHz. */
  readonly samples: Float32Array;
  readonly duration: Seconds;
  /** What the recording was multiplied by to bring it to the standard level. */
  readonly gain: number;
  /** A sentence for each fault of the file that it was read from, such as damage. */
  readonly warnings?: readonly string[];
}

/** A floating-point file may go far past full scale. Beyond this it is not sound, and is left out. */
export const LOUDEST_SAMPLE = toAmplitude(40);
const STANDARD_PEAK: Decibels = -6;
/** The level is the highest peak of these windows, leaving out the loudest share so that a click does not set it. */
const PEAK_WINDOW = samplesIn(0.1);
const CLICK_SHARE = 0.01;
/** A short take has too few windows to leave any out. So its level is also limited to `crest` times the loudest level that is held for 100 ms. */
const LASTING = { window: samplesIn(0.025), windows: 4, crest: toAmplitude(15) };
const MOST_GAIN = toAmplitude(80);
const DC_CORNER: Hertz = 4;
const [LOWEST_RATE, HIGHEST_RATE] = [3000, 768_000];
const BLOCK = 512;
const BATCH = 64 * BLOCK;

export function checkSampleRate(rate: Hertz): void {
  if (!(rate >= LOWEST_RATE && rate <= HIGHEST_RATE))
    throw new Error(`its sample rate of ${rate} Hz is not between ${LOWEST_RATE} and ${HIGHEST_RATE}`);
}

/** Makes a take from audio that comes a piece at a time. */
export class TakeBuilder {
  private readonly mono = new Float32Array(BATCH);
  private readonly pieces: Float32Array[] = [];
  private stream: { rate: Hertz; mixer: ChannelMixer; resampler: Resampler; offsets: number[] } | undefined;
  private length = 0;

  /** `channel` is the index of the one that is used. */
  constructor(private readonly channel: number = ALL_CHANNELS) {}

  add(channels: readonly Float32Array[], rate: Hertz): void {
    if (this.channel >= Math.max(2, channels.length))
      throw new Error(`it has ${plural(channels.length, 'channel')}, and so no channel ${this.channel + 1}`);
    checkSampleRate(rate);
    if (rate !== this.stream?.rate) {
      this.flush();
      this.stream = {
        rate,
        mixer: new ChannelMixer(BLOCK, rate, LOUDEST_SAMPLE),
        resampler: new Resampler(rate, ANALYSIS_RATE),
        offsets: channels.map((samples) => initialOffset(samples, rate)),
      };
      this.stream.mixer.channel = this.channel;
    }
    const { mixer, resampler, offsets } = this.stream;
    for (let start = 0; start < channels[0].length; start += BATCH) {
      const batch = channels.map((samples, i) => withoutOffset(samples.subarray(start, start + BATCH), offsets[i]));
      const { length } = batch[0];
      for (let at = 0; at < length; at += BLOCK)
        mixer.mix(batch, at, Math.min(length, at + BLOCK), this.mono.subarray(at));
      this.keep(resampler.push(this.mono.subarray(0, length)));
    }
  }

  finish(): Take {
    this.flush();
    if (this.length === 0) throw new Error('it holds no sound');
    const samples = concatenate(this.pieces.splice(0));
    Biquad.highPass(ANALYSIS_RATE, DC_CORNER, 0.5).process(samples);
    const gain = Math.min(MOST_GAIN, toAmplitude(STANDARD_PEAK) / levelOf(samples));
    for (let i = 0; i < samples.length; i++) samples[i] *= gain;
    return { samples, duration: samples.length / ANALYSIS_RATE, gain };
  }

  private flush(): void {
    if (this.stream) this.keep(this.stream.resampler.flush());
  }

  private keep(piece: Float32Array): void {
    this.pieces.push(piece);
    checkDuration((this.length += piece.length) / ANALYSIS_RATE);
  }
}

function levelOf(samples: Float32Array): number {
  const peaks = peaksOf(samples, LASTING.window);
  const lasting = largest(peaks.map((_, i) => smallest(peaks.subarray(i, i + LASTING.windows))));
  const longPeaks = peaksOf(peaks, PEAK_WINDOW / LASTING.window);
  return Math.min(quantile(longPeaks, 1 - CLICK_SHARE), LASTING.crest * lasting);
}

/** The DC level of a recording that begins in silence. Filtered out in the ordinary way, it would begin with a thump. */
function initialOffset(samples: Float32Array, rate: Hertz): number {
  const opening = samples.subarray(0, Math.round(0.02 * rate));
  const level = mean(opening);
  return opening.every((sample) => Math.abs(sample - level) < Math.abs(level)) ? level : 0;
}

function withoutOffset(samples: Float32Array, offset: number): Float32Array {
  return offset ? samples.map((sample) => sample - offset) : samples;
}

/** A take from samples that are already decoded. */
export function takeFrom(channels: readonly Float32Array[], sampleRate: Hertz): Take {
  const builder = new TakeBuilder();
  if (channels.at(0)?.length) builder.add(channels, sampleRate);
  return builder.finish();
}
