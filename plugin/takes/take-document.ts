import type { TakeState } from '../../gui/ports';
import { deadNotesAmong } from '../../music/dead-notes';
import type { InputChannel } from '../../music/input-channel';
import type { Note } from '../../music/note';
import type { Settings } from '../../music/parameters';
import type { Seconds } from '../../music/units';
import { samplesIn } from '../../processor/dsp/analysis-rate';
import { peaksOf } from '../../processor/dsp/peaks';
import type { Take } from '../../processor/take/take';
import { type Draft, DraftHistory, pieceOf } from '../../score/draft';
import { type Change, recordChange } from '../../score/edits';
import { UNPLACED } from '../../score/placement';
import { revised, type Revision } from '../../score/revision';
import { quantisedNotes } from '../../score/time/quantise';
import type { BandEvidence } from '../jobs';
import type { Store } from '../store';

/** A take's sound: the file, and the transcriber's copy of it. */
export interface Audio {
  readonly file: File;
  readonly take: Take;
  readonly isRecorded: boolean;
  /** The channel of the file that `take` was read from. */
  readonly channel: InputChannel;
}

const WAVEFORM_STEP: Seconds = 0.005;

/** The open take: its notes, their undo history and its audio. Every change is published in `state`. */
export class TakeDocument {
  audio: Audio | undefined;
  private history: DraftHistory | undefined;
  private readonly bands = new WeakMap<Audio, BandEvidence>();

  constructor(private readonly state: Store<TakeState>) {}

  get draft(): Draft | undefined {
    return this.history?.current;
  }

  /** The edited notes, with the written timing and the dead notes if the user has asked for those. */
  playedNotes({ deadNotes }: Settings): readonly Note[] {
    const { piece, options } = this.state.value;
    if (!piece) return [];
    const whole = deadNotesAmong(piece);
    return (options.quantize ? quantisedNotes(whole) : whole.notes).filter(({ dead }) => deadNotes === 1 || !dead);
  }

  replace(draft: Draft | undefined, audio: Audio | undefined): void {
    this.history = draft && new DraftHistory(draft);
    this.setAudio(audio);
    this.publish({ serial: this.state.value.serial + 1 });
  }

  setAudio(audio: Audio | undefined): void {
    this.audio = audio;
    const waveform = audio && { peaks: peaksOf(audio.take.samples, samplesIn(WAVEFORM_STEP)), step: WAVEFORM_STEP };
    this.state.update({ waveform, isRecorded: audio?.isRecorded ?? false, soundsLikeMix: this.band?.soundsLikeMix });
  }

  /** It holds whenever that audio is the take's. */
  setBand(audio: Audio, band: BandEvidence): void {
    this.bands.set(audio, band);
    this.state.update({ soundsLikeMix: this.band?.soundsLikeMix });
  }

  edit(change: Change): void {
    if (this.draft && change.added.length + change.removed.length > 0)
      this.history?.push({ edits: recordChange(this.draft.edits, change) });
    this.publish();
  }

  revise(revision: Revision): void {
    if (this.draft) this.history?.push(revised(this.draft, revision, this.band?.drumHits));
    this.publish();
  }

  undo(): void {
    this.history?.undo();
    this.publish();
  }

  redo(): void {
    this.history?.redo();
    this.publish();
  }

  /** Changes every step of the history, and cannot itself be undone. */
  rewrite(change: (draft: Draft) => Draft): void {
    this.history?.rewrite(change);
    this.publish();
  }

  private get band(): BandEvidence | undefined {
    return this.audio && this.bands.get(this.audio);
  }

  private publish(changes: Partial<TakeState> = {}): void {
    const { canUndo = false, canRedo = false } = this.history ?? {};
    this.state.update({
      ...changes,
      piece: this.draft && pieceOf(this.draft),
      placement: this.draft?.placement ?? UNPLACED,
      canUndo,
      canRedo,
    });
  }
}
