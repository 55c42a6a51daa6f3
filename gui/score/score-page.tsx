// The notes as they are written, with their tab. This module and VexFlow are loaded when the score is first opened.
import type { JSX } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import { cachedFingeringOf } from '../../score/fingering';
import { type PageProps, Scroller } from '../take/scroller';
import type { Rectangle } from '../take/surface';
import { Engravings } from './engravings';
import { scoreOf } from './geometry';
import { ScoreSurface } from './score-surface';

export { fontsLoaded } from './engraver';
export { scoreOf } from './geometry';
export { PAPER_POINTS, pagesOf } from './pages';
export { printScore } from './print';

/** The bars in view. Those a screen further on are engraved between events, one at a time, so that scrolling finds them ready. */
function Bars({ surface, view }: { surface: ScoreSurface; view: Rectangle }): JSX.Element {
  const { x, y, width, height } = view;
  useEffect(() => {
    const ahead = surface.barsIn({ x, y, width: 2 * width, height: 2 * height });
    const behind = surface.barsIn({ x: x - width / 2, y: y - height / 2, width: 1.5 * width, height: height / 2 });
    const waiting = [...ahead, ...behind.reverse()].filter((bar) => !surface.isEngraved(bar));
    let timer = setTimeout(function engraveNext(): void {
      const bar = waiting.shift();
      if (!bar) return;
      surface.engravingOf(bar);
      timer = setTimeout(engraveNext);
    });
    return () => clearTimeout(timer);
  }, [surface, x, y, width, height]);
  return (
    <div class="bars" style={{ scale: String(surface.scale) }} aria-hidden="true">
      {surface.barsIn(view).map((bar) => {
        const { element } = surface.engravingOf(bar);
        return (
          <div
            key={bar.index}
            style={{ left: `${bar.left}px`, top: `${bar.top}px` }}
            ref={(holder) => void (holder && holder.firstChild !== element && holder.replaceChildren(element))}
          />
        );
      })}
    </div>
  );
}

export function ScorePage(props: PageProps): JSX.Element {
  const { piece, colours, size } = props;
  const { staves } = props.take.options.value;
  const engravings = useMemo(() => new Engravings(), []);
  const score = useMemo(() => scoreOf(piece, colours, staves, cachedFingeringOf(piece)), [piece, colours, staves]);
  const surface = useMemo(() => new ScoreSurface(score, engravings, size), [score, engravings, size]);
  return (
    <Scroller {...props} label="Score" surface={surface}>
      {(view) => (
        <>
          <div
            class="rulers"
            style={{ '--line': `${surface.lineHeight}px`, height: `${surface.height ?? size.height}px` }}
          />
          <Bars surface={surface} view={view} />
        </>
      )}
    </Scroller>
  );
}
