// The built-in synth and the slot for another maker's, with the output that they share.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Segments } from '../controls/fields';
import type { Ports } from '../ports';
import { BuiltInPage } from './built-in-page';
import { OutputMeter } from './output-meter';
import { PresetBar } from './preset-bar';
import { WamSynthPage } from './wam-synth-page';

const PAGES = ['Built-in', 'WAM synth'] as const;

export function SynthView({ ports, isVisible }: { ports: Ports; isVisible: boolean }): JSX.Element {
  const { status, name, url, candidate } = ports.synth.state.value;
  const [page, setPage] = useState<(typeof PAGES)[number]>(url || candidate ? 'WAM synth' : 'Built-in');
  return (
    <div class="synth-view">
      <div class="synth-bar inline">
        <Segments
          label="Which synth"
          help="Lowdown’s own synth, or another maker’s in its place."
          choices={PAGES}
          value={page}
          onChange={setPage}
        />
        {page === 'Built-in' && <PresetBar presets={ports.presets} />}
        <span class="spacer problem">{page === 'Built-in' && status === 'ready' && `${name} plays in its place.`}</span>
        <OutputMeter live={ports.live} isVisible={isVisible} />
      </div>
      {page === 'Built-in' ? <BuiltInPage live={ports.live} /> : <WamSynthPage ports={ports} />}
    </div>
  );
}
