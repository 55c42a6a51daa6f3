// The panel of what is set once. It stands beside the notes, so that a change of bars or tuning is seen at once.
import type { JSX } from 'preact';
import { Segments } from '../controls/fields';
import { IconButton } from '../controls/icon-button';
import type { Ports } from '../ports';
import { ChartSetup } from './chart-setup';
import type { Editor } from './editor';
import { MethodSetup } from './method-setup';
import { NotationSetup } from './notation-setup';
import { RecordingSetup } from './recording-setup';
import type { SetupPage } from './workspace';

const PAGES = { Notation: NotationSetup, Chart: ChartSetup, Method: MethodSetup, Recording: RecordingSetup };

export function Setup({ ports, editor }: { ports: Ports; editor: Editor }): JSX.Element | null {
  const { setup } = editor.workspace;
  if (!setup.value) return null;
  const names = (Object.keys(PAGES) as SetupPage[]).filter(
    (name) => !['Notation', 'Chart'].includes(name) || ports.take.document.piece.value,
  );
  const name = names.includes(setup.value) ? setup.value : names[0];
  const Page = PAGES[name];
  return (
    <section class="setup" aria-label="Setup">
      <div class="toolbar">
        <Segments
          label="Setup page"
          help="How the take is written, found and recorded."
          choices={names}
          value={name}
          onChange={(page) => (setup.value = page)}
        />
        <span class="spacer" />
        <IconButton icon="close" label="Close the setup" onClick={() => (setup.value = undefined)} />
      </div>
      <div class="form">
        <Page ports={ports} editor={editor} />
      </div>
    </section>
  );
}
