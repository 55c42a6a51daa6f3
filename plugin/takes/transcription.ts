import type { TakeState } from '../../gui/ports';
import { CHANNEL_NAMES, type InputChannel } from '../../music/input-channel';
import type { Milliseconds } from '../../music/units';
import { readAudio } from '../../processor/audio-files/read-audio';
import { retranscribed } from '../../score/draft';
import type { ArrangeOptions, Piece } from '../../score/piece';
import { meterName } from '../../score/time/meter';
import type { ProgressOptions } from '../../util/work';
import type { Link } from '../link';
import { runInWorker } from '../run-in-worker';
import type { Store } from '../store';
import type { Audio, TakeDocument } from './take-document';
import type { Tasks } from './tasks';
import { transcribeOptionsOf } from './transcribe-options';

/** A control must rest this long before the take is transcribed again. */
const SETTLING: Milliseconds = 400;

/** Reads and transcribes audio, and transcribes the open take again when a setting that affects it changes. */
export class Transcription {
  /** The options that each audio's notes were made with, as JSON. */
  private readonly optionsUsed = new WeakMap<Audio, string>();
  private settling: ReturnType<typeof setTimeout> | undefined;
  private reported = '';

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
      ({ options, waveform }) => [options, waveform],
      () => this.refreshSoon(),
    );
  }

  async read(file: File, isRecorded: boolean, progress: ProgressOptions): Promise<Audio> {
    const channel = this.channelFor(isRecorded);
    return { file, isRecorded, channel, take: await readAudio(file, { ...progress, channel }) };
  }

  async transcribe(subject: string, audio: Audio, known: ArrangeOptions): Promise<Piece | undefined> {
    const options = { ...this.options(), ...known, onProgress: this.tasks.onProgress };
    this.markCurrent(audio);
    const result = await this.tasks.run(subject, 'transcribing', (signal) =>
      runInWorker(this.workerUrl, 'transcribe', audio.take, { ...options, signal }),
    );
    if (!result) return undefined;
    this.report(subject, result.piece, result.warnings);
    this.document.setBand(audio, result.band);
    return result.piece;
  }

  /** Records that this audio's notes are up to date with the present settings. */
  markCurrent(audio: Audio): void {
    this.optionsUsed.set(audio, JSON.stringify(this.options()));
  }

  /** What was said of the last transcription is withdrawn, unless another notice has taken its place. */
  private report(subject: string, { notes }: Piece, warnings: readonly string[]): void {
    const { notice } = this.link;
    const sentences = [
      ...(notes.length === 0 ? ['No notes were found. Check the input and the instrument.'] : []),
      ...(warnings.length > 0 ? [`${subject}: ${warnings.join('; ')}.`] : []),
    ];
    if (sentences.length > 0 || notice.value === this.reported) notice.set((this.reported = sentences.join(' ')));
  }

  private options(): ReturnType<typeof transcribeOptionsOf> {
    return transcribeOptionsOf(this.state.value.options, this.link.settings.value);
  }

  /** A recording is already mono. For a file only Left and Right apply, since higher numbers are an interface's inputs. */
  private channelFor(isRecorded: boolean): InputChannel {
    return isRecorded ? 'auto' : (CHANNEL_NAMES.at(this.link.settings.value.inputChannel) ?? 'auto');
  }

  private get isStale(): boolean {
    const { audio } = this.document;
    return (
      audio !== undefined &&
      (this.optionsUsed.get(audio) !== JSON.stringify(this.options()) ||
        audio.channel !== this.channelFor(audio.isRecorded))
    );
  }

  private refreshSoon(): void {
    clearTimeout(this.settling);
    if (this.isStale) this.settling = setTimeout(() => void this.refresh(), SETTLING);
  }

  private async refresh(): Promise<void> {
    const { audio, draft } = this.document;
    if (this.tasks.isBusy || !audio || !draft || !this.isStale) return this.refreshSoon();
    const { tasks, document } = this;
    const source =
      audio.channel === this.channelFor(audio.isRecorded)
        ? audio
        : await tasks.run(audio.file.name, 'reading', (signal) =>
            this.read(audio.file, audio.isRecorded, { signal, onProgress: tasks.onProgress }),
          );
    const fresh = source && (await this.transcribe('The take', source, { time: meterName(draft.piece.meter) }));
    if (!source || !fresh || document.audio !== audio) return;
    if (source !== audio) document.setAudio(source);
    document.rewrite((step) => retranscribed(step, fresh));
  }
}
