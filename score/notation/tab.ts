// Fingers a part bar by bar. So a bar has the same frets wherever it comes, and an edit moves no finger far from it.
import type { Note } from '../../music/note';
import type { Pitch } from '../../music/units';
import { groupBy, minBy, range } from '../../util/arrays';
import { sum } from '../../util/statistics';
import type { Legato } from '../legato';
import type { Ticks } from '../time/meter';
import type { WrittenNote } from '../time/quantise';
import { type Chord, type Fingering, Hand, homeFor, type Stop } from './hand';
import type { ChartStyle } from './style';

/** The chords of all bars that have the same notes. They can be played with the techniques of any of those bars. */
interface Riff {
  chords: readonly Chord[];
}

interface FingeredBar {
  /** The notes of each chord, from the lowest. */
  readonly struck: readonly (readonly Note[])[];
  /** The slides and slurs that lead into it. */
  readonly entries: Chord['legatoPairs'];
  riff: Riff;
}

export interface TabOptions {
  readonly legatos?: ReadonlyMap<Note, Legato>;
  /** Where the bar of a place begins. Without it, all notes are one bar. */
  readonly barStartOf?: (place: Ticks) => Ticks;
  readonly style?: ChartStyle;
}

/** A slide or a bend needs a finger on the string, and a slide up into a note a fret a tone below it too. */
function lowestFretFor({ bend, vibrato, slideIn, slideOff }: Note): number {
  return slideIn === 'up' ? 3 : Number(Boolean(bend ?? vibrato ?? slideIn ?? slideOff));
}

function chordsOf(struck: readonly (readonly Note[])[], legatos: ReadonlyMap<Note, Legato>): Chord[] {
  const sliding = new Set(
    [...legatos].flatMap(([to, { from, technique }]) => (technique === 'slide' ? [from, to] : [])),
  );
  return struck.map((notes, i): Chord => {
    const before: readonly (Note | undefined)[] = struck[i - 1] ?? [];
    return {
      pitches: notes.map(({ pitch }) => pitch),
      lowestFrets: notes.map((note) => Math.max(Number(sliding.has(note)), lowestFretFor(note))),
      chosen: notes.map(({ string }) => string),
      bound: notes.map(() => undefined),
      legatoPairs: notes
        .map((to, note) => ({ note, from: before.indexOf(legatos.get(to)?.from) }))
        .filter(({ from }) => from >= 0),
    };
  });
}

function united(chord: Chord, other: Chord): Chord {
  const more = other.legatoPairs.filter(({ note }) => !chord.legatoPairs.some((pair) => pair.note === note));
  const lowestFrets = chord.lowestFrets.map((fret, i) => Math.max(fret, other.lowestFrets[i]));
  return { ...chord, lowestFrets, legatoPairs: [...chord.legatoPairs, ...more] };
}

function barsOf(
  written: readonly WrittenNote[],
  strings: number,
  { legatos = new Map(), barStartOf = (): Ticks => 0 }: TabOptions,
): FingeredBar[] {
  const groups = [...groupBy(written, ({ start }) => start)];
  const struck = groups.map(([, chord]) =>
    chord
      .map(({ played }) => played)
      .sort((a, b) => a.pitch - b.pitch)
      .slice(0, 2 * strings),
  );
  const all = chordsOf(struck, legatos);
  const riffs = new Map<string, Riff>();
  return [...groupBy(groups.keys(), (i) => barStartOf(groups[i][0]))].map(([barStart, indices]) => {
    const chords = indices.map((i) => all[i]);
    const key = indices.map((i) => [groups[i][0] - barStart, all[i].pitches, all[i].chosen].join(':')).join(' ');
    const riff = riffs.get(key) ?? { chords };
    riff.chords = riff.chords.map((chord, i) => united(chord, chords[i]));
    riffs.set(key, riff);
    return { struck: indices.map((i) => struck[i]), entries: chords[0].legatoPairs, riff };
  });
}

function bind(riff: Riff, index: 0 | -1, note: number, string: number): void {
  const chord = riff.chords[index === 0 ? 0 : riff.chords.length - 1];
  riff.chords = riff.chords.with(index, { ...chord, bound: chord.bound.with(note, string) });
}

/** Keeps a slide or a slur across a bar line on the string that suits both bars best. */
function join(
  before: Riff,
  bar: FingeredBar,
  { note, from }: Chord['legatoPairs'][number],
  hand: Hand,
  strings: number,
): void {
  const [left, reached] = [before.chords.at(-1)?.bound[from], bar.riff.chords[0].bound[note]];
  // Where the riff's other bars have been bound to another string, this one must differ from them.
  if (left !== undefined && reached !== undefined && left !== reached) bar.riff = { ...bar.riff };
  const bindBoth = (first: Riff, second: Riff, string: number): Riff[] => {
    bind(first, -1, from, string);
    bind(second, 0, note, string);
    return [first, second];
  };
  const costOn = (string: number): number => {
    const first = { ...before };
    const tried = bindBoth(first, bar.riff === before ? first : { ...bar.riff }, string);
    return sum(tried.map(({ chords }) => hand.finger(chords).cost));
  };
  bindBoth(before, bar.riff, left ?? reached ?? minBy(range(1, strings), costOn));
}

/** The riffs of the last part that was fingered. An edit leaves all but one of them as they were. */
let lastFingered = new Map<string, Fingering[]>();

/** `setting` names all that the hand depends on. */
function fingerRiffs(riffs: ReadonlySet<Riff>, hand: Hand, setting: string): Map<Riff, Fingering[]> {
  const [known, fingered] = [lastFingered, new Map<Riff, Fingering[]>()];
  lastFingered = new Map();
  for (const riff of riffs) {
    const key = setting + JSON.stringify(riff.chords.map(Object.values));
    const fingerings = known.get(key) ?? hand.finger(riff.chords).fingerings;
    lastFingered.set(key, fingerings);
    fingered.set(riff, fingerings);
  }
  return fingered;
}

/**
 * Where each note is played. One that the strings cannot reach has no stop. A slide or a slur stays on its string,
 * and a note on the string that it is given, if that has it.
 */
export function stopsOf(
  written: readonly WrittenNote[],
  strings: readonly Pitch[],
  options: TabOptions = {},
): Map<Note, Stop | undefined> {
  if (strings.length === 0) return new Map();
  const { stayInPosition, avoidOpenStrings: avoidsOpenStrings } = options.style ?? {};
  const counts = new Map(
    [...groupBy(written, ({ played }) => played.pitch)].map(([pitch, { length }]) => [pitch, length]),
  );
  const home = stayInPosition ? homeFor(counts, strings, { avoidsOpenStrings }) : undefined;
  const hand = new Hand(strings, { home, avoidsOpenStrings });
  const bars = barsOf(written, strings.length, options);
  bars.forEach((bar, i) => bar.entries.forEach((pair) => join(bars[i - 1].riff, bar, pair, hand, strings.length)));
  const fingered = fingerRiffs(
    new Set(bars.map(({ riff }) => riff)),
    hand,
    JSON.stringify([strings, home, avoidsOpenStrings]),
  );
  return new Map(
    bars.flatMap(({ struck, riff }) =>
      struck.flatMap((notes, i) => notes.map((note, k) => [note, fingered.get(riff)?.[i][k]] as const)),
    ),
  );
}
