// One input, from its file to the content of its output.
import { INSTRUMENTS, isBass } from '../music/instrument';
import { pitchedNotes } from '../music/note';
import { inAscii } from '../music/pitch';
import { stringNames, tuningText } from '../music/tunings';
import type { Hertz } from '../music/units';
import { readAudio } from '../processor/audio-files/read-audio';
import { bounce } from '../processor/bounce/bounce';
import { fingerprintOf } from '../processor/follow/fingerprint';
import type { Take } from '../processor/take/take';
import { transcribe } from '../processor/take/transcribe';
import { synthPartOf } from '../score/clip';
import { draftOf } from '../score/draft';
import { READABLE_FORMATS } from '../score/files/formats';
import { pieceFrom, summaryOfWarnings } from '../score/files/imported';
import type { Remedy } from '../score/files/missing-notes';
import { describeParts } from '../score/files/parts';
import { isScore, missingFrom, readAnyScore, SCORE_HEAD, writeAnyScore } from '../score/files/scores';
import { keyName } from '../score/notation/key';
import { arrange, type Piece } from '../score/piece';
import { UNPLACED } from '../score/placement';
import { writeTakeState } from '../score/stored/draft-writer';
import { meterName } from '../score/time/meter';
import { swingName } from '../score/time/swing';
import { typicalBpm } from '../score/time/tempo-map';
import { rounded } from '../util/math';
import { encodeText, plural, stemOf } from '../util/text';
import { concerning, readDocument, withFile } from './files';
import { formatOf, type Options } from './options';

export interface Job {
  readonly input: string;
  readonly output: string;
  readonly kind: Kind;
  readonly options: Options;
  /** The output is a state for the plugin, and no score. */
  readonly isState: boolean;
}

/** What the input must be. */
type Kind = 'audio' | 'score' | 'either';

/** The share of a transcription that goes on decoding. */
const READING = 0.2;
/** The share of the work for a WAV that goes on the synth. */
const RENDERING = 0.3;
const MIX_ADVICE = 'it sounds like a whole song: to find the bass in it, add --mix';

/** The piece in a recording or a score, and a remark on how it was read. */
export function loadPiece(
  path: string,
  kind: Kind,
  options: Options,
  onProgress: (done: number) => void,
): Promise<{ piece: Piece; remark: string; warnings: string[]; take?: Take; referencePitch?: Hertz }> {
  return concerning(path, () =>
    withFile(path, async (source) => {
      const holdsScore = isScore(await source.read(0, SCORE_HEAD));
      if (holdsScore && kind === 'audio')
        throw new Error(`it is not audio: for ${READABLE_FORMATS}, use lowdown convert`);
      if (holdsScore || kind === 'score') {
        const file = await readAnyScore(await readDocument(path));
        const piece = pieceFrom(file, options);
        const isMerged = file.parts.length > 1 && options.part === undefined;
        return {
          piece: { ...piece, title: options.title ?? (piece.title || stemOf(path)) },
          remark: isMerged ? `; all parts together (choose with --part: ${describeParts(file.parts)})` : '',
          warnings: file.warnings?.length ? [`${path}: not all of it could be read: ${summaryOfWarnings(file)}`] : [],
        };
      }
      const take = await readAudio(source, {
        channel: options.channel,
        onProgress: (done) => onProgress(READING * done),
      });
      const {
        notes,
        referencePitch,
        warnings = [],
        soundsLikeMix,
        ...heard
      } = await transcribe(take, {
        ...options,
        onProgress: (done) => onProgress(READING + (1 - READING) * done),
      });
      return {
        piece: arrange(notes, { ...options, ...heard, title: options.title ?? stemOf(path) }),
        take,
        referencePitch,
        remark: `, A = ${referencePitch} Hz`,
        warnings: [...warnings, ...(soundsLikeMix ? [MIX_ADVICE] : [])].map((warning) => `${path}: ${warning}`),
      };
    }),
  );
}

function describe({ tempo, meter, key, swing, instrument }: Piece): string {
  const isRetuned = isBass(instrument) && instrument.strings.join() !== INSTRUMENTS.bass.strings.join();
  const facts = [
    `${rounded(typicalBpm(tempo), 1)} bpm`,
    meterName(meter),
    swing && swingName(swing).toLowerCase(),
    keyName(key),
    isRetuned && instrument.strings.length > 0 && `tuned ${stringNames(instrument.strings).join(' ')}`,
  ];
  return facts.filter(Boolean).join(', ');
}

function flagsFor({ tuning, grid }: Remedy): string {
  return [tuning && `--tuning "${inAscii(tuningText(tuning))}"`, grid && `--grid ${grid}`].filter(Boolean).join(' ');
}

function stateOf(piece: Piece, take: Take, { bpm, key, swing = 'auto', tuning }: Options): Uint8Array {
  const draft = draftOf(piece, {
    placement: UNPLACED,
    fingerprint: fingerprintOf(take),
    isTempoSet: bpm !== undefined,
    isKeySet: key !== undefined,
    isSwingSet: swing !== 'auto',
    isTuningSet: tuning !== undefined,
  });
  return encodeText(writeTakeState(draft));
}

async function wavOf(
  piece: Piece,
  take: Take | undefined,
  options: Options,
  onProgress: (done: number) => void,
): Promise<Uint8Array> {
  const { sound, referencePitch, sampleRate } = options;
  const { clip, bends } = synthPartOf(piece, options);
  const wav = await bounce(clip, { take, settings: { ...sound, ...bends, referencePitch }, sampleRate, onProgress });
  return new Uint8Array(await wav.arrayBuffer());
}

/** What a job has made, with the line that sums it up, and a line for each thing that could not be read or written. */
export interface Outcome {
  readonly content: Uint8Array;
  readonly summary: string;
  readonly warnings: readonly string[];
}

export async function runJob(
  { input, output, kind, options, isState }: Job,
  onProgress: (done: number) => void,
): Promise<Outcome> {
  const format = formatOf(output);
  const loading = format === 'wav' ? 1 - RENDERING : 1;
  const { piece, remark, warnings, take, referencePitch } = await loadPiece(input, kind, options, (done) =>
    onProgress(loading * done),
  );
  const content = await concerning(input, () => {
    if (format === 'wav')
      return wavOf(piece, take, { ...options, referencePitch }, (done) => onProgress(loading + RENDERING * done));
    return isState && take ? stateOf(piece, take, options) : writeAnyScore(piece, format, { ...options, take });
  });
  const missing = format === 'wav' ? undefined : missingFrom(piece, format, options);
  if (missing)
    warnings.push(`${output}: it ${missing.text}${missing.remedy ? `: try ${flagsFor(missing.remedy)}` : ''}`);
  const count = pitchedNotes(piece.notes).length;
  if (count === 0) return { content, summary: `${output}: no notes`, warnings };
  const summary = `${output}: ${plural(count, 'note')}, ${describe(piece)}${remark}`;
  return { content, summary, warnings };
}
