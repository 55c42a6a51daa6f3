import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Segments } from '../controls/fields';
import type { Ports } from '../ports';
import { LatencyCard } from './latency-card';
import { MyBassPanel } from './my-bass-panel';
import { NoteCard } from './note-card';
import { BassPanel, MidiPanel, TrackerPanel } from './panels';
import { RecentNotes } from './recent-notes';

const PANELS = {
  Bass: BassPanel,
  'Learn my bass': MyBassPanel,
  MIDI: MidiPanel,
  Tracker: TrackerPanel,
};
type PanelName = keyof typeof PANELS;

export function LiveView({ ports, isVisible }: { ports: Ports; isVisible: boolean }): JSX.Element {
  const [name, setName] = useState<PanelName>(ports.bass.state.peek().activity === 'idle' ? 'Bass' : 'Learn my bass');
  const Panel = PANELS[name];
  return (
    <>
      <div class="stage">
        <NoteCard live={ports.live} isVisible={isVisible} />
        <RecentNotes live={ports.live} isVisible={isVisible} />
        <LatencyCard live={ports.live} isVisible={isVisible} />
      </div>
      <div class="rack">
        <Segments
          label="Settings"
          help="Choose a page of settings."
          choices={Object.keys(PANELS) as PanelName[]}
          value={name}
          onChange={setName}
        />
        <div class="panel">
          <Panel ports={ports} isVisible={isVisible} />
        </div>
      </div>
    </>
  );
}
