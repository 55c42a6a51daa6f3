import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Segments } from '../controls/fields';
import type { Ports } from '../ports';
import { LatencyCard } from './latency-card';
import { MyBassPanel } from './my-bass-panel';
import { NoteCard } from './note-card';
import { BassPanel, MidiPanel, type PanelProps, TrackerPanel } from './panels';
import { RecentNotes } from './recent-notes';

const PANELS = {
  Bass: BassPanel,
  MIDI: MidiPanel,
  Tracker: TrackerPanel,
  'Learn my bass': MyBassPanel,
};
type PanelName = keyof typeof PANELS;

/** Learning helps few players, so it has a tab only while it is in use. The tracker's page leads to it. */
const LEARNING: PanelName = 'Learn my bass';

export function LiveView({ ports, isVisible }: { ports: Ports; isVisible: boolean }): JSX.Element {
  const [name, setName] = useState<PanelName>(ports.bass.state.peek().activity === 'idle' ? 'Bass' : LEARNING);
  const isInUse = useComputed(() => {
    const { bass, activity } = ports.bass.state.value;
    return bass !== undefined || activity !== 'idle';
  });
  const hasLearningTab = isInUse.value || name === LEARNING;
  const Panel: (props: PanelProps) => JSX.Element = PANELS[name];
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
          choices={(Object.keys(PANELS) as PanelName[]).filter((each) => each !== LEARNING || hasLearningTab)}
          value={name}
          onChange={setName}
        />
        <div class="panel">
          <Panel ports={ports} isVisible={isVisible} onLearn={hasLearningTab ? undefined : () => setName(LEARNING)} />
        </div>
      </div>
    </>
  );
}
