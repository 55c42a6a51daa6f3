// Files in and out.
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { messageOf } from '../../util/text';
import type { ExportFormat, Ports } from '../ports';

/** A browser reads a file some time after its download or its drag begins. */
const URL_LIFETIME = 60_000;

/** WAM Studio's timeline fetches the URL that a drag carries under this type. */
const TIMELINE_TYPE = 'audioFileURL';
const OWN_TYPE = 'application/x-lowdown-export';
/** What that timeline is given for each export. It misreads MIDI files. */
const FOR_TIMELINE: Partial<Record<ExportFormat, ExportFormat>> = { midi: 'noteList', wav: 'wav' };

/** An export that is let go over the plugin must not replace the take that it came from. */
export function isOwnDrag({ dataTransfer }: DragEvent): boolean {
  return dataTransfer?.types.includes(OWN_TYPE) ?? false;
}

export function FileButton({
  label,
  help,
  onFile,
}: {
  label: string;
  help: string;
  onFile: (file: File) => void;
}): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const onChange = (): void => {
    const file = input.current?.files?.[0];
    if (file) onFile(file);
    if (input.current) input.current.value = '';
  };
  return (
    <>
      <button title={help} onClick={() => input.current?.click()}>
        {label}
      </button>
      <input ref={input} type="file" hidden aria-label={`${label} file`} onChange={onChange} />
    </>
  );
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
  const offer = (wanted: ExportFormat | undefined, use: (file: File, url: string) => void): void => {
    try {
      const file = wanted && take.fileOf(wanted);
      if (!file) return;
      const url = URL.createObjectURL(file);
      setTimeout(() => URL.revokeObjectURL(url), URL_LIFETIME);
      use(file, url);
    } catch (error) {
      live.notify(`The take cannot be exported: ${messageOf(error)}.`);
    }
  };
  const save = (): void =>
    offer(format, (file, href) => Object.assign(document.createElement('a'), { href, download: file.name }).click());
  const onDragStart = (event: DragEvent): void => {
    const { dataTransfer } = event;
    // A host that lets plugins be reordered would take this for a drag of the plugin.
    event.stopPropagation();
    dataTransfer?.setData(OWN_TYPE, format);
    offer(FOR_TIMELINE[format], (_, url) => dataTransfer?.setData(TIMELINE_TYPE, url));
    offer(format, (file, url) => {
      dataTransfer?.setData('DownloadURL', `${file.type}:${file.name}:${url}`);
      dataTransfer?.items.add(file);
    });
  };
  return (
    <button
      class={format === 'midi' ? 'primary grip' : ''}
      draggable
      title={`Save the take as ${label}, or drag this button to the DAW’s timeline or the desktop.`}
      onClick={save}
      onDragStart={onDragStart}
    >
      {label}
    </button>
  );
}
