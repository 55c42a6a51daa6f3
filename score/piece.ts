// Notes as they were played, with all that it takes to write them down.
import { deadNotesApart, type Notes } from '../music/dead-notes';
import { type Instrument, type InstrumentName, instrumentOf, INSTRUMENTS } from '../music/instrument';
import { LONGEST_TAKE } from '../music/limits';
import { inOrder, type Note } from '../music/note';
import { BASS_TUNINGS, type BassTuning } from '../music/tunings';
import { Field } from '../util/field';
import { estimateKey, type Key, parseKey } from './notation/key';
import { stringsFor } from './notation/tab';
import { assignVoices } from './notation/voices';
import type { MeterChange } from './time/bars';
import { COMMON_TIME, type Meter, parseMeter } from './time/meter';
import { type Grid, GRIDS } from './time/quantise';
import { tempoByShortestNote } from './time/shortest-note';
import { estimateTempo, type TempoHints } from './time/tempo';
import { FASTEST_BPM, SLOWEST_BPM, type TempoMap } from './time/tempo-map';

export interface Piece extends Notes {
  readonly title: string;
  readonly instrument: Instrument;
  readonly tempo: TempoMap;
  readonly meter: Meter;
  /** Later time signatures, which a recording takes from its host. */
  readonly meterChanges?: readonly MeterChange[];
  readonly key: Key;
  readonly grid: Grid;
}

const RHYTHM_RULES = ['beat', 'gao'] as const;

/** What is not given is estimated. */
export interface ArrangeOptions extends TempoHints {
  readonly title?: string;
  readonly instrument?: InstrumentName | Instrument;
  /** Such as `'6/8'`. The default is 4/4. */
  readonly time?: string;
  /** Such as `'Eb'` or `'F#m'`. */
  readonly key?: string;
  readonly grid?: Grid;
  /** The strings of a bass's tab. The default is the usual bass that has all the notes. */
  readonly tuning?: BassTuning;
  /** `gao` makes every value a multiple of the shortest note, in place of following the beat. */
  readonly rhythm?: (typeof RHYTHM_RULES)[number];
  /** As `transcribe` gives them. */
  readonly deadNotes?: readonly Note[];
}

/** Throws for an option that is out of its range, so that a long transcription need not come first. */
export function checkArrangeOptions(options: ArrangeOptions): void {
  const given = (name: keyof ArrangeOptions): Field | undefined =>
    options[name] === undefined ? undefined : new Field(options[name], name);
  given('bpm')?.number(SLOWEST_BPM, FASTEST_BPM);
  given('downbeat')?.number(-60, LONGEST_TAKE);
  given('grid')?.oneOf(GRIDS);
  given('tuning')?.oneOf(Object.keys(BASS_TUNINGS));
  given('rhythm')?.oneOf(RHYTHM_RULES);
  if (options.time !== undefined) parseMeter(options.time);
  if (options.key !== undefined) parseKey(options.key);
}

/** The instrument with the strings that are asked for, or that the notes need if it is the built-in bass. */
export function strung(instrument: Instrument, notes: readonly Note[], tuning?: BassTuning): Instrument {
  if (tuning) return { ...instrument, strings: BASS_TUNINGS[tuning] };
  return instrument === INSTRUMENTS.bass
    ? { ...instrument, strings: stringsFor(notes.map(({ pitch }) => pitch)) }
    : instrument;
}

/** Finds the tempo, the bars, the key and the voices of played notes. */
export function arrange(given: readonly Note[], options: ArrangeOptions = {}): Piece {
  checkArrangeOptions(options);
  const dead = (options.deadNotes ?? []).map((note) => ({ ...note, dead: true }));
  const { notes: played, ...apart } = deadNotesApart(inOrder([...given, ...dead]));
  const instrument = strung(instrumentOf(options.instrument), played, options.tuning);
  const notes = played.some(({ voice }) => voice !== undefined) ? played : assignVoices(played, instrument.voices);
  const meter = options.time === undefined ? COMMON_TIME : parseMeter(options.time);
  return {
    title: options.title ?? '',
    instrument,
    notes,
    ...apart,
    tempo: options.rhythm === 'gao' ? tempoByShortestNote(notes, options.bpm) : estimateTempo(notes, meter, options),
    meter,
    key: options.key === undefined ? estimateKey(notes) : parseKey(options.key),
    grid: options.grid ?? 'auto',
  };
}
