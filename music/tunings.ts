// How basses are strung, and what they can therefore play.
import type { Pitch } from './units';

export const HIGHEST_FRET = 24;

/** Open strings, lowest first. */
export const BASS_TUNINGS = {
  '4-string': [28, 33, 38, 43],
  'drop-d': [26, 33, 38, 43],
  'drop-c': [24, 31, 36, 41],
  '5-string': [23, 28, 33, 38, 43],
  '6-string': [23, 28, 33, 38, 43, 48],
} as const satisfies Record<string, readonly Pitch[]>;

export type BassTuning = keyof typeof BASS_TUNINGS;

const TUNING_LABELS: Record<BassTuning, string> = {
  '4-string': '4 strings',
  'drop-d': 'Drop D',
  'drop-c': 'Drop C',
  '5-string': '5 strings',
  '6-string': '6 strings',
};

export interface PitchRange {
  readonly lowest: Pitch;
  readonly highest: Pitch;
}

export function isInRange(pitch: Pitch, { lowest, highest }: PitchRange): boolean {
  return pitch >= lowest && pitch <= highest;
}

/** What the `range` parameter chooses from: any bass at all, A0 to E5, and then each tuning. */
export const RANGES: readonly (PitchRange & { readonly label: string })[] = [
  { label: 'Any bass', lowest: 21, highest: 76 },
  ...Object.entries(BASS_TUNINGS).map(([name, strings]) => ({
    label: TUNING_LABELS[name as BassTuning],
    lowest: strings[0],
    highest: strings[strings.length - 1] + HIGHEST_FRET,
  })),
];
