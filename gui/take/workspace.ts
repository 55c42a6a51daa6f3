import { batch, signal } from '@preact/signals';
import type { Note } from '../../music/note';
import type { Seconds } from '../../music/units';
import type { Excerpt } from '../../score/clipboard';
import { DoubtRound } from '../../score/doubt-round';
import type { TextKind } from '../../score/texts';
import type { Point } from '../pointer';
import type { TakePort } from '../ports';

export interface TimeRange {
  readonly from: Seconds;
  readonly until: Seconds;
}

export interface Place {
  readonly cursor: Seconds;
  /** How often the cursor has been set. It is shown each time, even where it already was. */
  readonly seeks: number;
  /** The time range that is looped, if looping is on. */
  readonly loop: TimeRange | undefined;
}

/** What was last in view. The pixels hold only for the same `layout`, and the times for any. */
export interface Scrolled extends TimeRange {
  readonly layout: string;
  readonly corner: Point;
}

export type SetupPage = 'Notation' | 'Chart' | 'Method' | 'Recording';

export type FormName = 'quantise' | 'velocities' | TextKind;

export const PAPER_FORMATS = ['A4', 'Letter'] as const;
export const PRINT_SIZES = ['Small', 'Medium', 'Large'] as const;

export interface Paper {
  readonly format: (typeof PAPER_FORMATS)[number];
  readonly size: (typeof PRINT_SIZES)[number];
}

const USES_LETTER = /-(US|CA|MX|PH|CL|CO)$/;

const START: Place = { cursor: 0, seeks: 0, loop: undefined };

/** Copied notes. Every Lowdown in the page shares them, so they can go from one take to another. */
export const clipboard = signal<Excerpt>([]);

/** Owns how the user has arranged the Take view. It outlives the view, and is not stored. */
export class Workspace {
  readonly page = signal<'Roll' | 'Score'>('Roll');
  readonly zoom = signal(1);
  readonly setup = signal<SetupPage | undefined>(undefined);
  /** The edit whose amount is being chosen, or whose words are being typed. */
  readonly form = signal<FormName | undefined>(undefined);
  readonly paper = signal<Paper>({ format: USES_LETTER.test(navigator.language) ? 'Letter' : 'A4', size: 'Medium' });
  readonly place = signal(START);
  /** The note that may be missing, at which a round through the doubts has stopped. */
  readonly queried = signal<Note | undefined>(undefined);
  scrolled: Scrolled | undefined;
  doubts = new DoubtRound();
  private serial = NaN;

  /** Another take is shown from its start. */
  follow(serial: number): void {
    if (serial === this.serial) return;
    [this.serial, this.scrolled, this.doubts] = [serial, undefined, new DoubtRound()];
    batch(() => {
      this.place.value = START;
      this.form.value = undefined;
    });
  }
}

const workspaces = new WeakMap<TakePort, Workspace>();

/** A plugin has one, however often the host closes and opens its GUI. */
export function workspaceOf(take: TakePort): Workspace {
  const workspace = workspaces.get(take) ?? new Workspace();
  workspaces.set(take, workspace);
  return workspace;
}
