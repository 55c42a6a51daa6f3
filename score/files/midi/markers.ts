// A chart's words as MIDI markers, which have no kinds. They are marked only where a reader would mistake them.
import { type ChartText, looksLikeChord, type TextKind } from '../../texts';

type Words = Omit<ChartText, 'time'>;

const MARKED: Record<TextKind, readonly [before: string, after: string]> = {
  section: ['[', ']'],
  text: ['(', ')'],
  chord: ['Chord: ', ''],
};

export function wordsOfMarker(marker: string): Words {
  for (const [kind, [before, after]] of Object.entries(MARKED))
    if (marker.startsWith(before) && marker.endsWith(after))
      return { kind: kind as TextKind, text: marker.slice(before.length, marker.length - after.length) };
  return { kind: looksLikeChord(marker) ? 'chord' : 'section', text: marker };
}

export function markerOf({ kind, text }: Words): string {
  const bare = wordsOfMarker(text);
  return bare.kind === kind && bare.text === text ? text : MARKED[kind].join(text);
}
