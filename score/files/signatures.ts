// What the readers share: a file's signatures as a piece's, and written notes as they are swung.
import type { Note } from '../../music/note';
import type { Quarters, Seconds } from '../../music/units';
import { keysFromStated, metersFromStated, type Stated } from '../changes';
import type { Key } from '../notation/key';
import { COMMON_TIME, type Meter, QUARTER } from '../time/meter';
import { feelOf } from '../time/quantise';
import type { Swing } from '../time/swing';
import { positionAt, type TempoMap, timeAt } from '../time/tempo-map';
import type { ScoreFile } from './imported';
import type { PlayedBar } from './playing-order';

/** The signatures that written bars state, each time that they are played. */
export function statedIn<Signature>(
  order: readonly PlayedBar[],
  signatureOf: (bar: number) => Signature | undefined,
): Stated<Signature> {
  return order.flatMap(({ bar, start }) => {
    const signature = signatureOf(bar);
    return signature ? [[start, signature] as const] : [];
  });
}

/** Positions count from the start of the file, in order. The first of each holds from the start. */
export function signaturesIn(
  meters: Stated<Meter>,
  keys: Stated<Key>,
  downbeat: Quarters,
): Pick<ScoreFile, 'meter' | 'meterChanges' | 'key' | 'keyChanges'> {
  const later = <Signature>(stated: Stated<Signature>): Stated<Signature> =>
    stated
      .filter(([position], i) => i > 0 && position > stated[i - 1][0])
      .map(([position, each]) => [position - downbeat, each]);
  const [meter, key] = [meters.at(0)?.[1], keys.at(0)?.[1]];
  const barred = metersFromStated(meter ?? COMMON_TIME, later(meters));
  const { keyChanges } = key ? keysFromStated(key, later(keys), barred) : {};
  const { meterChanges } = barred;
  return {
    meter: meter && barred.meter,
    ...(meterChanges && { meterChanges }),
    key,
    ...(keyChanges && { keyChanges }),
  };
}

/** A piece has one feel: that of at least half of its bars. */
export function prevailingSwing(bars: readonly (Swing | undefined)[]): Swing | null {
  const swung = bars.filter((swing) => swing !== undefined);
  return (2 * swung.length >= bars.length ? swung.at(swung.length / 2) : undefined) ?? null;
}

/** A score's notes are written straight under its swing mark. This gives them the times at which they are played. */
export function swungAsMarked(file: ScoreFile & { readonly tempo: TempoMap }): ScoreFile {
  const { swing, tempo, meter = COMMON_TIME, meterChanges } = file;
  if (!swing) return file;
  const placeOf = (time: Seconds): number => Math.round(QUARTER * positionAt(tempo, time));
  const parts = file.parts.map((part) => {
    const starts = part.notes.map(({ onset }) => placeOf(onset));
    const feel = feelOf(starts, { swing, meter, meterChanges, grid: 'auto' });
    const heard = (time: Seconds): Seconds =>
      Math.max(0, timeAt(tempo, positionAt(tempo, time) + (feel(placeOf(time)) - placeOf(time)) / QUARTER));
    const played = (note: Note): Note => {
      const onset = heard(note.onset);
      return { ...note, onset, offset: Math.max(onset, heard(note.offset)) };
    };
    return { ...part, notes: part.notes.map(played) };
  });
  return { ...file, parts };
}
