// Files in and out.
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { messageOf } from '../../music/text';
import type { Ports, TakePort } from '../ports';

type Format = Parameters<TakePort['fileOf']>[0];

/** A browser reads a file some time after its download or its drag begins. */
const URL_LIFETIME = 60_000;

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
  isDisabled,
}: {
  ports: Ports;
  format: Format;
  label: string;
  isDisabled: boolean;
}): JSX.Element {
  const offer = (use: (file: File, url: string) => void): void => {
    try {
      const file = take.fileOf(format);
      if (!file) return;
      const url = URL.createObjectURL(file);
      setTimeout(() => URL.revokeObjectURL(url), URL_LIFETIME);
      use(file, url);
    } catch (error) {
      live.notify(`The take cannot be exported: ${messageOf(error)}.`);
    }
  };
  const save = (): void =>
    offer((file, href) => Object.assign(document.createElement('a'), { href, download: file.name }).click());
  const onDragStart = ({ dataTransfer }: DragEvent): void =>
    offer((file, url) => {
      dataTransfer?.setData('DownloadURL', `${file.type}:${file.name}:${url}`);
      dataTransfer?.items.add(file);
    });
  return (
    <button
      class={format === 'midi' ? 'primary grip' : ''}
      draggable={!isDisabled}
      disabled={isDisabled}
      title={`Save the take as ${label}, or drag this button to where you want the file.`}
      onClick={save}
      onDragStart={onDragStart}
    >
      {label}
    </button>
  );
}
