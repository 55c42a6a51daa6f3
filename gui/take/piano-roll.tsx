// The notes at their played times, over the waveform.
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { legatosOf } from '../../score/legato';
import type { Piece } from '../../score/piece';
import { barContaining, barNumbered, signaturesOf } from '../../score/time/bars';
import { barTicks, beatTicks, QUARTER } from '../../score/time/meter';
import { positionAt, timeAt } from '../../score/time/tempo-map';
import { firstIndexWhere, range } from '../../util/arrays';
import { clamp, modulo } from '../../util/math';
import { largest } from '../../util/statistics';
import { Canvas, type Painter } from '../controls/canvas';
import type { Size } from '../hooks';
import { GUTTER, paintRowNames, paintRows, type Rows, rowsFor, yOf } from '../keyboard-rows';
import type { Waveform } from '../ports';
import { COLOURS } from '../theme';
import { paintLegato, paintNote } from './roll-notes';
import { type PageProps, Scroller } from './scroller';
import { RULER, type Surface } from './surface';

const PIXELS_PER_SECOND = 100;
const SCROLL_BAR = 10;
const FEWEST_ROWS = 20;
const VOICE_COLOURS = [COLOURS.note, '#8fb4ff', '#c9a0ff', '#b5e07a'];

function surfaceOf({ notes }: Piece, rows: Rows, duration: number, scale: number): Surface {
  const longest = notes.reduce((most, { onset, offset }) => Math.max(most, offset - onset), 0);
  const xOf = (time: number): number => GUTTER + time * scale;
  const secondsAt = (x: number): number => (x - GUTTER) / scale;
  return {
    width: xOf(duration + 2),
    pixelsPerSemitone: rows.rowHeight,
    xOf,
    timeAt: secondsAt,
    pitchAt: ({ y }) => clamp(rows.highest - Math.floor((y - rows.top) / rows.rowHeight), rows.lowest, rows.highest),
    boxesIn: (left, right) => {
      const [first, last] = [secondsAt(left) - longest, secondsAt(right)].map((time) =>
        firstIndexWhere(notes, ({ onset }) => onset >= time),
      );
      return notes.slice(first, last).map((note) => ({
        note,
        x: xOf(note.onset),
        y: yOf(rows, note.pitch),
        width: Math.max(3, (note.offset - note.onset) * scale - 1),
        height: rows.rowHeight,
      }));
    },
  };
}

function paintWaveform(
  pen: CanvasRenderingContext2D,
  { peaks, step }: Waveform,
  surface: Surface,
  left: number,
  { width, height }: Size,
): void {
  pen.fillStyle = COLOURS.raised;
  for (let x = left; x < left + width; x++) {
    const [from, until] = [x, x + 1].map((edge) => Math.floor(surface.timeAt(edge) / step));
    // A low note's period is longer than a step, so a few steps are taken together.
    const peak = until < 0 ? 0 : largest(peaks.subarray(Math.max(0, from - 1), until + 3), 0);
    const reach = 0.8 * Math.min(0.6, peak) * (height - RULER);
    pen.fillRect(x, (height + RULER) / 2 - reach, 1, 2 * reach);
  }
}

function paintBeats(
  pen: CanvasRenderingContext2D,
  piece: Piece,
  surface: Surface,
  left: number,
  { width, height }: Size,
): void {
  const signatures = signaturesOf(piece);
  const [from, until] = [left - GUTTER, left + width].map(
    (x) => QUARTER * (positionAt(piece.tempo, Math.max(0, surface.timeAt(x))) - 0.05),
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
      pen.fillRect(x, beat === 0 ? 0 : RULER, 1, height);
      pen.fillStyle = COLOURS.muted;
      if (beat === 0 && modulo(bar, barsPerNumber) === 0) pen.fillText(String(bar + 1), x + 4, RULER / 2);
    }
  }
}

export function PianoRoll(props: PageProps): JSX.Element {
  const { piece, colours, size, zoom, editor, state } = props;
  const scale = PIXELS_PER_SECOND * zoom;
  const rows = useMemo(
    () =>
      rowsFor(
        piece.notes.map(({ pitch }) => pitch),
        RULER,
        size.height - SCROLL_BAR,
        FEWEST_ROWS,
      ),
    [piece, size],
  );
  const surface = useMemo(() => surfaceOf(piece, rows, editor.duration, scale), [piece, rows, editor.duration, scale]);
  const legatos = useMemo(() => legatosOf(piece.notes), [piece]);
  const painterAt =
    (left: number): Painter =>
    (pen, shown) => {
      paintRows(pen, rows, shown.width);
      pen.translate(-left, 0);
      if (state.waveform) paintWaveform(pen, state.waveform, surface, Math.floor(left), shown);
      paintBeats(pen, piece, surface, left, shown);
      for (const box of surface.boxesIn(left, left + shown.width)) {
        const legato = legatos.get(box.note);
        paintNote(pen, box, colours.get(box.note) ?? VOICE_COLOURS[box.note.voice ?? 0], scale);
        if (legato) paintLegato(pen, box, legato);
      }
      pen.translate(left, 0);
      paintRowNames(pen, rows);
    };
  return (
    <Scroller {...props} label="Piano roll" surface={surface}>
      {(left) => (
        <div class="window" style={{ width: `${size.width}px` }}>
          <Canvas label={`${piece.notes.length} notes`} paint={painterAt(left)} />
        </div>
      )}
    </Scroller>
  );
}
