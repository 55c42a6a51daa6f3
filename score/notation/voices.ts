// Splits chords into voices by pitch contour, after Félix (2018): a voice moves by small steps and crosses no other.
import { chordsOf, inOrder, type Note } from '../../music/note';
import type { Pitch, Seconds, Semitones } from '../../music/units';
import { groupBy, range } from '../../util/arrays';
import { quantile } from '../../util/statistics';

/** Félix's contours stay within a fourth. Here a wider leap is possible, and costs more. */
const CONTOUR: Semitones = 5;
/** Costs, in semitones of movement. */
const WIDE_LEAP = 2;
const ENTRY = 7;
const INTERRUPTION = 14;
const CROSSING = 10;
const SHARING = 16;
const PER_SECOND_OF_REST = 4;
const OUT_OF_REGISTER = 0.2;
/** A note may ring this long into the next of its voice. */
const LEGATO: Seconds = 0.12;
const BEAM = 24;

interface Parting {
  /** The latest note of each voice. */
  readonly latest: readonly (Note | undefined)[];
  /** The voice of each note of the last chord, from the highest. */
  readonly choice: readonly number[];
  readonly cost: number;
  readonly before?: Parting;
}

/** Every way to give falling pitches to voices in order. Voices are shared only when there are too few. */
function choicesFor(notes: number, voices: number): number[][] {
  const extend = (choice: number[]): number[][] => {
    if (choice.length === notes) return [choice];
    const last = choice.at(-1) ?? -1;
    const next =
      notes > voices ? [last, last + 1].filter((voice) => voice >= 0 && voice < voices) : range(last + 1, voices - 1);
    return next.flatMap((voice) => extend([...choice, voice]));
  };
  // In a thick chord the bass stands alone, and the upper voices take the rest.
  const isThick = notes > voices + 2 && voices > 1;
  if (isThick) return [range(0, notes - 1).map((i) => Math.floor((i * (voices - 1)) / (notes - 1)))];
  return extend([]).filter((choice) => notes <= voices || choice[notes - 1] === voices - 1);
}

function extend(
  before: Parting,
  chord: readonly Note[],
  choice: readonly number[],
  registers: readonly Pitch[],
): Parting {
  const latest = [...before.latest];
  let { cost } = before;
  chord.forEach((note, i) => {
    const last = before.latest[choice[i]];
    const leap = last ? Math.abs(note.pitch - last.pitch) : 0;
    const rest = last ? note.onset - last.offset : 0;
    const onward =
      Math.min(leap, CONTOUR + (leap - CONTOUR) / 2) +
      (leap > CONTOUR ? WIDE_LEAP : 0) +
      Math.min(ENTRY / 2, PER_SECOND_OF_REST * Math.max(0, rest));
    cost += (last ? onward : ENTRY) + OUT_OF_REGISTER * Math.abs(note.pitch - registers[choice[i]]);
    cost += (rest < -LEGATO ? INTERRUPTION : 0) + (choice[i] === choice[i - 1] ? SHARING : 0);
    latest[choice[i]] = note;
  });
  chord.forEach((note, i) => {
    const crossed = latest.filter(
      (other, voice) => other && other.offset > note.onset && (voice - choice[i]) * (other.pitch - note.pitch) > 0,
    );
    cost += CROSSING * crossed.length;
  });
  return { latest, choice, cost, before };
}

/** The most notes that sound at once, not counting the rarest moments. */
function thickness(chords: readonly Note[][]): number {
  let ringing: Note[] = [];
  const counts = chords.map((chord) => {
    ringing = [...ringing.filter(({ offset }) => offset > chord[0].onset + LEGATO).slice(-16), ...chord];
    return ringing.length;
  });
  return quantile(counts, 0.95);
}

/** Returns the notes in order, each in one of at most `most` voices. A single line is left without. */
export function assignVoices(notes: readonly Note[], most: number): Note[] {
  const chords = chordsOf(inOrder(notes)).map((chord) => chord.sort((a, b) => b.pitch - a.pitch));
  const count = Math.min(most, thickness(chords));
  if (!(count > 1)) return inOrder(notes);
  const pitches = notes.map(({ pitch }) => pitch);
  const registers = range(0, count - 1).map((voice) => quantile(pitches, 1 - (voice + 0.5) / count));

  let beam: Parting[] = [{ latest: registers.map(() => undefined), choice: [], cost: 0 }];
  for (const chord of chords) {
    const choices = choicesFor(chord.length, count);
    const partings = beam.flatMap((before) => choices.map((choice) => extend(before, chord, choice, registers)));
    const alike = groupBy(
      partings.sort((a, b) => a.cost - b.cost),
      ({ latest }) => latest.map((note) => note?.pitch).join(),
    );
    beam = [...alike.values()].slice(0, BEAM).map(([best]) => best);
  }
  const voiced: Note[] = [];
  for (let i = chords.length - 1, parting = beam[0]; parting.before; parting = parting.before, i--) {
    chords[i].forEach((note, k) => voiced.push({ ...note, voice: parting.choice[k] }));
  }
  return inOrder(voiced);
}
