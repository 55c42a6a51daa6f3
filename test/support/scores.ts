import { Random } from '../../util/random';

/** Notes from `[position, length, pitch]` in quarters, as a player would play them. */
export function perform(
  written,
  {
    bpm = 100,
    start = 0.5,
    looseness = 0,
    held = 0.92,
    timeAt = (position) => start + (60 * position) / bpm,
    seed = 1,
  } = {},
) {
  const random = new Random(seed);
  return written.map(([position, length, pitch = 33]) => ({
    onset: timeAt(position) + random.bell(looseness),
    offset: timeAt(position + held * length) + random.bell(looseness),
    pitch,
    velocity: 90,
  }));
}

/** `[position, length, pitch]` for lengths that follow each other. A negative length is a rest. */
export function line(lengths, pitches = [33, 36, 38, 40], from = 0) {
  let position = from;
  return lengths.flatMap((length, i) => {
    position += Math.abs(length);
    return length > 0 ? [[position - length, length, pitches[i % pitches.length]]] : [];
  });
}

export const repeat = (items, times) => Array.from({ length: times }, () => items).flat();

/** A MusicXML note of a length in quarters, with one division to the quarter. */
export const xmlNote = (name, duration = 4, more = '') =>
  `<note><pitch><step>${name[0]}</step><octave>${name[1]}</octave></pitch><duration>${duration}</duration>${more}</note>`;

export function musicXml(parts, { title = 'Tune', declaration = '<?xml version="1.0"?>' } = {}) {
  const entries = Object.entries(parts);
  const list = entries
    .map(([name], i) => `<score-part id="P${i}"><part-name>${name}</part-name></score-part>`)
    .join('');
  const bodies = entries.map(
    ([, bars], i) => `<part id="P${i}">${bars.map((bar) => `<measure>${bar}</measure>\n`).join('')}</part>`,
  );
  return `${declaration}\n<score-partwise>\n<work><work-title>${title}</work-title></work><part-list>${list}</part-list>${bodies.join('')}</score-partwise>`;
}
