import { batch, computed, type ReadonlySignal, signal } from '@preact/signals-core';
import type { DocumentPort } from '../../gui/ports';
import type { InputChannel } from '../../music/input-channel';
import type { Note } from '../../music/note';
import type { Seconds } from '../../music/units';
import { samplesIn } from '../../processor/dsp/analysis-rate';
import { peaksOf } from '../../processor/dsp/peaks';
import type { Take } from '../../processor/take/take';
import { type Draft, pieceOf, retranscribed } from '../../score/draft';
import { type Change, identified, recordChange } from '../../score/edits';
import type { Piece } from '../../score/piece';
import { UNPLACED } from '../../score/placement';
import { revised, type Revision } from '../../score/revision';
import type { TempoMap } from '../../score/time/tempo-map';
import type { BandEvidence } from '../jobs';
import type { History } from './history';
import type { Basis } from './transcribe-options';

/** A take's sound: the file, and the transcriber's copy of it. */
export interface Audio {
  readonly file: File;
  readonly take: Take;
  readonly isRecorded: boolean;
  /** The channel of the file that `take` was read from. */
  readonly channel: InputChannel;
}

/** What a take's notes were made from, and what else was heard in it. */
export interface Source {
  readonly audio: Audio;
  readonly basis: Basis;
  readonly band?: BandEvidence;
}

const WAVEFORM_STEP: Seconds = 0.005;

/** Owns the open take: its notes, of which each version is a step of the history, and their source. */
export class TakeDocument implements DocumentPort {
  private readonly count = signal(0);
  private readonly origin = signal<Source | undefined>(undefined);
  readonly serial: ReadonlySignal<number> = this.count;
  readonly source: ReadonlySignal<Source | undefined> = this.origin;
  readonly draft = computed(() => this.history.current.value);
  readonly piece = computed(() => this.draft.value && pieceOf(this.draft.value));
  readonly placement = computed(() => this.draft.value?.placement ?? UNPLACED);
  readonly audio = computed(() => this.source.value?.audio);
  readonly isRecorded = computed(() => this.audio.value?.isRecorded ?? false);
  readonly soundsLikeMix = computed(() => this.source.value?.band?.soundsLikeMix ?? false);
  readonly waveform = computed(() => {
    const samples = this.audio.value?.take.samples;
    return samples && { peaks: peaksOf(samples, samplesIn(WAVEFORM_STEP)), step: WAVEFORM_STEP };
  });

  constructor(private readonly history: History<Draft>) {}

  replace(draft: Draft | undefined, source?: Source): void {
    batch(() => {
      this.history.reset(draft);
      this.origin.value = source;
      this.count.value++;
    });
  }

  /** The notes stay as they are. */
  setSource(source: Source): void {
    this.origin.value = source;
  }

  /** Puts new notes under the edits of every step. */
  retranscribe(fresh: Piece, source: Source): void {
    batch(() => {
      this.history.rewrite((steps) => retranscribed(steps, fresh));
      this.origin.value = source;
    });
  }

  edit(wanted: Change): readonly Note[] {
    const change = identified(wanted);
    if (change.added.length + change.removed.length > 0)
      this.step((draft) => ({ ...draft, edits: recordChange(draft.edits, change) }));
    return change.added;
  }

  revise(revision: Revision): void {
    this.step((draft) => revised(draft, revision, this.source.peek()?.band?.drumHits));
  }

  /** Lays the take on the host's beats, in every step. */
  placeAt(tempo: TempoMap): void {
    this.history.rewrite((steps) => steps.map((draft) => ({ ...draft, placement: { ...draft.placement, tempo } })));
  }

  private step(change: (draft: Draft) => Draft): void {
    const draft = this.draft.peek();
    if (draft) this.history.push({ ...change(draft), isEdited: true });
  }
}
