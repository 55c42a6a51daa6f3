// What a MIDI file, a MusicXML file or a saved state holds, and how that becomes a piece.
import { deadNotesAmong, deadNotesApart } from '../../music/dead-notes';
import { instrumentOf, INSTRUMENTS } from '../../music/instrument';
import { checkDuration } from '../../music/limits';
import { chordsOf, endOf, inOrder, type Note } from '../../music/note';
import { groupBy } from '../../util/arrays';
import { median } from '../../util/statistics';
import { estimateKey, type Key, parseKey } from '../notation/key';
import { assignVoices } from '../notation/voices';
import { type ArrangeOptions, checkArrangeOptions, type Piece, strung } from '../piece';
import { COMMON_TIME, type Meter, parseMeter } from '../time/meter';
import { estimateTempo } from '../time/tempo';
import { positionAt, type TempoMap, withDownbeatAt } from '../time/tempo-map';
import { chooseParts, guessInstrument, type Part } from './parts';

export interface ScoreFile {
  readonly title: string;
  /** Only those that have notes. */
  readonly parts: readonly Part[];
  /** What the file does not state is missing. */
  readonly tempo?: TempoMap;
  readonly meter?: Meter;
  readonly key?: Key;
  /** A sentence for each thing that was damaged and left out. */
  readonly warnings?: readonly string[];
}

export interface ImportOptions extends ArrangeOptions {
  /** A part's name, its number from 1, or its instrument. The default is all parts together. */
  readonly part?: string | number;
}

/** Each voice of each part becomes a voice, the highest first. More than a page can hold are split afresh. */
function mergeParts(parts: readonly Part[], most: number): Note[] {
  const voices = parts.flatMap((part) => [...groupBy(deadNotesAmong(part).notes, ({ voice }) => voice).values()]);
  if (voices.length === 1 || voices.length > INSTRUMENTS.piano.voices) {
    const notes = inOrder(voices.flat().map((note) => ({ ...note, voice: undefined })));
    const isOneVoice = chordsOf(notes).every((chord, i, chords) =>
      chord.every(({ offset }) => offset < (chords[i + 1]?.[0].onset ?? Infinity) + 0.05),
    );
    return isOneVoice && voices.length === 1 ? notes : assignVoices(notes, most);
  }
  const height = (notes: readonly Note[]): number => median(notes.map(({ pitch }) => pitch));
  return inOrder(
    voices.sort((a, b) => height(b) - height(a)).flatMap((notes, voice) => notes.map((note) => ({ ...note, voice }))),
  );
}

/** What the file states is kept unless an option overrules it. The notes keep their seconds in any case. */
export function pieceFrom(file: ScoreFile, options: ImportOptions = {}): Piece {
  checkArrangeOptions(options);
  const parts = chooseParts(file.parts, options.part);
  const all = inOrder(parts.flatMap(({ notes }) => notes));
  checkDuration(endOf(all));
  const notation = parts.length === 1 ? parts[0].notation : undefined;
  const given = { ...file, ...notation };
  const instrument = strung(
    options.instrument ? instrumentOf(options.instrument) : (notation?.instrument ?? guessInstrument(parts)),
    all,
    options.tuning,
  );
  const merged =
    notation && !options.instrument ? inOrder(deadNotesAmong(parts[0]).notes) : mergeParts(parts, instrument.voices);
  const { notes, ...apart } = deadNotesApart(merged);
  const meter = options.time === undefined ? (given.meter ?? COMMON_TIME) : parseMeter(options.time);
  const stated = options.bpm === undefined ? given.tempo : undefined;
  const moved =
    stated && options.downbeat !== undefined ? withDownbeatAt(stated, positionAt(stated, options.downbeat)) : stated;
  return {
    title: options.title ?? given.title,
    instrument,
    notes,
    ...apart,
    tempo: moved ?? estimateTempo(notes, meter, options),
    meter,
    ...(options.time === undefined && notation?.meterChanges && { meterChanges: notation.meterChanges }),
    key: options.key === undefined ? (given.key ?? estimateKey(notes)) : parseKey(options.key),
    grid: options.grid ?? notation?.grid ?? 'auto',
  };
}
