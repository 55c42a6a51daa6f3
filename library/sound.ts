// The built-in synth, as the library offers it.
import { PARAMETERS } from '../music/parameters';
import { soundFrom } from '../music/preset-file';
import { DEFAULT_SOUND, type Preset, soundNamed } from '../music/sounds';
import type { Hertz } from '../music/units';
import { bounce } from '../processor/bounce/bounce';
import type { Take } from '../processor/take/take';
import { synthPartOf } from '../score/clip';
import { checkWriteOptions, type WriteOptions } from '../score/files/write-options';
import { Field } from '../util/field';
import type { ProgressOptions } from '../util/work';
import { deadNotesAmong } from './dead-notes';
import type { Piece } from './notes';

export interface WavOptions
  extends ProgressOptions, Pick<WriteOptions, 'quantize' | 'bendRange' | 'slursAsNotes' | 'withDeadNotes'> {
  /** The name of one of `PRESETS`, or one from `readPresets`. The default is the first. */
  readonly preset?: string | Preset;
  /** The audio that the notes were heard in. The synth then follows its level, phase and tuning. */
  readonly take?: Take;
  /** The frequency of A4. The default is the take's, or else 440. */
  readonly referencePitch?: Hertz;
  /** The default is 48000. */
  readonly sampleRate?: Hertz;
}

function soundFor(preset: WavOptions['preset']): Preset['sound'] {
  if (preset === undefined) return DEFAULT_SOUND;
  return typeof preset === 'string' ? soundNamed(preset) : soundFrom(new Field(preset, 'preset').get('sound'));
}

/** The piece as the built-in synth plays it: one channel of 24 bits, whose seconds are the recording's. */
export async function writeWav(piece: Piece, options: WavOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
  const { preset, referencePitch, bendRange } = options;
  const { min, max } = PARAMETERS.referencePitch;
  checkWriteOptions({ bendRange });
  if (referencePitch !== undefined) new Field(referencePitch, 'referencePitch').number(min, max);
  const { clip, bends } = synthPartOf(deadNotesAmong(piece), options);
  const wav = await bounce(clip, { ...options, settings: { ...soundFor(preset), ...bends, referencePitch } });
  return new Uint8Array(await wav.arrayBuffer());
}
