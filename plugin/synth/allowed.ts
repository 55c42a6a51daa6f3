// The synths whose code this user has allowed to run. A project may come from anyone, so its state has no say in this.

const KEY = 'lowdown.allowed-synths';

/** Where the browser refuses storage, a permission lasts as long as the page. */
const unstored = new Set<string>();

function stored(): string[] {
  try {
    const urls: unknown = JSON.parse(localStorage.getItem(KEY) ?? '[]');
    return Array.isArray(urls) ? urls.filter((url) => typeof url === 'string') : [];
  } catch {
    return [];
  }
}

export function allowedSynths(): string[] {
  return [...new Set([...stored(), ...unstored])];
}

export function setAllowed(url: string, isAllowed: boolean): void {
  unstored.delete(url);
  try {
    localStorage.setItem(
      KEY,
      JSON.stringify([...stored().filter((other) => other !== url), ...(isAllowed ? [url] : [])]),
    );
  } catch {
    if (isAllowed) unstored.add(url);
  }
}

/** Only a web address is taken: a `data:` or `blob:` URL, or one with a user name, would hide whose code it is. */
export function isWebUrl(text: string): boolean {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  return url !== undefined && ['http:', 'https:'].includes(url.protocol) && !url.username && !url.password;
}
