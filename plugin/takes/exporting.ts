import type { ReadonlySignal } from '@preact/signals-core';
import type { ExportPort, ReadyExport, TakeOptions } from '../../gui/ports';
import { PARAMETERS } from '../../music/parameters';
import type { FileFormat, FormatName } from '../../score/files/formats';
import { writeNoteList } from '../../score/files/note-list/writer';
import type { ExportOptions } from '../../score/files/write-options';
import type { Piece } from '../../score/piece';
import { recordedProject } from '../../score/placement';
import { steadyTempo } from '../../score/time/tempo-map';
import { fileNameOf } from '../../util/text';
import type { PluginNode } from '../plugin-node';
import { onChange } from '../signals';
import type { PlayedTake } from './played-take';
import type * as ScoreFiles from './score-files';
import type { SynthFile } from './synth-file';
import type { TakeDocument } from './take-document';

const WAV = { extensions: ['wav'], mediaType: 'audio/wav' };
const NOTE_LIST = { extensions: ['txt'], mediaType: 'text/plain' };

function fileOf(
  content: BlobPart,
  title: string,
  { extensions, mediaType }: Pick<FileFormat, 'extensions' | 'mediaType'>,
): File {
  return new File([content], fileNameOf(title, extensions[0]), { type: mediaType });
}

/** The open take as a file. */
export class Exporter implements ExportPort {
  readonly synthFile: ReadonlySignal<File | undefined>;
  private scores: typeof ScoreFiles | undefined;

  constructor(
    private readonly node: PluginNode,
    private readonly options: ReadonlySignal<TakeOptions>,
    private readonly document: TakeDocument,
    private readonly played: PlayedTake,
    private readonly synth: SynthFile,
  ) {
    this.synthFile = synth.file;
    onChange([document.piece], () => {
      node.notices.withdraw('export');
      // A drag cannot wait for the formats. If they fail to load, an export tries again and says so.
      if (document.piece.value) this.load().catch(() => undefined);
    });
  }

  readyFile(format: ReadyExport): File | undefined {
    const [piece, audio] = [this.document.piece.value, this.document.audio.value];
    if (!piece) return undefined;
    if (format === 'wav') return audio && fileOf(audio.file, piece.title, WAV);
    if (format === 'noteList') return fileOf(writeNoteList(this.played.notes.value), piece.title, NOTE_LIST);
    const { scores } = this;
    return (
      scores && fileOf(scores.writeScore(piece, format, this.writeOptions(piece)), piece.title, scores.FORMATS[format])
    );
  }

  async file(format: FormatName | ReadyExport): Promise<File | undefined> {
    if (format === 'wav' || format === 'noteList') return this.readyFile(format);
    const [piece, { FORMATS, writeAnyScore }] = [this.document.piece.value, await this.load()];
    return piece && fileOf(await writeAnyScore(piece, format, this.writeOptions(piece)), piece.title, FORMATS[format]);
  }

  renderSynth(): Promise<File | undefined> {
    return this.synth.render();
  }

  missingFrom(format: FormatName): ReturnType<ExportPort['missingFrom']> {
    const piece = this.document.piece.value;
    const lacksLevel = format === 'midi' && this.levelTarget !== undefined && !this.document.audio.value;
    const level = lacksLevel ? { text: 'lacks the bass’s level, since the take has no audio' } : undefined;
    return piece && (this.scores?.missingFrom(piece, format, this.writeOptions(piece)) ?? level);
  }

  private async load(): Promise<typeof ScoreFiles> {
    return (this.scores ??= await import('./score-files'));
  }

  private get levelTarget(): ExportOptions['levelTo'] {
    const { levelTarget, levelController } = this.node.settings.value;
    const choice = PARAMETERS.levelTarget.choices[levelTarget];
    return choice === 'Off' ? undefined : choice === 'CC' ? levelController : 'aftertouch';
  }

  private writeOptions({ meter }: Piece): ExportOptions {
    const { quantize, projectBpm, program } = this.options.value;
    const { bendRange, bendsSlurs, isLegato } = this.played.articulation.value;
    const recordedTo = recordedProject(this.document.placement.value);
    const hostBpm = this.node.transport.value?.clock.bpm;
    const take = this.document.audio.value?.take;
    return {
      ...(take && { take, levelTo: this.levelTarget }),
      quantize,
      program: program ?? undefined,
      bendRange: bendRange || undefined,
      slursAsNotes: !bendsSlurs,
      isLegato,
      withDeadNotes: this.node.settings.value.deadNotes === 1,
      projectBpm: projectBpm ?? undefined,
      project: recordedTo ?? (hostBpm === undefined ? undefined : { tempo: steadyTempo(hostBpm), meter }),
    };
  }
}
