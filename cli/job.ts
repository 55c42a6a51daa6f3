// One input, from its file to its output.
import { INSTRUMENTS, isBass } from '../music/instrument';
import { pitchedNotes } from '../music/note';
import { stringNames } from '../music/tunings';
import { readAudio } from '../processor/audio-files/read-audio';
import { transcribe } from '../processor/take/transcribe';
import { FORMATS, READABLE_FORMATS } from '../score/files/formats';
import { pieceFrom } from '../score/files/imported';
import { describeParts } from '../score/files/parts';
import { isScore, readAnyScore, SCORE_HEAD, writeAnyScore } from '../score/files/scores';
import { unreachableNotes } from '../score/fingering';
import { keyName } from '../score/notation/key';
import { arrange, type Piece } from '../score/piece';
import { meterName } from '../score/time/meter';
import { swingName } from '../score/time/swing';
import { typicalBpm } from '../score/time/tempo-map';
import { rounded } from '../util/math';
import { plural, stemOf } from '../util/text';
import { concerning, readDocument, withFile, writeAtomically } from './files';
import { formatOf, type Options } from './options';

export interface Job {
  readonly input: string;
  readonly output: string;
  readonly kind: Kind;
  readonly options: Options;
}

/** What the input must be. */
type Kind = 'audio' | 'score' | 'either';

/** The share of a transcription that goes on decoding. */
const READING = 0.2;
const MIX_ADVICE = 'it sounds like a whole song: to find the bass in it, add --mix';

/** The piece in a recording or a score, and a remark on how it was read. */
export function loadPiece(
  path: string,
  kind: Kind,
  options: Options,
  onProgress: (done: number) => void,
): Promise<{ piece: Piece; remark: string; warnings: string[] }> {
  return concerning(path, () =>
    withFile(path, async (source) => {
      const holdsScore = isScore(await source.read(0, SCORE_HEAD));
      if (holdsScore && kind === 'audio')
        throw new Error(`it is not audio: for ${READABLE_FORMATS}, use lowdown convert`);
      if (holdsScore || kind === 'score') {
        const file = await readAnyScore(await readDocument(path));
        const piece = pieceFrom(file, options);
        const isMerged = file.parts.length > 1 && options.part === undefined;
        const { warnings = [] } = file;
        const others = warnings.length > 1 ? `, and ${plural(warnings.length - 1, 'more fault')}` : '';
        return {
          piece: { ...piece, title: options.title ?? (piece.title || stemOf(path)) },
          remark: isMerged ? `; all parts together (choose with --part: ${describeParts(file.parts)})` : '',
          warnings: warnings.slice(0, 1).map((first) => `${path}: not all of it could be read: ${first}${others}`),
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

/** Returns the line that sums it up, and a line for what could not be read. */
export async function runJob(
  { input, output, kind, options }: Job,
  onProgress: (done: number) => void,
): Promise<{ summary: string; warnings: string[] }> {
  const { piece, remark, warnings } = await loadPiece(input, kind, options, onProgress);
  const format = formatOf(output);
  const unplayable = FORMATS[format].isTab ? unreachableNotes(piece).length : 0;
  if (unplayable > 0)
    warnings.push(
      `${output}: the tab lacks ${plural(unplayable, 'note')} that the strings cannot reach: try another --tuning`,
    );
  await writeAtomically(output, await concerning(input, () => writeAnyScore(piece, format, options)));
  const count = pitchedNotes(piece.notes).length;
  if (count === 0) return { summary: `${output}: no notes`, warnings };
  const summary = `${output}: ${plural(count, 'note')}, ${describe(piece)}${remark}`;
  return { summary, warnings };
}
