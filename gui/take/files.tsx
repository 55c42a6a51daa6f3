// Exports, as downloads and as drags.
import type { JSX } from 'preact';
import { type FormatName, FORMATS, isReady } from '../../score/files/formats';
import { messageOf } from '../../util/text';
import { download, temporaryUrl } from '../file-urls';
import type { Ports, ReadyExport } from '../ports';
import { reportMissing } from './missing-notes';
import { beginDrag } from './own-drag';

/** WAM Studio's timeline fetches the URL that a drag carries under this type. */
const TIMELINE_TYPE = 'audioFileURL';
/** What that timeline is given for each export. It misreads MIDI files. */
const FOR_TIMELINE: Partial<Record<ReadyExport, ReadyExport>> = { midi: 'noteList', wav: 'wav' };

function offerToTimeline({ dataTransfer }: DragEvent, file: File): void {
  dataTransfer?.setData(TIMELINE_TYPE, temporaryUrl(file));
}

function offerToDesktop({ dataTransfer }: DragEvent, file: File): void {
  dataTransfer?.setData('DownloadURL', `${file.type}:${file.name}:${temporaryUrl(file)}`);
  dataTransfer?.items.add(file);
}

/** A click renders the file and saves it. From then on it can be dragged too. */
export function SynthWavButton({ ports: { take, notices } }: { ports: Ports }): JSX.Element {
  const rendered = take.exports.synthFile.value;
  const onDragStart = (event: DragEvent): void => {
    beginDrag(event, 'wav');
    if (!rendered) {
      event.preventDefault();
      return notices.post('export', 'Click Synth WAV first, which renders it. Then it can be dragged.');
    }
    offerToTimeline(event, rendered);
    offerToDesktop(event, rendered);
  };
  return (
    <button
      draggable
      disabled={take.task.kind.value !== 'idle'}
      title="Save the take as the built-in synth plays it, in line with the recording. After that, you can drag this button to the DAW’s timeline."
      onClick={() => void take.exports.renderSynth().then((file) => file && download(file))}
      onDragStart={onDragStart}
    >
      Synth WAV
    </button>
  );
}

export function CopyTabButton({ ports }: { ports: Ports }): JSX.Element {
  const { take, notices } = ports;
  const copy = async (): Promise<void> =>
    navigator.clipboard.writeText((await take.exports.readyFile('txt')?.text()) ?? '');
  const report = (): void =>
    void copy().then(
      () =>
        reportMissing(ports, 'The tab on the clipboard', 'txt', { verb: 'copy', run: report }) ||
        notices.post('export', 'The tab is on the clipboard. Paste it where the font has an even width.'),
      (error: unknown) =>
        notices.post('export', `The tab cannot be copied (${messageOf(error)}). Save it with Tab, under Export.`),
    );
  return (
    <button title="Copy the tab as text." onClick={report}>
      Copy tab
    </button>
  );
}

interface ExportButtonProps {
  readonly ports: Ports;
  readonly format: FormatName | 'wav';
  readonly label?: string;
  /** It is the one that asks to be dragged. */
  readonly isHandle?: boolean;
}

/** Saves the file when clicked. Unless its writer must first be loaded, it can also be dragged to the desktop or a DAW. */
export function ExportButton({ ports, format, label, isHandle }: ExportButtonProps): JSX.Element {
  const { take, notices } = ports;
  const name = format === 'wav' ? 'WAV' : FORMATS[format].label;
  const ready = format === 'wav' || isReady(format) ? format : undefined;
  const refuse = (error: unknown): void => notices.post('export', `The take cannot be exported: ${messageOf(error)}.`);
  const save = (): void => {
    notices.withdraw('export');
    const hand = (file: File | undefined): void => {
      if (!file) return;
      download(file);
      if (format !== 'wav') reportMissing(ports, file.name, format, { verb: 'save', run: save });
    };
    take.exports.file(format).then(hand).catch(refuse);
  };
  const offer = (wanted: ReadyExport | undefined, use: (file: File) => void): void => {
    try {
      const file = wanted && take.exports.readyFile(wanted);
      if (file) use(file);
    } catch (error) {
      refuse(error);
    }
  };
  const onDragStart = (event: DragEvent): void => {
    beginDrag(event, format);
    notices.withdraw('export');
    offer(ready && FOR_TIMELINE[ready], (file) => offerToTimeline(event, file));
    offer(ready, (file) => {
      offerToDesktop(event, file);
      if (format !== 'wav') reportMissing(ports, file.name, format);
    });
  };
  return (
    <button
      class={isHandle ? 'primary grip' : ''}
      disabled={!take.document.piece.value}
      draggable={ready !== undefined}
      title={`Save the take as ${name}${ready ? ', or drag this button to the DAW’s timeline or the desktop' : ''}.`}
      onClick={save}
      onDragStart={onDragStart}
    >
      {label ?? name}
    </button>
  );
}
