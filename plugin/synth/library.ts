// The synths in a plugin library: one of WAM Studio's, with those that it includes, or the WAM community's list.
import type { SynthChoice } from '../../gui/ports';
import type { Milliseconds } from '../../music/units';
import { isWebUrl } from './allowed';

const PATIENCE: Milliseconds = 8000;
/** Libraries may include one another without end. */
const MOST_LIBRARIES = 16;

type Json = Readonly<Partial<Record<string, unknown>>>;

async function fetchJson(url: string): Promise<Json> {
  const response = await fetch(url, { signal: AbortSignal.timeout(PATIENCE) });
  if (!response.ok) throw new Error(`its server answered ${response.status}`);
  const json: unknown = await response.json().catch((cause: unknown) => {
    throw new Error('it is not JSON', { cause });
  });
  return Object(json) as Json;
}

function webUrl(path: string, base: string): string {
  const { href } = new URL(path, base);
  if (!isWebUrl(href)) throw new Error('it is not on the web');
  return href;
}

function listIn(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function choiceFor(url: string, { name, isInstrument, hasAudioOutput, category, keywords }: Json): SynthChoice[] {
  const isSynth =
    isInstrument === true ||
    [...listIn(category), ...listIn(keywords)].some((word) => /^(instrument|synth)/i.test(String(word)));
  return isSynth && hasAudioOutput !== false && typeof name === 'string' ? [{ name, url }] : [];
}

/** A plugin or an included library that cannot be reached is passed over. Only descriptors are fetched, and no code. */
export async function listSynths(libraryUrl: string, onFound: (choices: SynthChoice[]) => void): Promise<void> {
  const visited = new Set<string>();
  const visitPlugin = async (url: string): Promise<void> =>
    onFound(choiceFor(url, await fetchJson(new URL('descriptor.json', url).href)));
  const visit = async (url: string): Promise<void> => {
    if (visited.has(url) || visited.size >= MOST_LIBRARIES) return;
    visited.add(url);
    const library = await fetchJson(url);
    if (!Array.isArray(library) && !Array.isArray(library.plugins)) throw new Error('it is not a plugin library');
    const steps = [
      ...listIn(library).map(
        (entry) => (): void =>
          onFound(choiceFor(webUrl(`plugins/${String((entry as Json).path)}`, url), entry as Json)),
      ),
      ...listIn(library.plugins).map((path) => (): Promise<void> => visitPlugin(webUrl(String(path), url))),
      ...listIn(library.includes).map((entry) => (): Promise<void> => visit(webUrl(String((entry as Json).url), url))),
    ];
    await Promise.allSettled(steps.map((step) => Promise.resolve().then(step)));
  };
  await visit(libraryUrl);
}
