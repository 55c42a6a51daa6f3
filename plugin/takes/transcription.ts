import type { TakeState } from '../../gui/ports';
import type { Milliseconds } from '../../music/units';
import { reheard } from '../../score/draft';
import type { ArrangeOptions, Piece } from '../../score/piece';
import { meterName } from '../../score/time/meter';
import type { Link } from '../link';
import type { Store } from '../store';
import type { Audio, TakeDocument } from './take-document';
import type { Tasks } from './tasks';
import { hearingOf, transcribeInWorker } from './transcriber';

/** A control must rest this long before the take is transcribed again. */
const SETTLING: Milliseconds = 400;

/** Transcribes audio, and transcribes the open take again when a setting that bears on it changes. */
export class Transcription {
  /** The options that each audio's notes were made with, as JSON. */
  private readonly optionsUsed = new WeakMap<Audio, string>();
  private settling: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly link: Link,
    private readonly state: Store<TakeState>,
    private readonly document: TakeDocument,
    private readonly tasks: Tasks,
    private readonly workerUrl: URL,
  ) {
    link.settings.subscribe(() => this.refreshSoon());
    link.lifetime.addEventListener('abort', () => clearTimeout(this.settling));
    state.watch(
      ({ options, serial }) => [options, serial],
      () => this.refreshSoon(),
    );
  }

  transcribe(subject: string, audio: Audio, known: ArrangeOptions): Promise<Piece | undefined> {
    const request = { take: audio.take, options: { ...this.options(), ...known } };
    this.markCurrent(audio);
    return this.tasks.run(subject, 'transcribing', (signal) =>
      transcribeInWorker(this.workerUrl, request, { signal, onProgress: this.tasks.onProgress }),
    );
  }

  /** The notes of this audio are taken to be what the present settings give. */
  markCurrent(audio: Audio): void {
    this.optionsUsed.set(audio, JSON.stringify(this.options()));
  }

  private options(): ReturnType<typeof hearingOf> {
    return hearingOf(this.state.value.options, this.link.settings.value);
  }

  private get isStale(): boolean {
    const { audio } = this.document;
    return audio !== undefined && this.optionsUsed.get(audio) !== JSON.stringify(this.options());
  }

  private refreshSoon(): void {
    clearTimeout(this.settling);
    if (this.isStale) this.settling = setTimeout(() => void this.refresh(), SETTLING);
  }

  private async refresh(): Promise<void> {
    const { audio, draft } = this.document;
    if (this.tasks.isBusy || !audio || !draft || !this.isStale) return this.refreshSoon();
    const fresh = await this.transcribe('The take', audio, { time: meterName(draft.piece.meter) });
    if (fresh && this.document.audio === audio) this.document.rewrite((step) => reheard(step, fresh));
  }
}
