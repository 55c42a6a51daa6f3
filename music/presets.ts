// Starting points. A preset sets only the parameters that it names.
import { defaultSettings, type Settings } from './parameters';

export type Presets = Readonly<Record<string, Partial<Settings>>>;

const { confidence, window, sensitivity, shortestNote } = defaultSettings();

/** A pick gives a clear first period, which can be trusted sooner. A slap rattles, and is mixed with dead strokes. */
export const STYLES: Presets = {
  Fingers: { confidence, window, sensitivity, shortestNote },
  Pick: { confidence: 0.93, window: 3, sensitivity: 40, shortestNote: 0 },
  Slap: { confidence: 0.985, window: 6, sensitivity: 65, shortestNote: 25 },
};

/** The preset that the settings are at, if any. */
export function presetOf(presets: Presets, settings: Settings): string | undefined {
  return Object.keys(presets).find((name) =>
    Object.entries(presets[name]).every(([id, value]) => Math.abs(settings[id as keyof Settings] - value) < 1e-4),
  );
}
