// What a MIDI file, a MusicXML file or a saved state holds, and how that becomes a piece.
import { type Instrument, instrumentOf, INSTRUMENTS } from '../../music/instrument';
import { checkDuration } from '../../music/limits';
import { chordsOf, endOf, inOrder, type Note, pitchedNotes } from '../../music/note';
import { groupBy } from '../../util/arrays';
import { median } from '../../util/statistics';
import { plural } from '../../util/text';
import { reanchored } from '../changes';
import { withoutNeedlessStrings } from '../fingering';
import { estimateKey, type Key, type KeyChange, parseKey } from '../notation/key';
import { assignVoices } from '../notation/voices';
import { type ArrangeOptions, checkArrangeOptions, type Piece, strung, styleIn, withSwing } from '../piece';
import type { MeterChange } from '../time/bars';
import { COMMON_TIME, type Meter, parseMeter } from '../time/meter';
import type { Swing } from '../time/swing';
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
  readonly meterChanges?: readonly MeterChange[];
  readonly key?: Key;
  readonly keyChanges?: readonly KeyChange[];
  /** `null` if it is written straight. The notes are swung already. */
  readonly swing?: Swing | null;
  /** A sentence for each thing that was left out, because it is damaged or cannot be played. */
  readonly warnings?: readonly string[];
}

export interface ImportOptions extends ArrangeOptions {
  /** A part's name, its number from 1, or its instrument. The default is all parts together. */
  readonly part?: string | number;
}

const WARNINGS_SHOWN = 3;

/** A file's warnings as one sentence, with no full stop; empty for none. */
export function summaryOfWarnings({ warnings = [] }: ScoreFile): string {
  const distinct = [...new Set(warnings)];
  const more = distinct.length - WARNINGS_SHOWN;
  return distinct.slice(0, WARNINGS_SHOWN).join('; ') + (more > 0 ? `, and ${plural(more, 'more fault')}` : '');
}

/** Each voice of each part becomes a voice, the highest first. More than a page can hold are split afresh. */
function mergeParts(parts: readonly Part[], most: number): Note[] {
  const voices = parts.flatMap((part) => [...groupBy(part.notes, ({ voice }) => voice).values()]);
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

/** The instrument, with the part's own strings if they are its kind and no option overrules them. */
function instrumentFor(
  parts: readonly Part[],
  notes: readonly Note[],
  options: ImportOptions,
): [Instrument, hasOwnStrings: boolean] {
  const { notation, strings }: Partial<Part> = parts.length === 1 ? parts[0] : {};
  const instrument = options.instrument
    ? instrumentOf(options.instrument)
    : (notation?.instrument ?? guessInstrument(parts));
  const isOwn = !options.instrument && !options.tuning;
  if (isOwn && strings && instrument.strings.length > 0) return [{ ...instrument, strings }, true];
  return [strung(instrument, notes, options.tuning), isOwn && notation !== undefined];
}

/** What the file states is kept unless an option overrules it. The notes keep their seconds in any case. */
export function pieceFrom(file: ScoreFile, options: ImportOptions = {}): Piece {
  checkArrangeOptions(options);
  const parts = chooseParts(file.parts, options.part);
  const all = inOrder(parts.flatMap(({ notes }) => pitchedNotes(notes)));
  checkDuration(endOf(all));
  const notation = parts.length === 1 ? parts[0].notation : undefined;
  const given = notation ? { ...notation, swing: notation.swing ?? null } : file;
  const [instrument, hasOwnStrings] = instrumentFor(parts, all, options);
  const merged = notation && !options.instrument ? inOrder(parts[0].notes) : mergeParts(parts, instrument.voices);
  const notes = merged.map((note) =>
    hasOwnStrings || note.string === undefined ? note : { ...note, string: undefined },
  );
  const pitched = pitchedNotes(notes);
  const meter = options.time === undefined ? (given.meter ?? COMMON_TIME) : parseMeter(options.time);
  const stated = options.bpm === undefined ? given.tempo : undefined;
  const moved =
    stated && options.downbeat !== undefined ? withDownbeatAt(stated, positionAt(stated, options.downbeat)) : stated;
  const { meterChanges, keyChanges, swing } = given;
  const texts = notation?.texts ?? parts.find((part) => part.texts)?.texts;
  const piece: Piece = {
    title: options.title ?? given.title,
    instrument,
    notes,
    tempo: moved ?? estimateTempo(pitched, meter, options),
    meter,
    ...(options.time === undefined && meterChanges && { meterChanges }),
    key: options.key === undefined ? (given.key ?? estimateKey(pitched)) : parseKey(options.key),
    ...(options.key === undefined && keyChanges && { keyChanges }),
    grid: options.grid ?? notation?.grid ?? 'auto',
    ...(swing && { swing }),
    ...styleIn({ style: { ...notation?.style, ...options.style } }),
    ...(texts && { texts }),
  };
  const isRebarred =
    (piece.tempo !== given.tempo || options.time !== undefined) && (piece.meterChanges ?? piece.keyChanges);
  const barred = isRebarred
    ? reanchored({ ...piece, tempo: given.tempo ?? piece.tempo, meter: given.meter ?? meter, meterChanges }, piece)
    : piece;
  const felt = options.swing === undefined && swing !== undefined ? barred : withSwing(barred, options.swing);
  return notation ? felt : withoutNeedlessStrings(felt);
}
