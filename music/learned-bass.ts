// What Lowdown has learned of one player's bass, as it is stored. docs/state.md describes the format.
import type { Field } from '../util/field';
import { unpackIntegers } from '../util/integers';
import type { Milliseconds } from './units';

export const LEARNED_BASS_VERSION = 1;
const LONGEST_BASS_NAME = 60;
/** How long a player is asked to play. */
export const LEARNING_SECONDS = 30;

/** A list of whole numbers, packed into text. */
export interface Packed {
  readonly count: number;
  readonly values: string;
}

/** How a network did on the notes that were held back. */
export interface TrackingFigures {
  /** Per cent of the notes whose first note-on was right, and further note-ons for each hundred. */
  readonly right: number;
  readonly extra: number;
  /** The median time from attack to note-on. */
  readonly delay: Milliseconds;
}

export interface LearnedBass {
  readonly version: number;
  readonly name: string;
  readonly isOn: boolean;
  /** What is added to the weights of one network, in multiples of `step`. */
  readonly network: { readonly id: string; readonly step: number; readonly changes: Packed };
  /** Some of the player's attacks, from which the changes are learned again for any other network. */
  readonly examples: {
    /** The sound's samples are the running sums of `sound`, times `step`. */
    readonly step: number;
    readonly sound: Packed;
    /** The onset and the offset in milliseconds, and the pitch, of each note. */
    readonly notes: readonly (readonly number[])[];
  };
  readonly before: TrackingFigures;
  readonly after: TrackingFigures;
}

const MOST_VALUES = 1_000_000;
const MOST_NOTES = 200;

function packedFrom(field: Field): Packed {
  const count = field.get('count').integer(0, MOST_VALUES);
  unpackIntegers(field.get('values'), count);
  return { count, values: field.get('values').text() };
}

function figuresFrom(field: Field): TrackingFigures {
  return {
    right: field.get('right').number(0, 100),
    extra: field.get('extra').number(0, 10_000),
    delay: field.get('delay').number(-1000, 1000),
  };
}

function noteFrom(field: Field): number[] {
  const [onset, offset, pitch] = field.list(3, 3);
  return [onset.integer(0, 60_000), offset.integer(0, 60_000), pitch.integer(0, 127)];
}

export function bassNameOf(text: string): string {
  return [...text.trim()].slice(0, LONGEST_BASS_NAME).join('') || 'My bass';
}

export function learnedBassFrom(field: Field): LearnedBass {
  const version = field.get('version');
  if (version.integer(1, 1_000_000) > LEARNED_BASS_VERSION)
    version.refuse(`at most ${LEARNED_BASS_VERSION}: this bass was learned by a newer Lowdown`);
  const [network, examples] = [field.get('network'), field.get('examples')];
  return {
    version: LEARNED_BASS_VERSION,
    name: bassNameOf(field.get('name').text()),
    isOn: field.get('isOn').flag(),
    network: {
      id: network.get('id').text(),
      step: network.get('step').integer(1, 1024),
      changes: packedFrom(network.get('changes')),
    },
    examples: {
      step: examples.get('step').number(0, 8),
      sound: packedFrom(examples.get('sound')),
      notes: examples.get('notes').list(0, MOST_NOTES).map(noteFrom),
    },
    before: figuresFrom(field.get('before')),
    after: figuresFrom(field.get('after')),
  };
}
