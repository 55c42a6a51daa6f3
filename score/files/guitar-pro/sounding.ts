// The notations that make a Guitar Pro note sound otherwise than its fret and value say.
import { model } from '@coderline/alphatab';
import { harmonicAt } from '../../../music/harmonics';
import type { Pitch } from '../../../music/units';
import { Unplayed } from '../unplayed';

const { AccentuationType, BendType, BrushType, CrescendoType, GraceType, HarmonicType, NoteOrnament } = model;

const OCTAVE = 12;

const UNPLAYED_IN_BEATS: Readonly<Record<string, (beat: model.Beat) => boolean>> = {
  'grace notes': ({ graceType }) => graceType !== GraceType.None,
  arpeggios: ({ brushType }) => brushType === BrushType.ArpeggioUp || brushType === BrushType.ArpeggioDown,
  pauses: ({ fermata }) => fermata !== null,
  hairpins: ({ crescendo }) => crescendo !== CrescendoType.None,
  'whammy bar': ({ hasWhammyBar }) => hasWhammyBar,
};

const UNPLAYED_IN_NOTES: Readonly<Record<string, (note: model.Note) => boolean>> = {
  trills: ({ isTrill }) => isTrill,
  ornaments: ({ ornament }) => ornament !== NoteOrnament.None,
  accents: ({ accentuated }) => accentuated === AccentuationType.Normal || accentuated === AccentuationType.Heavy,
  'pre-bends': ({ bendType }) => [BendType.Prebend, BendType.PrebendBend, BendType.PrebendRelease].includes(bendType),
};

/** alphaTab knows a harmonic's pitch only if the file says where its node is. Otherwise a natural one's is at its fret. */
export function pitchOf(note: model.Note): Pitch {
  if (!note.isHarmonic || !note.isStringed || note.harmonicPitch > 0) return note.realValue;
  const isNatural = note.harmonicType === HarmonicType.Natural;
  return note.realValue + (isNatural ? (harmonicAt(note.fret) ?? note.fret) : OCTAVE);
}

/** One mark of a tremolo is eighths in Guitar Pro, on a note of any value. */
export function strokesIn({ tremoloPicking, duration, dots }: model.Beat): number {
  if (!tremoloPicking) return 1;
  // Values longer than a whole note are negative.
  const value: number = duration;
  const quarters = (value > 0 ? 4 / value : -4 * value) * (2 - 2 ** -dots);
  return Math.max(1, Math.round(quarters * 2 ** Math.max(1, tremoloPicking.marks)));
}

export function unplayedIn({ tracks }: model.Score): Unplayed {
  const unplayed = new Unplayed();
  const bars = tracks
    .filter(({ isPercussion }) => !isPercussion)
    .flatMap(({ staves }) => staves.flatMap((staff) => staff.bars));
  for (const { index, voices } of bars) {
    const beats = voices.flatMap((voice) => voice.beats);
    const notes = beats.flatMap((beat) => beat.notes);
    for (const [things, isIn] of Object.entries(UNPLAYED_IN_BEATS)) if (beats.some(isIn)) unplayed.note(things, index);
    for (const [things, isIn] of Object.entries(UNPLAYED_IN_NOTES)) if (notes.some(isIn)) unplayed.note(things, index);
  }
  return unplayed;
}
