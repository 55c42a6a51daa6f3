// Techniques and dynamics in alphaTab's model, both ways.
import { model } from '@coderline/alphatab';
import { type Marks, marksOf, SLIDE_DIRECTIONS, writtenBend } from '../../../music/techniques';
import { clamp } from '../../../util/math';
import type { Head, Sign } from '../../notation/sheet';

const { BendPoint, DynamicValue, SlideInType, SlideOutType, VibratoType } = model;

/** Guitar Pro counts a bend in quarter tones, and its course in sixtieths of the note. */
const STEPS_PER_SEMITONE = 2;
const COURSE = { risen: 20, released: 40, end: BendPoint.MaxPosition };
const SLIDES_IN = { up: SlideInType.IntoFromBelow, down: SlideInType.IntoFromAbove };
const SLIDES_OFF = { up: SlideOutType.OutUp, down: SlideOutType.OutDown };
/** The velocity of ppp, and the step to each louder dynamic. */
const VELOCITY = { softest: 15, step: 16 };

export function dynamicOf(velocity: number): model.DynamicValue {
  return clamp(Math.round((velocity - VELOCITY.softest) / VELOCITY.step), DynamicValue.PPP, DynamicValue.FFF);
}

export function velocityOf(dynamic: model.DynamicValue): number {
  return VELOCITY.softest + VELOCITY.step * (dynamic <= DynamicValue.FFF ? dynamic : DynamicValue.F);
}

export function setMarks(note: model.Note, { played, leftBy }: Head, { isTiedBack, isTiedOn, isStaccato }: Sign): void {
  const { dead = false, vibrato, bend, bendRelease, slideIn, slideOff } = played;
  note.isDead = dead;
  note.isStaccato = isStaccato;
  if (slideIn && !isTiedBack) note.slideInType = SLIDES_IN[slideIn];
  if (vibrato) note.vibrato = VibratoType.Slight;
  if (bend && !isTiedBack) {
    const steps = STEPS_PER_SEMITONE * bend;
    const course = bendRelease
      ? [
          [0, 0],
          [COURSE.risen, steps],
          [COURSE.released, steps],
          [COURSE.end, 0],
        ]
      : [
          [0, 0],
          [COURSE.risen, steps],
        ];
    for (const [offset, value] of course) note.addBendPoint(new BendPoint(offset, value));
  }
  if (isTiedOn) return;
  if (leftBy?.technique === 'slide') note.slideOutType = SlideOutType.Legato;
  else if (leftBy) note.isHammerPullOrigin = true;
  else if (slideOff) note.slideOutType = SLIDES_OFF[slideOff];
}

/** A slide whose second note is plucked is none of Lowdown's. Which way a slur goes is left to the pitches. */
export function marksIn(note: model.Note): Marks {
  const peak = note.isTieDestination ? 0 : (note.maxBendPoint?.value ?? 0);
  const bend = writtenBend(peak / STEPS_PER_SEMITONE);
  const origin = note.slideOrigin?.slideOutType === SlideOutType.Legato ? note.slideOrigin : note.hammerPullOrigin;
  const slur = origin && origin.realValue > note.realValue ? 'pull' : 'hammer';
  return marksOf({
    technique: origin && !origin.beat.graceType ? (origin === note.hammerPullOrigin ? slur : 'slide') : undefined,
    slideIn: SLIDE_DIRECTIONS.find((way) => SLIDES_IN[way] === note.slideInType),
    slideOff: SLIDE_DIRECTIONS.find((way) => SLIDES_OFF[way] === note.slideOutType),
    bend,
    bendRelease: bend > 0 && (note.bendPoints?.at(-1)?.value ?? peak) < peak,
    vibrato: note.vibrato !== VibratoType.None,
    staccato: note.isStaccato,
    dead: note.isDead,
  });
}
