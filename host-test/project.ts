// The host page's project: the plugin's state and the page's own controls. docs/state.md describes the format.
import type { WamNode } from '@webaudiomodules/api';
import { Field } from '../util/field';
import { messageOf, parseJson } from '../util/text';
import { byId, report } from './page';

const VERSION = 1;
const STORAGE_KEY = 'lowdown.host-project';
const FILE_NAME = 'Lowdown project.json';
const LARGEST_FILE = 50e6;
const VALUES = ['from', 'bpm', 'time'];
const SWITCHES = ['loop', 'track', 'hear-plugin', 'hear-synth'];
/** A WAM does not say when its state changes, so it is asked this often, in milliseconds. */
const SAVE_INTERVAL = 1000;
/** A browser reads a file some time after its download begins. */
const URL_LIFETIME = 60_000;

async function projectOf(node: WamNode): Promise<string> {
  const page = Object.fromEntries<string | boolean>([
    ...VALUES.map((id) => [id, byId(id).value] as const),
    ...SWITCHES.map((id) => [id, byId(id).checked] as const),
  ]);
  return JSON.stringify({ hostPageVersion: VERSION, page, plugin: (await node.getState()) as unknown });
}

/** Nothing is changed unless the project can be read. */
async function restore(node: WamNode, project: unknown): Promise<void> {
  const document = new Field(project);
  if (!document.names().includes('hostPageVersion'))
    throw new Error('it is not a project of this page. To take only its notes, drop it on the plugin');
  if (document.get('hostPageVersion').integer(1, 1_000_000) > VERSION) throw new Error('it is from a newer Lowdown');
  const page = document.get('page');
  const values = VALUES.map((id) => page.get(id).text());
  const switches = SWITCHES.map((id) => page.get(id).flag());
  VALUES.forEach((id, i) => (byId(id).value = values[i]));
  SWITCHES.forEach((id, i) => {
    byId(id).checked = switches[i];
    byId(id).dispatchEvent(new Event('change'));
  });
  await node.setState(document.get('plugin').value);
}

/** Brings back what this browser has kept, and keeps each change from then on. Rejects if it can do neither. */
export async function keepProject(node: WamNode): Promise<void> {
  const kept = localStorage.getItem(STORAGE_KEY);
  if (kept !== null) await restore(node, JSON.parse(kept));
  // Only a change is written, so a second tab that is left alone does not undo the work in the first.
  let written = await projectOf(node);
  const keep = async (): Promise<void> => {
    const project = await projectOf(node);
    if (project === written) return;
    written = project;
    localStorage.setItem(STORAGE_KEY, project);
  };
  const tryToKeep = (): void =>
    void keep().catch((error: unknown) => report(`Save your work, since it cannot be kept here: ${messageOf(error)}.`));
  setInterval(tryToKeep, SAVE_INTERVAL);
  addEventListener('pagehide', tryToKeep);
}

export async function saveProject(node: WamNode): Promise<void> {
  const href = URL.createObjectURL(new Blob([await projectOf(node)], { type: 'application/json' }));
  Object.assign(document.createElement('a'), { href, download: FILE_NAME }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_LIFETIME);
  report('The project has the settings, the notes and your edits. The take’s audio stays in this browser.');
}

export async function openProject(node: WamNode, file: File): Promise<void> {
  try {
    if (file.size > LARGEST_FILE) throw new Error('it is too large for a project');
    await restore(node, parseJson(new Uint8Array(await file.arrayBuffer())));
    report(`Opened ${file.name}. Earlier takes are under Open, in the Take view.`);
  } catch (error) {
    report(`Could not open ${file.name}: ${messageOf(error)}.`);
  }
}
