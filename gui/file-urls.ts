/** A browser reads a file some time after its download or its drag begins. */
const URL_LIFETIME = 60_000;

export function temporaryUrl(file: File): string {
  const url = URL.createObjectURL(file);
  setTimeout(() => URL.revokeObjectURL(url), URL_LIFETIME);
  return url;
}

export function download(file: File): void {
  Object.assign(document.createElement('a'), { href: temporaryUrl(file), download: file.name }).click();
}
