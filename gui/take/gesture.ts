import type { Note } from '../../music/note';
import type { Point } from '../pointer';
import type { Editor } from './editor';
import type { Box, Rectangle, Surface } from './surface';

/** What a drag shows while it lasts. */
export interface Preview {
  readonly marquees?: readonly Rectangle[];
  /** The box that is held. The selected ones of its kind are moved, or drawn wider. */
  readonly held?: Box;
  readonly change?: Partial<Rectangle>;
  readonly label?: string;
  readonly velocities?: ReadonlyMap<Note, number>;
}

/** Called with each place that the pointer reaches, and returns what to show and what to do if it is released there. */
export type Gesture = (point: Point, isFree: boolean) => { preview: Preview; finish: () => void };

/** What a gesture acts on. */
export interface Scene {
  readonly surface: Surface;
  readonly editor: Editor;
}
