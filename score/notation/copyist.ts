// The lengths that a copyist writes. Players let go of notes early, and a reader wants only the rests that are meant.
import type { Note } from '../../music/note';
import { groupBy } from '../../util/arrays';
import { modulo } from '../../util/math';
import { largest } from '../../util/statistics';
import type { Fingering } from '../fingering';
import { placeOf } from '../grid';
import type { Piece } from '../piece';
import { barContaining, type BarLine, signaturesOf } from '../time/bars';
import { barTicks, beatTicks, EIGHTH, QUARTER, type Ticks } from '../time/meter';
import { liesOnGrid, type WrittenNote } from '../time/quantise';

export interface CopiedNote extends WrittenNote {
  readonly isStaccato: boolean;
}

/** Notes of one voice that are struck together. Places count from their bar line. */
interface Stroke {
  readonly notes: readonly Note[];
  readonly bar: BarLine;
  readonly start: Ticks;
  /** Where the voice is next struck. */
  readonly next: Ticks;
  readonly end: Ticks;
  /** How long it was held, which need not be whole ticks. */
  readonly held: number;
}

/** A note that is held for less than this share of its written value gets a dot. */
const STACCATO = 0.55;

function strokesOf(voice: readonly WrittenNote[], piece: Piece): Stroke[] {
  const signatures = signaturesOf(piece);
  return [...groupBy(voice, ({ start }) => start).values()].map((chord, i, all) => {
    const [{ start, end }, notes] = [chord[0], chord.map(({ played }) => played)];
    const bar = barContaining(signatures, start);
    const held = largest(notes.map(({ onset, offset }) => QUARTER * (placeOf(piece, offset) - placeOf(piece, onset))));
    const next = all.at(i + 1)?.[0].start ?? Infinity;
    return { notes, bar, start: start - bar.start, end: end - bar.start, next: next - bar.start, held };
  });
}

/** In bars that have the same notes, each is as long as it mostly is, unless that is far from how it was played. */
function asInItsRepeats(strokes: readonly Stroke[]): Stroke[] {
  const bars = [...groupBy(strokes, ({ bar }) => bar.bar).values()];
  const keyOf = (own: readonly Stroke[]): string =>
    [
      barTicks(own[0].bar.meter),
      ...own.map(({ start, notes }) => `${start}:${notes.map(({ pitch }) => pitch).join()}`),
    ].join(' ');
  return [...groupBy(bars, keyOf).values()].flatMap((repeats) =>
    repeats[0].flatMap((_, i) => {
      const same = repeats.map((own) => own[i]).sort((a, b) => a.end - b.end || a.held - b.held);
      const { end, held, bar } = same[Math.floor(same.length / 2)];
      const isNear = (own: Stroke): boolean => Math.abs(own.end - end) <= EIGHTH && end <= barTicks(bar.meter);
      return same.map((own) => (isNear(own) ? { ...own, end: Math.min(end, own.next), held } : own));
    }),
  );
}

function filledEnd({ bar, start, next, end, held }: Stroke): Ticks {
  const beat = beatTicks(bar.meter);
  if (start % beat === 0 && next - start === beat) return next;
  const isTriplet = start % 3 !== 0 || end % 3 !== 0 || (next % 3 !== 0 && next - end < beat && end % beat > 0);
  const rounded = Math.min(next, isTriplet ? end : end + modulo(-end, EIGHTH));
  // A short note is not tied into the next beat, only to spare a rest there.
  const needsTie = Math.ceil(next / beat) > Math.ceil(rounded / beat);
  return next - rounded < EIGHTH && !(needsTie && held < STACCATO * (next - start)) ? next : rounded;
}

/** No note begins elsewhere than it did. Those of a score or a sequencer stay as they are. */
export function asCopied({ written, legatos }: Fingering, piece: Piece): CopiedNote[] {
  if (piece.style?.exactLengths === true || liesOnGrid(piece))
    return written.map((note) => ({ ...note, isStaccato: note.played.staccato ?? false }));
  const leadingOn = new Set([...legatos.values()].map(({ from }) => from));
  const isSustained = (note: Note): boolean => leadingOn.has(note) || Boolean(note.dead ?? note.slideOff ?? note.bend);
  return [...groupBy(written, ({ played }) => played.voice ?? 0).values()]
    .flatMap((voice) => asInItsRepeats(strokesOf(voice, piece)))
    .flatMap((stroke) => {
      const { notes, bar, start, next, held } = stroke;
      const end = notes.some((note) => leadingOn.has(note)) && next < Infinity ? next : filledEnd(stroke);
      const [length, beat] = [end - start, beatTicks(bar.meter)];
      const isShort = length >= EIGHTH && (start % beat) + length <= beat && held < STACCATO * length;
      return notes.map((played) => ({
        played,
        start: bar.start + start,
        end: bar.start + end,
        isStaccato: played.staccato ?? (isShort && !notes.some(isSustained)),
      }));
    })
    .sort((a, b) => a.start - b.start);
}
