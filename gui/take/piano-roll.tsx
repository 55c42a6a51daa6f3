// The notes at their played times, over what can be heard.
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { legatosOf } from '../../score/legato';
import { keyName } from '../../score/notation/key';
import type { Piece } from '../../score/piece';
import { barContaining, barNumbered, signaturesOf } from '../../score/time/bars';
import { barTicks, beatTicks, meterName, QUARTER } from '../../score/time/meter';
import { positionAt, timeAt } from '../../score/time/tempo-map';
import { range } from '../../util/arrays';
import { modulo } from '../../util/math';
import { largest } from '../../util/statistics';
import { Canvas, type Painter } from '../controls/canvas';
import { paintRows } from '../keyboard-rows';
import type { Waveform } from '../ports';
import { COLOURS } from '../theme';
import type { Preview } from './gesture';
import { paintKeyboard, paintLane, paintLaneName, paintStem } from './roll-edges';
import { paintOutlines, paintSalience } from './roll-hints';
import { paintLegato, paintNote } from './roll-notes';
import { RollSurface } from './roll-surface';
import { type PageProps, Scroller } from './scroller';
import { type Rectangle, RULER } from './surface';

const PIXELS_PER_SECOND = 100;
const WAVEFORM_UNDER_SALIENCE = 0.45;
const VOICE_COLOURS = [COLOURS.note, '#8fb4ff', '#c9a0ff', '#b5e07a'];

function paintWaveform(
  pen: CanvasRenderingContext2D,
  { peaks, step }: Waveform,
  surface: RollSurface,
  view: Rectangle,
): void {
  const [left, width, height] = [Math.floor(view.x), view.width, surface.lane.top];
  pen.fillStyle = COLOURS.raised;
  for (let x = left; x < left + width; x++) {
    const [from, until] = [x, x + 1].map((edge) => Math.floor(surface.timeAt({ x: edge }) / step));
    // A low note's period is longer than a step, so a few steps are taken together.
    const peak = until < 0 ? 0 : largest(peaks.subarray(Math.max(0, from - 1), until + 3), 0);
    const reach = 0.8 * Math.min(0.6, peak) * (height - RULER);
    pen.fillRect(x, (height + RULER) / 2 - reach, 1, 2 * reach);
  }
}

/** A bar's number, with the signatures that change there. */
function labelOf({ meterChanges, keyChanges }: Piece, bar: number): string {
  const [meter, key] = [
    meterChanges?.find((each) => each.bar === bar)?.meter,
    keyChanges?.find((each) => each.bar === bar)?.key,
  ];
  return [bar + 1, meter && meterName(meter), key && keyName(key)].filter((part) => part !== undefined).join(' · ');
}

function paintBeats(
  pen: CanvasRenderingContext2D,
  piece: Piece,
  surface: RollSurface,
  { x: left, width }: Rectangle,
): void {
  const signatures = signaturesOf(piece);
  const [from, until] = [left - surface.keyboardWidth, left + width].map(
    (x) => QUARTER * (positionAt(piece.tempo, Math.max(0, surface.timeAt({ x }))) - 0.05),
  );
  const [first, last] = [from, until].map((place) => barContaining(signatures, place).bar);
  const barsPerNumber = Math.ceil((30 * (last - first + 1)) / width);
  pen.fillStyle = COLOURS.panel;
  pen.fillRect(left, 0, width, RULER);
  for (const bar of range(first, last)) {
    const { start, meter } = barNumbered(signatures, bar);
    for (const beat of range(0, barsPerNumber > 1 ? 0 : barTicks(meter) / beatTicks(meter) - 1)) {
      const place = start + beat * beatTicks(meter);
      const x = Math.round(surface.xOf(timeAt(piece.tempo, place / QUARTER)));
      if (place < from) continue;
      pen.fillStyle = beat === 0 ? '#ffffff38' : '#ffffff10';
      pen.fillRect(x, beat === 0 ? 0 : RULER, 1, surface.lane.top - (beat === 0 ? 0 : RULER));
      pen.fillStyle = COLOURS.muted;
      if (beat === 0 && modulo(bar, barsPerNumber) === 0)
        pen.fillText(barsPerNumber > 1 ? String(bar + 1) : labelOf(piece, bar), x + 4, RULER / 2);
    }
  }
}

/** Under the ruler: chords in one row, and other words in the next. */
function paintTexts(pen: CanvasRenderingContext2D, { texts = [] }: Piece, surface: RollSurface, view: Rectangle): void {
  const reached = [-Infinity, -Infinity];
  for (const { time, kind, text } of texts) {
    const [x, row] = [Math.max(surface.xOf(time), surface.keyboardWidth) + 4, Number(kind !== 'chord')];
    if (x < view.x - view.width || x > view.x + view.width) continue;
    const left = kind === 'chord' ? x : Math.max(x, reached[row]);
    if (left < reached[row]) continue;
    pen.fillStyle = kind === 'section' ? COLOURS.accent : COLOURS.text;
    pen.fillText(text, left, RULER * (1.5 + 0.8 * row));
    reached[row] = left + pen.measureText(`${text} `).width;
  }
}

export function PianoRoll(props: PageProps): JSX.Element {
  const { piece, colours, size, editor, take } = props;
  const waveform = take.document.waveform.value;
  const scale = PIXELS_PER_SECOND * editor.workspace.zoom.value;
  const { notes } = piece;
  const { salience, missed, mending } = editor;
  const surface = useMemo(
    () => new RollSurface(notes, editor.duration, scale, size, missed),
    [notes, editor.duration, scale, size, missed],
  );
  const legatos = useMemo(() => legatosOf(notes), [notes]);
  const chosen = new Set(editor.selection);
  const painterOf =
    (view: Rectangle, { velocities }: Preview): Painter =>
    (pen) => {
      paintRows(pen, surface.rows, view.width);
      pen.translate(-view.x, 0);
      pen.globalAlpha = salience ? WAVEFORM_UNDER_SALIENCE : 1;
      if (waveform) paintWaveform(pen, waveform, surface, view);
      pen.globalAlpha = 1;
      if (salience) paintSalience(pen, salience, surface, view);
      paintBeats(pen, piece, surface, view);
      paintTexts(pen, piece, surface, view);
      paintLane(pen, surface, view.x, view.width);
      for (const box of surface.boxesIn(view)) {
        const [legato, colour] = [legatos.get(box.note), colours.get(box.note) ?? VOICE_COLOURS[box.note.voice ?? 0]];
        const velocity = velocities?.get(box.note) ?? box.note.velocity;
        if (box.changes === 'velocity') paintStem(pen, box, velocity, chosen.has(box.note) ? COLOURS.accent : colour);
        else paintNote(pen, box, colour, scale);
        if (legato && box.changes === 'pitch') paintLegato(pen, box, legato);
      }
      paintOutlines(pen, missed, COLOURS.doubt, surface, view);
      paintOutlines(pen, mending?.change.removed ?? [], COLOURS.muted, surface, view);
      paintOutlines(pen, mending?.change.added ?? [], COLOURS.accent, surface, view);
    };
  const paintSide: Painter = (pen) => {
    paintKeyboard(pen, surface, new Set(editor.selection.map(({ pitch }) => pitch)));
    paintLaneName(pen, surface);
  };
  return (
    <Scroller {...props} label="Piano roll" surface={surface}>
      {(view, preview) => (
        <>
          <div class="window" style={{ width: `${size.width}px` }}>
            <Canvas label={`${notes.length} notes`} paint={painterOf(view, preview)} />
          </div>
          <div class="window keyboard" style={{ width: `${surface.keyboardWidth}px` }}>
            <Canvas label="Keyboard" paint={paintSide} />
          </div>
        </>
      )}
    </Scroller>
  );
}
