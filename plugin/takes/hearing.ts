import { computed, effect, signal } from '@preact/signals-core';
import type { HearingPort } from '../../gui/ports';
import type { Note } from '../../music/note';
import type { Salience } from '../../music/salience';
import { missedNotes, stillMissed } from '../../score/heard/missed-notes';
import type { PluginNode } from '../plugin-node';
import { runInWorker } from '../run-in-worker';
import type { Source, TakeDocument } from './take-document';

/** Owns what can be heard in the open take. That is not stored, but worked out from the audio once the GUI wants it. */
export class Hearing implements HearingPort {
  private stopListening: (() => void) | undefined;
  private readonly heard = signal<{ readonly source: Source; readonly salience: Salience } | undefined>(undefined, {
    watched: () => void (this.stopListening = effect(() => this.listen(this.document.source.value))),
    unwatched: () => this.stopListening?.(),
  });
  private readonly dismissed = signal<ReadonlySet<Note>>(new Set());
  private readonly transcribed = computed(() => this.document.draft.value?.piece.notes ?? []);
  readonly salience = computed(() => {
    const heard = this.heard.value;
    return heard?.source.audio === this.document.audio.value ? heard?.salience : undefined;
  });
  private readonly candidates = computed(() =>
    this.salience.value ? missedNotes(this.transcribed.value, this.salience.value) : [],
  );
  readonly missed = computed(() =>
    stillMissed(this.candidates.value, this.document.piece.value?.notes ?? []).filter(
      (note) => !this.dismissed.value.has(note),
    ),
  );

  constructor(
    private readonly node: PluginNode,
    private readonly document: TakeDocument,
    private readonly workerUrl: URL,
  ) {}

  dismiss(note: Note): void {
    this.dismissed.value = new Set([...this.dismissed.peek(), note]);
  }

  /** Returns what cancels it. */
  private listen(source: Source | undefined): (() => void) | undefined {
    const known = this.heard.peek()?.source;
    if (!source || (known?.audio === source.audio && known.basis.key === source.basis.key)) return undefined;
    const cancellation = new AbortController();
    const options = { ...source.basis.options, signal: cancellation.signal };
    const hear = async (): Promise<void> => {
      this.heard.value = {
        source,
        salience: await runInWorker(this.workerUrl, 'salienceOf', source.audio.take, options),
      };
    };
    void this.node.notices.attempt('salience', 'The sound cannot be shown behind the notes', hear, options.signal);
    return () => cancellation.abort();
  }
}
