import type { Revision } from '../../gui/ports';
import type { Seconds } from '../../music/units';
import { type Draft, pieceOf } from '../../score/draft';
import { estimateKey } from '../../score/notation/key';
import { meterName } from '../../score/time/meter';
import { estimateTempo } from '../../score/time/tempo';
import { positionAt, steadyTempo, type TempoMap, timeAt, withDownbeatAt } from '../../score/time/tempo-map';

function tempoAfter(draft: Draft, { bpm, downbeat, meter }: Revision, drumHits?: readonly Seconds[]): TempoMap {
  const { tempo, meter: oldMeter } = draft.piece;
  if (downbeat !== undefined) return withDownbeatAt(tempo, positionAt(tempo, downbeat));
  if (typeof bpm === 'number')
    return draft.isTempoSet
      ? steadyTempo(bpm, timeAt(tempo, 0))
      : estimateTempo(pieceOf(draft).notes, oldMeter, { bpm, drumHits });
  const isStale = meter && !draft.isTempoSet && meterName(meter) !== meterName(oldMeter);
  return bpm === 'auto' || isStale ? estimateTempo(pieceOf(draft).notes, meter ?? oldMeter, { drumHits }) : tempo;
}

/** Changes the notation only. The notes keep their times in seconds. */
export function revised(draft: Draft, revision: Revision, drumHits?: readonly Seconds[]): Draft {
  const { piece } = draft;
  const { title = piece.title, meter = piece.meter, grid = piece.grid, key = piece.key, bpm, downbeat } = revision;
  return {
    ...draft,
    piece: {
      ...piece,
      title,
      meter,
      meterChanges: revision.meter ? undefined : piece.meterChanges,
      grid,
      key: key === 'auto' ? estimateKey(pieceOf(draft).notes) : key,
      tempo: tempoAfter(draft, revision, drumHits),
    },
    placement: { ...draft.placement, bar: revision.startBar ?? draft.placement.bar },
    isTempoSet: (bpm ?? downbeat) === undefined ? draft.isTempoSet : bpm !== 'auto',
    isKeySet: revision.key === undefined ? draft.isKeySet : key !== 'auto',
  };
}
