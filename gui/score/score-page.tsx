// The notes as they are written, with their tab. This module and VexFlow are loaded when the score is first opened.
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { layOutSheet } from '../../score/notation/sheet';
import { clamp } from '../../util/math';
import { type PageProps, Scroller } from '../take/scroller';
import { heightOf } from './engraver';
import { Strip } from './strip';

export { fontsLoaded } from './engraver';
export { printScore } from './print';

export function ScorePage(props: PageProps): JSX.Element {
  const { piece, colours, size } = props;
  const score = useMemo(() => ({ piece, colours, sheet: layOutSheet(piece) }), [piece, colours]);
  const scale = clamp((size.height - 14) / heightOf(score), 0.5, 1.6);
  const strip = useMemo(() => new Strip(score, scale), [score, scale]);
  return (
    <Scroller {...props} label="Score" surface={strip}>
      {(left) => (
        <div class="bars" style={{ scale: String(scale) }} aria-hidden="true">
          {strip.barsIn(left, left + size.width).map((index) => {
            const { element } = strip.bar(index);
            return (
              <div
                key={index}
                style={{ left: `${strip.edges[index]}px` }}
                ref={(holder) => void (holder && holder.firstChild !== element && holder.replaceChildren(element))}
              />
            );
          })}
        </div>
      )}
    </Scroller>
  );
}
