import { batch, computed, signal } from '@preact/signals-core';
import type { DocumentPort } from '../../gui/ports';
import type { InputChannel } from '../../music/input-channel';
import type { Note } from '../../music/note';
import type { Samples, Seconds } from '../../music/units';
import { samplesIn } from '../../processor/dsp/analysis-rate';
import { peaksOf } from '../../processor/dsp/peaks';
import { fingerprintOf } from '../../processor/follow/fingerprint';
import type { Take } from '../../processor/take/take';
import { type Draft, pieceOf, retranscribed, unmatchedEdits, withoutUnmatchedEdits } from '../../score/draft';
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

/** One version of a take. All versions of a take have the same serial number. */
export interface Step {
  readonly serial: number;
  readonly draft: Draft;
}

const WAVEFORM_STEP: Seconds = 0.005;
/** Undo reaches back through replaced takes while their audio, which stays in memory, lasts this long in all. */
const LONGEST_REPLACED: Seconds = 1800;
const NO_TAKE = 0;

/** Owns the open take, and those that it replaced: their notes, of which each version is a step of the history, and their sources. */
export class TakeDocument implements DocumentPort {
  private lastSerial = NO_TAKE;
  private readonly sources = signal<ReadonlyMap<number, Source>>(new Map());
  readonly serial = computed(() => this.history.current.value?.serial ?? NO_TAKE);
  readonly source = computed(() => this.sources.value.get(this.serial.value));
  readonly draft = computed(() => this.history.current.value?.draft);
  readonly piece = computed(() => this.draft.value && pieceOf(this.draft.value));
  readonly unmatchedEdits = computed(() => (this.draft.value ? unmatchedEdits(this.draft.value) : []));
  readonly placement = computed(() => this.draft.value?.placement ?? UNPLACED);
  readonly audio = computed(() => this.source.value?.audio);
  readonly isRecorded = computed(() => this.audio.value?.isRecorded ?? false);
  readonly soundsLikeMix = computed(() => this.source.value?.band?.soundsLikeMix ?? false);
  readonly waveform = computed(() => {
    const samples = this.audio.value?.take.samples;
    return samples && { peaks: peaksOf(samples, samplesIn(WAVEFORM_STEP)), step: WAVEFORM_STEP };
  });

  constructor(private readonly history: History<Step>) {}

  /** Begins the history afresh. */
  reset(draft: Draft | undefined, source?: Source): void {
    batch(() => {
      this.history.reset(draft && { serial: ++this.lastSerial, draft });
      this.setSource(source);
    });
  }

  /** A step that can be undone. */
  replace(draft: Draft, source?: Source): void {
    batch(() => {
      this.history.push({ serial: ++this.lastSerial, draft });
      this.forgetOldTakes();
      this.setSource(source);
    });
  }

  /** The notes stay as they are. A take that has no fingerprint gets that of this audio. */
  setSource(source: Source | undefined, serial: number = this.serial.peek()): void {
    const sources = new Map(this.sources.peek());
    if (source) sources.set(serial, source);
    const reachable = new Set(this.history.steps.peek().map((step) => step.serial));
    const lacksFingerprint = this.history.steps
      .peek()
      .some((step) => step.serial === serial && !step.draft.fingerprint);
    batch(() => {
      this.sources.value = new Map([...sources].filter(([each]) => reachable.has(each)));
      if (source && lacksFingerprint) this.takeFingerprint(source.audio, serial);
    });
  }

  /** Puts new notes under the edits of every step. */
  retranscribe(fresh: Piece, source: Source): void {
    batch(() => {
      this.rewrite((drafts) => retranscribed(drafts, fresh));
      if (source.audio !== this.audio.peek()) this.takeFingerprint(source.audio, this.serial.peek());
      this.setSource(source);
    });
  }

  edit(wanted: Change): readonly Note[] {
    const change = identified(wanted);
    if (change.added.length + change.removed.length > 0)
      this.step((draft) => ({ ...draft, edits: recordChange(draft.edits, change) }));
    return change.added;
  }

  forgetUnmatchedEdits(): void {
    this.step(withoutUnmatchedEdits);
  }

  revise(revision: Revision): void {
    this.step((draft) => revised(draft, revision, this.source.peek()?.band?.drumHits));
  }

  /** Lays the take on the host's beats, in every step. */
  placeAt(tempo: TempoMap): void {
    this.rewrite((drafts) => drafts.map((draft) => ({ ...draft, placement: { ...draft.placement, tempo } })));
  }

  private step(change: (draft: Draft) => Draft): void {
    const step = this.history.current.peek();
    if (step) this.history.push({ ...step, draft: { ...change(step.draft), isEdited: true } });
  }

  private takeFingerprint({ take }: Audio, serial: number): void {
    const fingerprint = fingerprintOf(take);
    this.rewrite((drafts) => drafts.map((draft) => ({ ...draft, fingerprint })), serial);
  }

  /** Changes every step of one take. */
  private rewrite(change: (drafts: readonly Draft[]) => Draft[], serial: number = this.serial.peek()): void {
    const isOwn = (step: Step): boolean => step.serial === serial;
    this.history.rewrite((steps) => {
      const [first, drafts] = [steps.findIndex(isOwn), change(steps.filter(isOwn).map(({ draft }) => draft))];
      return steps.map((step, i) => (isOwn(step) ? { ...step, draft: drafts[i - first] } : step));
    });
  }

  /** The take that was last replaced stays, however long it is. */
  private forgetOldTakes(): void {
    const serials = this.history.steps.peek().map(({ serial }) => serial);
    const replaced = [...new Set(serials)].slice(0, -1).reverse();
    let held: Samples = 0;
    const dropped = replaced.find((serial, i) => {
      held += this.sources.peek().get(serial)?.audio.take.samples.length ?? 0;
      return i > 0 && held > samplesIn(LONGEST_REPLACED);
    });
    if (dropped !== undefined) this.history.forgetBefore(serials.lastIndexOf(dropped) + 1);
  }
}
