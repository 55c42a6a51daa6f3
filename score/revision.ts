// Changes to how a take is written. The notes keep their times in seconds.
import { INSTRUMENTS, isBass } from '../music/instrument';
import { pitchedNotes } from '../music/note';
import type { Pitch, Seconds } from '../music/units';
import { reanchored, withKeyFrom, withMeterFrom } from './changes';
import { type Draft, pieceOf } from './draft';
import { estimateKey, type Key } from './notation/key';
import type { ChartStyle } from './notation/style';
import { suggestTuning } from './notation/tuning-choice';
import { type Piece, styleIn, withSwing } from './piece';
import { type ChartText, tidied } from './texts';
import { beatTicks, type Meter, meterName, QUARTER } from './time/meter';
import type { Grid } from './time/quantise';
import { scaledTempo, shiftedBarLines } from './time/repairs';
import type { SwingChoice } from './time/swing';
import { estimateTempo } from './time/tempo';
import { positionAt, steadyTempo, type TempoMap, timeAt, withDownbeatAt } from './time/tempo-map';

/** A value of `'auto'` is estimated again. */
export interface Revision {
  readonly title?: string;
  readonly bpm?: number | 'auto';
  /** Multiplies every tempo. */
  readonly tempoFactor?: number;
  readonly downbeat?: Seconds;
  /** Moves the bar lines this many beats later. */
  readonly barLineShift?: number;
  readonly meter?: Meter;
  readonly key?: Key | 'auto';
  /** The bar, counted from 0, from which the meter or the key holds. Without it, they are the whole piece's. */
  readonly fromBar?: number;
  readonly grid?: Grid;
  readonly swing?: SwingChoice;
  readonly tuning?: readonly Pitch[] | 'auto';
  /** Only the choices that change. */
  readonly style?: ChartStyle;
  /** All of them. */
  readonly texts?: readonly ChartText[];
  /** The host's bar at which the take plays, counted from 0. */
  readonly startBar?: number;
}

function tempoAfter(edited: Piece, isSet: boolean, revision: Revision, drumHits?: readonly Seconds[]): TempoMap {
  const { bpm, downbeat, meter, fromBar, tempoFactor, barLineShift } = revision;
  const piece = { ...edited, notes: pitchedNotes(edited.notes) };
  const { tempo, notes } = piece;
  if (downbeat !== undefined) return withDownbeatAt(tempo, positionAt(tempo, downbeat));
  if (tempoFactor !== undefined) return scaledTempo(piece, tempoFactor, isSet);
  if (barLineShift !== undefined) return shiftedBarLines(piece, (barLineShift * beatTicks(piece.meter)) / QUARTER);
  if (typeof bpm === 'number')
    return isSet ? steadyTempo(bpm, timeAt(tempo, 0)) : estimateTempo(notes, piece.meter, { bpm, drumHits });
  const isStale = meter && fromBar === undefined && !isSet && meterName(meter) !== meterName(piece.meter);
  return bpm === 'auto' || isStale ? estimateTempo(notes, meter ?? piece.meter, { drumHits }) : tempo;
}

function withSignatures(piece: Piece, { meter, key, fromBar }: Revision): Piece {
  const metered = !meter
    ? piece
    : fromBar === undefined
      ? reanchored(piece, { ...piece, meter, meterChanges: undefined })
      : withMeterFrom(piece, fromBar, meter);
  if (!key) return metered;
  if (key !== 'auto' && fromBar !== undefined) return withKeyFrom(metered, fromBar, key);
  return { ...metered, key: key === 'auto' ? estimateKey(pitchedNotes(piece.notes)) : key, keyChanges: undefined };
}

function stringsAfter({ instrument, notes }: Piece, { tuning = instrument.strings }: Revision): readonly Pitch[] {
  if (tuning !== 'auto') return tuning;
  return isBass(instrument) ? suggestTuning(pitchedNotes(notes).map(({ pitch }) => pitch)) : INSTRUMENTS.guitar.strings;
}

export function revised(draft: Draft, revision: Revision, drumHits?: readonly Seconds[]): Draft {
  const old = pieceOf(draft);
  const { title = old.title, grid = old.grid, bpm, key, swing, tuning } = revision;
  const signed = withSignatures(old, revision);
  const tempo = tempoAfter(old, draft.isTempoSet, revision, drumHits);
  const timed = tempo === old.tempo ? signed : reanchored(signed, { ...signed, tempo });
  // At another level of tempo, a swing that was chosen no longer names the same notes.
  const isRescaled = revision.tempoFactor !== undefined && old.swing !== undefined;
  const isSwingStale = isRescaled || (!draft.isSwingSet && (tempo !== old.tempo || revision.meter !== undefined));
  const piece = swing !== undefined || isSwingStale ? withSwing(timed, swing) : timed;
  const setsTempo = [revision.downbeat, revision.tempoFactor, revision.barLineShift, revision.fromBar].some(
    (value) => value !== undefined,
  );
  const instrument = tuning ? { ...old.instrument, strings: stringsAfter(old, revision) } : old.instrument;
  return {
    ...draft,
    piece: {
      ...piece,
      notes: draft.piece.notes,
      title,
      grid,
      instrument,
      ...(revision.style && { style: styleIn({ style: { ...old.style, ...revision.style } }).style }),
      ...(revision.texts && { texts: tidied(revision.texts) }),
    },
    placement: { ...draft.placement, bar: revision.startBar ?? draft.placement.bar },
    isTempoSet: bpm === undefined ? draft.isTempoSet || setsTempo : bpm !== 'auto',
    isKeySet: key === undefined ? draft.isKeySet : key !== 'auto',
    ...(swing && { isSwingSet: swing !== 'auto' }),
    ...(tuning && { isTuningSet: tuning !== 'auto' }),
  };
}
