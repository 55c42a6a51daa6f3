// What browsers throw, each in its own words, said in ours.

const BY_NAME: Readonly<Partial<Record<string, string>>> = {
  NotAllowedError: 'the browser, or this page, does not allow it',
  SecurityError: 'the browser, or this page, does not allow it',
  NotFoundError: 'it is not there, or no longer',
  NotReadableError: 'it cannot be read: it has changed, or another program holds it',
  EncodingError: 'the browser cannot decode it',
  QuotaExceededError: 'the browser’s storage is full',
  TimeoutError: 'its server gave no answer in time',
};

/** These have no name of their own. The patterns are Chromium's, Firefox's and WebKit's. */
const BY_MESSAGE: readonly (readonly [RegExp, string])[] = [
  [
    /dynamically imported module|Importing a module script failed/i,
    'its code cannot be fetched, so the address is wrong, or the server is off or refuses this page',
  ],
  [/^(Failed to fetch|NetworkError when|Load failed)/, 'its server is off, or refuses this page'],
  [/Array buffer allocation failed|out of memory/i, 'there is not enough memory'],
];

export function explainBrowserFault(error: Error): string | undefined {
  return BY_NAME[error.name] ?? BY_MESSAGE.find(([pattern]) => pattern.test(error.message))?.[1];
}
