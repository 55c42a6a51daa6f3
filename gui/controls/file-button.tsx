import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';

/** A hidden input, which must stay in the page while the user chooses, and what opens its dialog. */
export function useFilePicker(label: string, onFile: (file: File) => void): [JSX.Element, () => void] {
  const input = useRef<HTMLInputElement>(null);
  const onChange = (): void => {
    const file = input.current?.files?.[0];
    if (file) onFile(file);
    if (input.current) input.current.value = '';
  };
  return [
    <input key={label} ref={input} type="file" hidden aria-label={`${label} file`} onChange={onChange} />,
    (): void => input.current?.click(),
  ];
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
  const [input, pick] = useFilePicker(label, onFile);
  return (
    <>
      <button title={help} onClick={pick}>
        {label}
      </button>
      {input}
    </>
  );
}
