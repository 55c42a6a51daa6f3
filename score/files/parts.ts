// The parts of a score file: which one is meant, and what instrument plays it.
import { BASS_REGISTER, type Instrument, INSTRUMENTS } from '../../music/instrument';
import { chordsOf, inOrder, type Note, pitchedNotes } from '../../music/note';
import { isInRange, type PitchRange } from '../../music/tunings';
import type { Pitch, Semitones } from '../../music/units';
import { indexOfLargest } from '../../util/arrays';
import { largest, median, smallest } from '../../util/statistics';
import type { Piece } from '../piece';
import type { ChartText } from '../texts';

export interface Part {
  readonly name: string;
  readonly notes: readonly Note[];
  /** What else the file calls its instrument, such as MusicXML's `pluck.bass.electric`. */
  readonly aliases?: readonly string[];
  /** General MIDI, counted from 0. */
  readonly program?: number;
  /** True for a bass's own clef or tab, false for a treble clef, and missing if its staves do not tell. */
  readonly hasBassStaff?: boolean;
  /** The open strings of its tab as they sound, lowest first. */
  readonly strings?: readonly Pitch[];
  /** Drums are left out unless they are asked for. */
  readonly isDrums?: boolean;
  /** The chord names, section labels and texts that go with it. */
  readonly texts?: readonly ChartText[];
  /** How a take from a saved state is written. It holds when that take is chosen alone. */
  readonly notation?: Omit<Piece, 'notes'>;
}

const { bass, guitar, piano, violin } = INSTRUMENTS;

const BASS_NAME = /bass|\b(bas|bs|bajo|baixo|contrabajo|808)\b|бас|ベース|贝斯|貝斯|베이스/i;
/** With one of these, "bass" names another instrument or a singer. */
const NOT_A_STRING_BASS =
  /bassoon|basson|drum|kick|trommel|clarinet|klarinet|trombon|posaun|sax|flute|recorder|voice\.|vocal|choir|baritone/i;
const GUITAR_NAME = /guit|gitarr|chitarr|gtr/i;
const VIOLIN_NAME = /violin|violon\b|fiddle/i;
const KEYBOARD_NAME = /piano|klavier|keys\b|keyboard|organ|harp/i;
const CONTRABASS_PROGRAM = 43;
const CHOIR_PROGRAMS = [52, 53, 54];

/** A sampler's key switches lie at least this far from the notes that are played. */
const KEY_SWITCH_GAP: Semitones = 5;
const STRAY_SHARE = 0.02;

/** General MIDI's programs come in families of eight. */
const isOfFamily = (program: number, instrument: Instrument): boolean => program >> 3 === instrument.program >> 3;
const isCalled = ({ name, aliases = [] }: Part, pattern: RegExp): boolean =>
  [name, ...aliases].some((each) => pattern.test(each));

/** Whether an instrument has the notes, apart from key switches and a few strays. */
function fits(notes: readonly Note[], range: PitchRange): boolean {
  const pitches = pitchedNotes(notes).map(({ pitch }) => pitch);
  const playable = pitches.filter((pitch) => isInRange(pitch, range));
  const near = { lowest: smallest(playable) - KEY_SWITCH_GAP, highest: largest(playable) + KEY_SWITCH_GAP };
  const strays = pitches.filter((pitch) => !isInRange(pitch, range) && pitch > near.lowest && pitch < near.highest);
  return playable.length >= pitches.length / 2 && strays.length <= STRAY_SHARE * pitches.length;
}

/** Above 0, the part is a bass. Any one sign may be wrong, and program 0 is often only a default. */
function evidenceOfBass(part: Part): number {
  const { program = 0, hasBassStaff } = part;
  if (part.isDrums || !fits(part.notes, bass)) return -Infinity;
  const notes = inOrder(pitchedNotes(part.notes).filter(({ pitch }) => isInRange(pitch, bass)));
  const isBassProgram = isOfFamily(program, bass) || program === CONTRABASS_PROGRAM;
  if (!isBassProgram && (isCalled(part, NOT_A_STRING_BASS) || CHOIR_PROGRAMS.includes(program))) return -Infinity;
  const isCalledOtherwise = [GUITAR_NAME, VIOLIN_NAME, KEYBOARD_NAME].some((name) => isCalled(part, name));
  const isLowLine =
    chordsOf(notes).length > 0.9 * notes.length && median(notes.map(({ pitch }) => pitch)) <= BASS_REGISTER;
  const byName = isCalled(part, BASS_NAME) ? 2 : isCalledOtherwise ? -2 : 0;
  const byProgram = isBassProgram ? 2 : program > 0 ? -1 : 0;
  const byStaff = hasBassStaff === undefined ? 0 : hasBassStaff ? 2 : -1;
  return byName + byProgram + byStaff + Number(isLowLine);
}

function instrumentOfPart(part: Part): Instrument {
  const { program = 0, notes } = part;
  if (evidenceOfBass(part) > 0) return bass;
  const isGuitar = program > 0 ? isOfFamily(program, guitar) : isCalled(part, GUITAR_NAME);
  const isViolin = program > 0 ? program === violin.program : isCalled(part, VIOLIN_NAME);
  if (isGuitar && fits(notes, guitar)) return guitar;
  return isViolin && fits(notes, violin) ? violin : piano;
}

/** A piano stands in for any other instrument, and for parts that differ. */
export function guessInstrument(parts: readonly Part[]): Instrument {
  const [first = bass, ...others] = parts.map(instrumentOfPart);
  return others.every((each) => each === first) ? first : piano;
}

export function describeParts(parts: readonly Part[]): string {
  return parts.map(({ name }, i) => `${i + 1} ${name}`).join(', ');
}

/** By a piece of its name, or else by its instrument. The bass goes by all that is known, since much else is called so. */
function findPart(parts: readonly Part[], wanted: string): Part | undefined {
  const named = parts.filter(({ name }) => name.toLowerCase().includes(wanted));
  if (wanted === 'bass') {
    const evidence = parts.map(evidenceOfBass);
    if (largest(evidence) > 0) return parts[indexOfLargest(evidence)];
    return named.find((part) => !part.isDrums && !isCalled(part, NOT_A_STRING_BASS));
  }
  return (
    named.find((part) => wanted !== 'guitar' || instrumentOfPart(part) !== bass) ??
    parts.find((part) => wanted !== 'piano' && instrumentOfPart(part).name.toLowerCase() === wanted) ??
    named.at(0)
  );
}

/** `choice` is a part's number from 1, its name or its instrument. With none, all but the drums are chosen. */
export function chooseParts(parts: readonly Part[], choice: string | number | undefined): readonly Part[] {
  if (choice === undefined)
    return parts.every(({ isDrums }) => isDrums) ? parts : parts.filter(({ isDrums }) => !isDrums);
  const wanted = String(choice).toLowerCase();
  const part =
    parts.find((_, i) => String(i + 1) === wanted) ??
    parts.find(({ name, isDrums }) => name.toLowerCase() === wanted && !(isDrums && wanted === 'bass')) ??
    findPart(parts, wanted);
  if (!part) throw new Error(`it has no part "${choice}": its parts are ${describeParts(parts) || 'empty'}`);
  return [part];
}
