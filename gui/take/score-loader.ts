// The score's code and fonts, which are loaded when they are first needed.
import { signal } from '@preact/signals';
import type * as ScoreModule from '../score/score-page';

export const loadedScore = signal<typeof ScoreModule | undefined>(undefined);

export async function loadScore(): Promise<typeof ScoreModule> {
  const module = await import('../score/score-page');
  await module.fontsLoaded();
  return (loadedScore.value = module);
}
