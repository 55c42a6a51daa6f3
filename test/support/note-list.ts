const DEGREES = { do: 0, re: 2, mi: 4, fa: 5, sol: 7, la: 9, si: 11 };

/** The notes that a DAW reads from a note list. */
export function notesInList(text) {
  const [heading, milliseconds, ...words] = text.split(' ');
  if (heading !== 'NOTE_LIST') throw new Error('it is not a note list');
  const step = Number(milliseconds) / 1000;
  let steps = 0;
  return words.flatMap((word) => {
    const onset = step * steps;
    steps += word === '<' ? -1 : 1;
    if (word === '_' || word === '<') return [];
    const [, name, sharp, up, down, held] = /^([a-z]+)(#?)(\+*)(-*)(=*)$/.exec(word);
    const pitch = 60 + DEGREES[name] + sharp.length + 12 * (up.length - down.length);
    return [{ onset, offset: onset + step * (1 + held.length), pitch }];
  });
}
