// A note in a row of text tab: its fret, and the signs of its techniques.
import { type Marks, marksOf, type SlideDirection, writtenBend } from '../../../music/techniques';
import type { Head } from '../../notation/sheet';

export interface Fret {
  readonly column: number;
  /** A dead note has none. */
  readonly fret?: number;
  /** A single stroke before it, which is a slide from the note before if there is one. */
  readonly stroke?: SlideDirection;
  readonly marks: Marks;
}

export const FRET_LEGEND = {
  h: 'hammer-on',
  p: 'pull-off',
  '/': 'slide up',
  '\\': 'slide down',
  '//': 'slide up into the note',
  '\\\\': 'slide down into the note',
  b: 'bend, to sound as the fret after it',
  r: 'release',
  '~': 'vibrato',
  x: 'dead note',
  '.': 'staccato',
  '+': 'a quarter tone more',
};

const STROKES = { up: '/', down: '\\' };
const NUMBER = String.raw`2[0-4]|1\d|\d`;
const FRET = new RegExp(
  String.raw`(?<lead>[hps]|([/\\])\2?)?(?<fret>${NUMBER}|x)` +
    String.raw`(?<bend>b(?<target>${NUMBER})?(?<quarter>\+)?(?<release>r(?:${NUMBER})?)?)?` +
    String.raw`(?<vibrato>~+)?(?<off>[/\\](?![/\\]?[\dx]))?(?<dot>\.)?`,
  'gi',
);
/** What a `b` with no fret after it means. */
const USUAL_BEND = 2;

function leadInOf({ reachedBy, played }: Head): string {
  if (played.slideIn) return STROKES[played.slideIn].repeat(2);
  if (reachedBy?.technique === 'slide') return reachedBy.note.pitch < played.pitch ? STROKES.up : STROKES.down;
  return reachedBy ? reachedBy.technique[0] : '-';
}

/** The first character stands before the note's place. */
export function fretText(head: Head, fret: number, isStaccato: boolean): string {
  const { dead, bend, bendRelease, vibrato, slideOff } = head.played;
  const bent = bend && `b${fret + Math.floor(bend)}${bend % 1 > 0 ? '+' : ''}${bendRelease ? `r${fret}` : ''}`;
  const after = [bent, vibrato && '~', slideOff && !head.leftBy && STROKES[slideOff], isStaccato && '.'];
  return `${leadInOf(head)}${dead ? 'x' : fret}${after.filter(Boolean).join('')}`;
}

function directionOf(stroke: string = ''): SlideDirection | undefined {
  return stroke.startsWith(STROKES.up) ? 'up' : stroke.startsWith(STROKES.down) ? 'down' : undefined;
}

/** The notes in one string's row of a bar. Signs that Lowdown does not know are passed over. */
export function fretsIn(row: string): Fret[] {
  return [...row.matchAll(FRET)].map(({ index, groups }): Fret => {
    const signs: Partial<Record<string, string>> = groups ?? {};
    const lead = signs.lead?.toLowerCase() ?? '';
    const fret = Number(signs.fret);
    const dead = Number.isNaN(fret);
    const rise = signs.target ? Number(signs.target) - fret + (signs.quarter ? 0.5 : 0) : USUAL_BEND;
    const bend = signs.bend && !dead ? writtenBend(Math.max(0, rise)) : 0;
    return {
      column: index + lead.length,
      ...(!dead && { fret }),
      stroke: lead.length === 1 ? directionOf(lead) : undefined,
      marks: marksOf({
        technique: ({ h: 'hammer', p: 'pull', s: 'slide' } as const)[lead],
        slideIn: lead.length === 2 ? directionOf(lead) : undefined,
        slideOff: directionOf(signs.off),
        bend,
        bendRelease: bend > 0 && signs.release !== undefined,
        vibrato: signs.vibrato !== undefined,
        staccato: signs.dot !== undefined,
        dead,
      }),
    };
  });
}
