// Exports, as downloads and as drags.
import type { JSX } from 'preact';
import { messageOf } from '../../util/text';
import { IconButton } from '../controls/icon-button';
import { download, temporaryUrl } from '../file-urls';
import type { ExportFormat, Ports } from '../ports';

/** WAM Studio's timeline fetches the URL that a drag carries under this type. */
const TIMELINE_TYPE = 'audioFileURL';
const OWN_TYPE = 'application/x-lowdown-export';
/** What that timeline is given for each export. It misreads MIDI files. */
const FOR_TIMELINE: Partial<Record<ExportFormat, ExportFormat>> = { midi: 'noteList', wav: 'wav' };

/** An export that is let go over the plugin must not replace the take that it came from. */
export function isOwnDrag({ dataTransfer }: DragEvent): boolean {
  return dataTransfer?.types.includes(OWN_TYPE) ?? false;
}

function refusal(error: unknown): string {
  return `The take cannot be exported: ${messageOf(error)}.`;
}

export function GuitarProButton({ ports: { take, live } }: { ports: Ports }): JSX.Element {
  const save = (): void =>
    void take.guitarProFile().then(
      (file) => file && download(file),
      (error: unknown) => live.notify(refusal(error)),
    );
  return (
    <button title="Save the take for Guitar Pro 7 or later, with its tab and techniques." onClick={save}>
      Guitar Pro
    </button>
  );
}

export function CopyTabButton({ ports: { take, live } }: { ports: Ports }): JSX.Element {
  const copy = async (): Promise<void> => navigator.clipboard.writeText((await take.fileOf('tab')?.text()) ?? '');
  const report = (): void =>
    void copy().then(
      () => live.notify('The tab is on the clipboard. Paste it where the font has an even width.'),
      (error: unknown) => live.notify(`The tab cannot be copied (${messageOf(error)}). Save it with the Tab button.`),
    );
  return <IconButton icon="copy" label="Copy the tab as text" onClick={report} />;
}

/** Saves the file when clicked. It can also be dragged to the desktop or a DAW. */
export function ExportButton({
  ports: { take, live },
  format,
  label,
}: {
  ports: Ports;
  format: ExportFormat;
  label: string;
}): JSX.Element {
  const offer = (wanted: ExportFormat | undefined, use: (file: File) => void): void => {
    try {
      const file = wanted && take.fileOf(wanted);
      if (file) use(file);
    } catch (error) {
      live.notify(refusal(error));
    }
  };
  const onDragStart = (event: DragEvent): void => {
    const { dataTransfer } = event;
    // A host that lets plugins be reordered would take this for a drag of the plugin.
    event.stopPropagation();
    dataTransfer?.setData(OWN_TYPE, format);
    offer(FOR_TIMELINE[format], (file) => dataTransfer?.setData(TIMELINE_TYPE, temporaryUrl(file)));
    offer(format, (file) => {
      dataTransfer?.setData('DownloadURL', `${file.type}:${file.name}:${temporaryUrl(file)}`);
      dataTransfer?.items.add(file);
    });
  };
  return (
    <button
      class={format === 'midi' ? 'primary grip' : ''}
      draggable
      title={`Save the take as ${label}, or drag this button to the DAW’s timeline or the desktop.`}
      onClick={() => offer(format, download)}
      onDragStart={onDragStart}
    >
      {label}
    </button>
  );
}
