// The passes that follow a method, whichever it is. docs/figures.md has what each is worth.
import type { Note } from '../../music/note';
import { isInRange } from '../../music/tunings';
import type { Hertz, Seconds } from '../../music/units';
import type { Work } from '../../util/work';
import { findDrumHits } from './drum-hits';
import type { MethodOptions } from './method';
import { soundsLikeMix } from './mix-detection';
import type { Pass, Passes } from './passes';
import { withoutStraySounds } from './stray-sounds';
import { retuned } from './tuning';

export interface Transcription {
  /** In order. */
  readonly notes: Note[];
  /** In a mix, when the drums are struck: evidence of the tempo for `arrange`. */
  readonly drumHits?: Seconds[];
  /** It was taken for a lone bass, but sounds like a whole song, for which there is `mix`. */
  readonly soundsLikeMix?: boolean;
  readonly referencePitch: Hertz;
  /** A sentence for each fault of the file, and each kind of sound that was left out. */
  readonly warnings?: readonly string[];
}

export interface Finishing extends Transcription {
  readonly samples: Float32Array;
  readonly options: MethodOptions;
  /** Runs the method again in another tuning. Missing if the user has given the tuning. */
  readonly detectWith?: (referencePitch: Hertz) => Work<Note[]>;
}

type FinishingPass = Pass<Finishing>;

const SHORTEST: Seconds = 0.01;

/** Fast repeats have no clear partials to estimate the tuning from, so it is checked against the notes' own periods. */
const checkTuning: FinishingPass = function* ({ notes, referencePitch, detectWith }) {
  const corrected = retuned(referencePitch, notes);
  if (!detectWith || corrected === referencePitch) return {};
  return { referencePitch: corrected, notes: yield* detectWith(corrected) };
};

const dropOutOfRange: FinishingPass = ({ notes, options }) => ({
  notes: notes.filter(({ pitch }) => isInRange(pitch, options.instrument)),
});

function straySoundsPass(isBass: boolean): FinishingPass {
  return ({ notes, samples, warnings = [] }) => {
    const { kept, warnings: more } = withoutStraySounds(notes, samples, isBass);
    return { notes: kept, warnings: [...warnings, ...more] };
  };
}

const dropNoise = straySoundsPass(false);
const dropNoiseAndLeaks = straySoundsPass(true);

const endAtNextNote: FinishingPass = ({ notes }) => ({
  notes: notes.map((note, i) => ({ ...note, offset: Math.min(note.offset, notes[i + 1]?.onset ?? Infinity) })),
});

/** It keeps to the user's `shortestNote`. */
const dropShortNotes: FinishingPass = ({ notes, options }) => ({
  notes: notes.filter(
    ({ onset, offset }) => offset - onset >= Math.max(SHORTEST, options.settings.shortestNote / 1000),
  ),
});

/** No slur or slide can come from a note that was left out. */
const unmarkStrandedLegato: FinishingPass = ({ notes }) => ({
  notes: notes.map(({ technique, ...note }, i) =>
    technique && note.onset - notes[i - 1]?.offset < SHORTEST ? { ...note, technique } : note,
  ),
});

const detectMix: FinishingPass = ({ notes, samples }) => (soundsLikeMix(samples, notes) ? { soundsLikeMix: true } : {});

const findDrums: FinishingPass = ({ samples }) => ({ drumHits: findDrumHits(samples) });

export const CHORD_FINISHING: Passes<Finishing> = { dropOutOfRange, dropNoise, dropShortNotes };

/** For a single line of any instrument but a bass. */
export const LINE_FINISHING: Passes<Finishing> = {
  dropOutOfRange,
  dropNoise,
  endAtNextNote,
  dropShortNotes,
  unmarkStrandedLegato,
};

export const SOLO_FINISHING: Passes<Finishing> = {
  dropOutOfRange,
  dropNoiseAndLeaks,
  endAtNextNote,
  dropShortNotes,
  unmarkStrandedLegato,
  detectMix,
};

/** A song's quietest sound is not its noise, so nothing is dropped for being faint. */
export const MIX_FINISHING: Passes<Finishing> = {
  dropOutOfRange,
  endAtNextNote,
  dropShortNotes,
  findDrums,
};

/** For the solo network, which is sensitive to the tuning, and whose notes have the pitch curves that check it. */
export function withTuningCheck(passes: Passes<Finishing>): Passes<Finishing> {
  return { checkTuning, ...passes };
}
