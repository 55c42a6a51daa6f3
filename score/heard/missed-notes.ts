// Notes that can be heard in a take, and that its transcription lacks.
import type { Note } from '../../music/note';
import type { Attack, Salience } from '../../music/salience';
import type { Seconds } from '../../music/units';
import { firstIndexWhere, minBy } from '../../util/arrays';
import { type Change, edited } from '../edits';
import { struckWith, withNewId } from '../note-ids';
import { strengthOf, traceAt } from './traces';

/** A missed note's pitch is judged over this time after its attack. */
const JUDGED: Seconds = 0.1;
/** The least product of the attack's probability and the pitch's strength. */
const LIKELY = 0.2;
/** An attack this near to a note's onset is that note's own. */
const OWN: Seconds = 0.09;

function isExplained(notes: readonly Note[], time: Seconds): boolean {
  return notes[firstIndexWhere(notes, ({ onset }) => onset > time - OWN)]?.onset < time + OWN;
}

function noteAt(salience: Salience, { time, probability }: Attack): Note | undefined {
  const strength = (pitch: number): number => strengthOf(salience, pitch, time, time + JUDGED);
  const pitch = minBy([...salience.rows.keys()], (each) => -strength(each));
  return probability * strength(pitch) < LIKELY ? undefined : traceAt(salience, time + JUDGED / 2, pitch, time);
}

/** They are doubtful, and have ids. All notes are in order. */
export function missedNotes(transcribed: readonly Note[], salience: Salience): Note[] {
  return salience.attacks
    .filter(({ time, probability }) => probability >= LIKELY && !isExplained(transcribed, time))
    .flatMap((attack) => noteAt(salience, attack) ?? [])
    .map((note) => withNewId({ ...note, doubtful: true }));
}

/** Those for which the user has not put a note in since. */
export function stillMissed(missed: readonly Note[], notes: readonly Note[]): Note[] {
  return missed.filter(({ onset }) => !isExplained(notes, onset));
}

/**
 * Puts in a note that was heard, as loud as its neighbour. In a single line it takes the place of one that has the same
 * attack, and ends one that still sounds. It comes last in the change.
 */
export function addHeard(notes: readonly Note[], heard: Note): Change {
  const index = firstIndexWhere(notes, ({ onset }) => onset > heard.onset);
  const [last, next] = [notes.slice(0, index).at(-1), notes.at(index)];
  const { velocity, voice } = last ?? next ?? heard;
  const note = { onset: heard.onset, offset: heard.offset, pitch: heard.pitch, velocity };
  if (voice !== undefined) return { removed: [], added: [{ ...note, voice }] };
  const wrong = struckWith(notes, heard).at(0);
  if (wrong) return { removed: [wrong], added: [edited(wrong, { pitch: heard.pitch, dead: undefined })] };
  const ringing = last && last.offset > heard.onset ? [last] : [];
  const isRepeat = ringing.at(0)?.pitch === heard.pitch;
  return {
    removed: ringing,
    added: [
      ...ringing.map((each) => ({ ...each, offset: heard.onset, slideOff: undefined })),
      { ...note, offset: isRepeat ? ringing[0].offset : Math.min(heard.offset, next?.onset ?? Infinity) },
    ],
  };
}
