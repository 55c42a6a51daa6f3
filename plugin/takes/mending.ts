// What the editor offers to do in the repeats of a bar. It follows from the history, so undo takes it back too.
import { computed, type ReadonlySignal } from '@preact/signals-core';
import type { Salience } from '../../music/salience';
import { type Mending, mendRepeats } from '../../score/riffs/mending';
import { beforeLatestBar } from '../../score/riffs/latest-edits';
import type { History } from './history';
import type { Step, TakeDocument } from './take-document';

export function offeredMending(
  history: History<Step>,
  document: TakeDocument,
  salience: ReadonlySignal<Salience | undefined>,
): ReadonlySignal<Mending | undefined> {
  return computed(() => {
    const [steps, current, piece] = [history.steps.value, history.current.value, document.piece.value];
    if (!current || !piece) return undefined;
    const past = steps.slice(0, steps.indexOf(current) + 1).filter(({ serial }) => serial === current.serial);
    const before = beforeLatestBar(past.map(({ draft }) => draft));
    return before && mendRepeats(before, piece, { transcribed: current.draft.piece.notes, salience: salience.value });
  });
}
