// Decoding text files in any common encoding, and small string helpers.
import { explainBrowserFault } from './browser-faults';

/** Decodes by the byte-order mark, the pattern of zeros, or an XML declaration; else as UTF-8 or Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0 && bytes[3] === 0))
    return decode(bytes, 'utf-16le');
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return decode(bytes, 'utf-16be');
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(decode(bytes.subarray(0, 200), 'utf-8'))?.[1];
  try {
    // A file that is readable this far as single bytes is not UTF-16, whatever it says.
    return new TextDecoder(declared && !/^utf-?16/i.test(declared) ? declared : 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    return decode(bytes, 'windows-1252');
  }
}

/** As a stream, since the shortcut that Node 20 takes otherwise mistakes Windows-1252 for Latin-1. */
function decode(bytes: Uint8Array, encoding: string): string {
  return new TextDecoder(encoding).decode(bytes, { stream: true });
}

export function encodeText(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(text);
}

/** Bytes as the characters of the same numbers, which is how file formats spell their tags. */
export function tagAt(bytes: Uint8Array, start: number, length: number = 4): string {
  return String.fromCharCode(...bytes.subarray(start, start + length));
}

export function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(decodeText(bytes));
  } catch (cause) {
    throw new Error(`it is not valid JSON (${messageOf(cause)})`, { cause });
  }
}

/** The first line of what was thrown, or our words for it if the browser threw it. */
export function messageOf(thrown: unknown): string {
  return (thrown instanceof Error ? (explainBrowserFault(thrown) ?? thrown.message) : String(thrown)).split('\n')[0];
}

/** A file's name without its folder and its extension. */
export function stemOf(path: string): string {
  return path.replace(/^.*[/\\]/, '').replace(/(?<=.)\.[^.]*$/, '');
}

/** A title as a name that every file system takes. */
export function fileNameOf(title: string, extension: string): string {
  const stem = [...title.replace(/[\p{Cc}/\\:*?"<>|]/gu, '_').replace(/^[.\s]+|[.\s]+$/g, '')].slice(0, 60).join('');
  return `${/^(con|prn|aux|nul|com\d|lpt\d)$/i.test(stem) ? `${stem}_` : stem || 'take'}.${extension}`;
}

export function plural(count: number, thing: string): string {
  return `${count} ${thing}${count === 1 ? '' : 's'}`;
}

/** Such as `A, B or C`. */
export function alternatives(words: readonly string[]): string {
  return [words.slice(0, -1).join(', '), ...words.slice(-1)].filter(Boolean).join(' or ');
}

/** Whole minutes and seconds, such as `3:07`. */
export function clockTime(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;
}
