import fc from 'fast-check';

/** A file with a few of its bytes overwritten, and perhaps its end lost. */
export function damaged(file, within = file.length) {
  const edits = fc.array(
    fc.tuple(fc.nat(Math.min(within, file.length) - 1), fc.constantFrom(0, 1, 45, 48, 57, 127, 128, 255)),
    { minLength: 1, maxLength: 6 },
  );
  return fc.tuple(edits, fc.option(fc.nat(file.length), { freq: 2 })).map(([changes, end]) => {
    const bytes = Uint8Array.from(file);
    for (const [at, value] of changes) bytes[at] = value;
    return bytes.subarray(0, end ?? undefined);
  });
}

/** Whether a reader refused on purpose, and did not merely stumble. */
export function isExplained(error) {
  const stumbled = (each) => each instanceof TypeError || each instanceof RangeError;
  return error instanceof Error && !stumbled(error) && !stumbled(error.cause) && !error.message.includes('\n');
}
