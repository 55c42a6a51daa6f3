import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';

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
