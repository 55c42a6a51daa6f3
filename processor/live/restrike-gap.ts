import { NOTE_OFF, NOTE_ON } from '../../music/midi';
import type { Seconds } from '../../music/units';

/** Longer than the 16 or 32 frames at which synths commonly read their gate. */
const GAP: Seconds = 0.001;

/**
 * Times the messages for a WAM synth. Many have one gate for all notes, and do not strike again if a note-on comes
 * in the same sample as a note-off. A bass line is full of those, so such a note-on is held back for a moment.
 */
export class RestrikeGap {
  private latest: Seconds = 0;
  private releasedAt: Seconds = -Infinity;

  /** The synth renders before Lowdown does, so no message can reach it before `nextBlock`. */
  timeFor(status: number, time: Seconds, nextBlock: Seconds): Seconds {
    const kind = status & 0xf0;
    this.latest = Math.max(this.latest, time, kind === NOTE_ON ? this.releasedAt + GAP : 0);
    if (kind === NOTE_OFF) this.releasedAt = Math.max(this.latest, nextBlock);
    return this.latest;
  }
}
