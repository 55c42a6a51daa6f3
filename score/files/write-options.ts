// What a writer may be asked for. Each takes the options that its format has room for.
import { programFrom } from '../../music/general-midi';
import { PARAMETERS } from '../../music/parameters';
import type { Seconds, Semitones } from '../../music/units';
import { Field } from '../../util/field';
import type { Articulation } from '../performance';
import type { Piece } from '../piece';
import type { Project } from '../placement';
import { FASTEST_BPM, SLOWEST_BPM } from '../time/tempo-map';

/** A take's audio. */
export interface Recording {
  readonly samples: Float32Array;
  readonly duration: Seconds;
  /** What the samples have been multiplied by. */
  readonly gain: number;
}

export interface WriteOptions {
  /** Use the written timing, and begin on a bar line. By default the file's seconds are the recording's. */
  readonly quantize?: boolean;
  /** Write the pitch curves, and slides and slurs that fit, as pitch bend with this range. By default there is none. */
  readonly bendRange?: Semitones;
  /** With `bendRange`, give slides and slurs notes of their own too, for a synth that may ignore bend. */
  readonly slursAsNotes?: boolean;
  /** Write dead notes too, as short notes. */
  readonly withDeadNotes?: boolean;
  /** The fixed tempo of the project that a MIDI file is for. It has that one tempo, in place of the notation's. */
  readonly projectBpm?: number;
  /** The General MIDI sound, by its name or its number from 0. The default is the instrument's. */
  readonly program?: number | string;
  /** Write the level of `take` through each note, as the controller of this number or as aftertouch. */
  readonly levelTo?: number | 'aftertouch';
  /** The audio that the notes were heard in. */
  readonly take?: Recording;
}

export interface ExportOptions extends WriteOptions {
  /** The host's tempi and time signatures, which may change. `projectBpm` overrules it. */
  readonly project?: Project;
  /** Whether a slurred note overlaps the one before, as it does by default. */
  readonly isLegato?: boolean;
}

export function checkWriteOptions({ bendRange, projectBpm, program, levelTo }: WriteOptions): void {
  const { min, max } = PARAMETERS.levelController;
  if (
    levelTo !== undefined &&
    levelTo !== 'aftertouch' &&
    !(Number.isInteger(levelTo) && levelTo >= min && levelTo <= max)
  )
    new Field(levelTo, 'levelTo').refuse(`aftertouch, or a controller from ${min} to ${max}`);
  if (projectBpm !== undefined) new Field(projectBpm, 'projectBpm').number(SLOWEST_BPM, FASTEST_BPM);
  if (program !== undefined) programFrom(program);
  if (bendRange !== undefined)
    new Field(bendRange, 'bendRange').integer(PARAMETERS.bendRange.min, PARAMETERS.bendRange.max);
}

export function articulationOf({ bendRange = 0, slursAsNotes, isLegato = true }: ExportOptions): Articulation {
  return { bendRange, bendsSlurs: !slursAsNotes, isLegato };
}

export function withProgram(piece: Piece, program: WriteOptions['program']): Piece {
  return program === undefined
    ? piece
    : { ...piece, instrument: { ...piece.instrument, program: programFrom(program) } };
}
