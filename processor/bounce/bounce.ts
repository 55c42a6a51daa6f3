// Plays a take on the built-in synth, away from the audio thread, into a WAV file that begins where the recording does.
import type { Clip } from '../../music/clip';
import { defaultSettings, type Settings } from '../../music/parameters';
import { type Hertz, type Seconds, toAmplitude } from '../../music/units';
import { Field } from '../../util/field';
import { largest } from '../../util/statistics';
import { type ProgressOptions, runWork, type Work } from '../../util/work';
import { WavWriter } from '../audio-files/wav-writer';
import { ANALYSIS_RATE } from '../dsp/analysis-rate';
import { Resampler } from '../dsp/resampler';
import { BlockPlayer } from '../live/block-player';
import { LONGEST_SLICE as BLOCK } from '../live/tracker';
import { Synth } from '../synth/synth';
import type { Take } from '../take/take';
import { estimateReferencePitch } from '../take/tuning';

const USUAL_RATE: Hertz = 48_000;
/** The release has died away after this many times its length. */
const TAILS = 2.5;
/** The take is read, and the file written, about this much at a time. */
const PIECE: Seconds = 0.5;

export interface BounceOptions extends ProgressOptions {
  /** The audio that the notes were heard in, whose level, phase and tuning the synth follows. */
  readonly take?: Take;
  /** Without a `referencePitch`, that of the take is estimated. */
  readonly settings: Partial<Settings>;
  readonly sampleRate?: Hertz;
}

export function checkBounceRate(sampleRate: Hertz = USUAL_RATE): Hertz {
  return new Field(sampleRate, 'sampleRate').integer(8000, 192_000);
}

/** The take at `rate` and at the level that it was recorded at, and then silence for ever. */
function* piecesOf(take: Take | undefined, rate: Hertz): Generator<Float32Array> {
  const resampler = new Resampler(ANALYSIS_RATE, rate);
  for (let at = 0; ; at += PIECE * ANALYSIS_RATE) {
    const piece = new Float32Array(PIECE * ANALYSIS_RATE);
    if (take) piece.set(take.samples.subarray(at, at + piece.length).map((sample) => sample / take.gain));
    yield resampler.push(piece);
  }
}

function* render(clip: Clip, take: Take | undefined, settings: Settings, rate: Hertz): Work<Blob> {
  const synth = new Synth(rate, BLOCK);
  synth.configure(settings);
  synth.takeTransposition = settings.transpose;
  synth.string.level.setRecordingGain(1 / (take?.gain ?? 1));
  const player: BlockPlayer = new BlockPlayer(
    rate,
    settings,
    { send: (...bytes) => synth.schedule.add(...bytes, player.frame) },
    0,
  );
  player.isTransposed = true;
  player.unitsPerFrame = 1 / rate;
  const lastSound = largest(clip.offsets, 0) + (TAILS * settings.release) / 1000;
  const length = Math.round(rate * Math.max(take?.duration ?? 0, lastSound));
  const [wav, gain] = [new WavWriter(rate), toAmplitude(settings.synthLevel)];
  for (const bass of piecesOf(take, rate)) {
    const sound = new Float32Array(Math.min(bass.length, length - wav.frameCount));
    for (let at = 0; at < sound.length; at += BLOCK) {
      const frames = (player.end = Math.min(BLOCK, sound.length - at));
      player.from = (wav.frameCount + at) / rate;
      player.play(clip);
      synth.render(bass.subarray(at), sound.subarray(at), 0, frames);
      synth.schedule.endBlock(frames);
    }
    wav.add(sound.map((sample) => gain * sample));
    if (wav.frameCount === length) break;
    yield wav.frameCount / length;
  }
  return wav.finish();
}

/** The clip is in the take's seconds. The file is as long as the take, or as the last note if that rings on. */
export async function bounce(clip: Clip, options: BounceOptions): Promise<Blob> {
  const { take, sampleRate } = options;
  const settings = { ...defaultSettings(), ...options.settings };
  const isEstimated = take && settings.matchTuning === 1;
  settings.referencePitch =
    options.settings.referencePitch ??
    (isEstimated ? estimateReferencePitch(take.samples) : defaultSettings().referencePitch);
  return runWork(render(clip, take, settings, checkBounceRate(sampleRate)), options);
}
