import { computed, effect } from '@preact/signals-core';
import { pitchedNotes } from '../../music/note';
import type { Milliseconds } from '../../music/units';
import { readAudio } from '../../processor/audio-files/read-audio';
import type { ArrangeOptions, Piece } from '../../score/piece';
import { meterName } from '../../score/time/meter';
import type { ProgressOptions } from '../../util/work';
import type { PluginNode } from '../plugin-node';
import { runInWorker } from '../run-in-worker';
import type { Options } from './options';
import type { Audio, Source, TakeDocument } from './take-document';
import { READING, type Tasks, TRANSCRIBING } from './tasks';
import { type Basis, basisOf, channelFor } from './transcribe-options';

/** A control must rest this long before the take is transcribed again. */
const SETTLING: Milliseconds = 400;

/** Reads and transcribes audio, and transcribes the open take again when its basis is no longer the one that is chosen. */
export class Transcription {
  constructor(
    private readonly node: PluginNode,
    private readonly options: Options,
    private readonly document: TakeDocument,
    private readonly tasks: Tasks,
    private readonly workerUrl: URL,
  ) {
    const wanted = computed(() => document.audio.value && this.wantedBasis(document.audio.value).key);
    const dispose = effect(() => {
      if (wanted.value === document.source.value?.basis.key || tasks.isBusy.value) return undefined;
      const settling = setTimeout(() => void this.refresh(), SETTLING);
      return () => clearTimeout(settling);
    });
    node.lifetime.addEventListener('abort', dispose);
  }

  async read(file: File, isRecorded: boolean, progress: ProgressOptions): Promise<Audio> {
    const channel = channelFor(isRecorded, this.node.settings.value);
    return { file, isRecorded, channel, take: await readAudio(file, { ...progress, channel }) };
  }

  /** For notes that are to stand as they are, whatever they were made with. */
  upToDate(source: Omit<Source, 'basis'>): Source {
    return { ...source, basis: this.wantedBasis(source.audio) };
  }

  /** The open take's notes stand, and the controls show what they were made with. Parameters are the host's, and stay. */
  settleFor(source: Source): void {
    this.options.change(source.basis.choices);
    this.document.setSource(this.upToDate(source));
  }

  async transcribe(
    subject: string,
    audio: Audio,
    known: ArrangeOptions,
  ): Promise<{ piece: Piece; source: Source } | undefined> {
    const basis = basisOf(this.options.current.value, this.node.settings.value, audio.channel);
    const result = await this.tasks.run(TRANSCRIBING, subject, ({ signal, onProgress }) =>
      runInWorker(this.workerUrl, 'transcribe', audio.take, { ...basis.options, ...known, signal, onProgress }),
    );
    if (!result) return undefined;
    const { piece, warnings, band } = result;
    const sentences = [
      ...(pitchedNotes(piece.notes).length === 0 ? ['No notes were found. Check the input and the instrument.'] : []),
      ...(warnings.length > 0 ? [`${subject}: ${warnings.join('; ')}.`] : []),
    ];
    if (sentences.length > 0) this.node.notices.post('transcription', sentences.join(' '));
    return { piece, source: { audio, basis, band } };
  }

  private wantedBasis({ isRecorded }: Audio): Basis {
    const settings = this.node.settings.value;
    return basisOf(this.options.current.value, settings, channelFor(isRecorded, settings));
  }

  private async refresh(): Promise<void> {
    const { document, tasks } = this;
    const [old, piece] = [document.audio.value, document.piece.value];
    if (!old || !piece) return;
    const audio =
      old.channel === channelFor(old.isRecorded, this.node.settings.value)
        ? old
        : await tasks.run(READING, old.file.name, (task) => this.read(old.file, old.isRecorded, task));
    const fresh = audio && (await this.transcribe('The take', audio, { time: meterName(piece.meter) }));
    const source = document.source.value;
    if (source?.audio !== old) return;
    if (fresh) document.retranscribe(fresh.piece, fresh.source);
    else if (!tasks.isBusy.value) this.settleFor(source);
  }
}
