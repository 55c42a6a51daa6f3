// Notes as they were played, with all that it takes to write them down.
import { type Instrument, type InstrumentName, instrumentOf, INSTRUMENTS, isBass } from '../music/instrument';
import { LONGEST_TAKE } from '../music/limits';
import { inOrder, type Note, pitchedNotes } from '../music/note';
import { parseTuning } from '../music/tunings';
import type { Pitch } from '../music/units';
import { Field } from '../util/field';
import { estimateKey, type Key, type KeyChange, parseKey } from './notation/key';
import { type ChartStyle, styleFrom } from './notation/style';
import { suggestTuning } from './notation/tuning-choice';
import { assignVoices } from './notation/voices';
import type { ChartText } from './texts';
import type { MeterChange } from './time/bars';
import { COMMON_TIME, type Meter, parseMeter } from './time/meter';
import { estimateTiming } from './time/meter-choice';
import { type Grid, GRIDS } from './time/quantise';
import { tempoByShortestNote } from './time/shortest-note';
import { estimateSwing, type Swing, SWING_CHOICES, type SwingChoice } from './time/swing';
import { estimateTempo, type TempoHints } from './time/tempo';
import { FASTEST_BPM, SLOWEST_BPM, type TempoMap } from './time/tempo-map';

export interface Piece {
  readonly title: string;
  /** In order, in the seconds of the recording. */
  readonly notes: readonly Note[];
  readonly instrument: Instrument;
  readonly tempo: TempoMap;
  /** The first time signature and the first key, each with the later ones if it changes. */
  readonly meter: Meter;
  readonly meterChanges?: readonly MeterChange[];
  readonly key: Key;
  readonly keyChanges?: readonly KeyChange[];
  readonly grid: Grid;
  /** Missing if it is played straight. */
  readonly swing?: Swing;
  readonly style?: ChartStyle;
  /** Chord names, section labels and short texts, in order. */
  readonly texts?: readonly ChartText[];
}

const RHYTHM_RULES = ['beat', 'gao'] as const;

/** What is not given is estimated. */
export interface ArrangeOptions extends TempoHints {
  readonly title?: string;
  readonly instrument?: InstrumentName | Instrument;
  /** Such as `'6/8'`. By default it is 4/4, unless the notes are clearly in 3/4, 6/8 or 12/8. */
  readonly time?: string;
  /** Such as `'Eb'` or `'F#m'`. */
  readonly key?: string;
  readonly grid?: Grid;
  /** The value that is played swung and written straight, or `'off'`. The default is `'auto'`. */
  readonly swing?: SwingChoice;
  /** The tab's strings: a preset such as `'drop-d'`, or notes such as `'Eb Ab Db Gb'`. By default the lowest notes decide. */
  readonly tuning?: string;
  /** `gao` makes every value a multiple of the shortest note, in place of following the beat. */
  readonly rhythm?: (typeof RHYTHM_RULES)[number];
  readonly style?: ChartStyle;
}

/** As a piece's own field, if any choice is on. */
export function styleIn(options: ArrangeOptions): Pick<Piece, 'style'> {
  const style = styleFrom(new Field(options.style, 'style'));
  return style ? { style } : {};
}

/** Throws for an option that is out of its range, so that a long transcription need not come first. */
export function checkArrangeOptions(options: ArrangeOptions): void {
  const given = (name: keyof ArrangeOptions): Field | undefined =>
    options[name] === undefined ? undefined : new Field(options[name], name);
  given('bpm')?.number(SLOWEST_BPM, FASTEST_BPM);
  given('downbeat')?.number(-60, LONGEST_TAKE);
  given('grid')?.oneOf(GRIDS);
  given('swing')?.oneOf(SWING_CHOICES);
  given('rhythm')?.oneOf(RHYTHM_RULES);
  styleIn(options);
  if (options.time !== undefined) parseMeter(options.time);
  if (options.key !== undefined) parseKey(options.key);
  if (options.tuning !== undefined) parseTuning(new Field(options.tuning, 'tuning').text());
}

/** Note names with no octave are read in the instrument's register. */
export function stringsIn(tuning: string, instrument: Instrument): readonly Pitch[] {
  return parseTuning(tuning, (isBass(instrument) ? INSTRUMENTS.bass : INSTRUMENTS.guitar).strings[0]);
}

/** The piece with the swing that is chosen, or that its notes show. */
export function withSwing(piece: Piece, choice?: SwingChoice): Piece {
  const swing = estimateSwing(pitchedNotes(piece.notes), piece.tempo, piece.meter, choice);
  return (swing ?? piece.swing) ? { ...piece, swing } : piece;
}

/** The instrument with the strings that are asked for, or that the notes need if it is the built-in bass. */
export function strung(instrument: Instrument, notes: readonly Note[], tuning?: string): Instrument {
  if (tuning) return { ...instrument, strings: stringsIn(tuning, instrument) };
  return instrument === INSTRUMENTS.bass
    ? { ...instrument, strings: suggestTuning(notes.map(({ pitch }) => pitch)) }
    : instrument;
}

/** Finds the tempo, the bars, the key and the voices of played notes. */
export function arrange(given: readonly Note[], options: ArrangeOptions = {}): Piece {
  checkArrangeOptions(options);
  const played = inOrder(pitchedNotes(given));
  const instrument = strung(instrumentOf(options.instrument), played, options.tuning);
  const notes = played.some(({ voice }) => voice !== undefined) ? played : assignVoices(played, instrument.voices);
  const meter = options.time === undefined ? undefined : parseMeter(options.time);
  const isByShortestNote = options.rhythm === 'gao';
  const timing = isByShortestNote
    ? { tempo: tempoByShortestNote(notes, options.bpm), meter: meter ?? COMMON_TIME }
    : meter
      ? { tempo: estimateTempo(notes, meter, options), meter }
      : estimateTiming(notes, options);
  const piece: Piece = {
    title: options.title ?? '',
    instrument,
    notes: inOrder([...notes, ...given.filter(({ dead }) => dead)]),
    ...timing,
    key: options.key === undefined ? estimateKey(notes) : parseKey(options.key),
    grid: options.grid ?? 'auto',
    ...styleIn(options),
  };
  return isByShortestNote ? piece : withSwing(piece, options.swing);
}
