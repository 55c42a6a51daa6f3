// Runs in a page that nothing drives: it walks the main paths by itself, and posts what it saw at each step.
import { render } from '../../tools/browser/rig';
import { openDaw } from './daw';

const { pluginUrl, synthUrl } = Object.fromEntries(new URL(location.href).searchParams);
const faults = [];
addEventListener('error', ({ message }) => faults.push(message));
addEventListener('unhandledrejection', ({ reason }) => faults.push(String(reason)));

let latencyReads = 0;
Object.defineProperty(AudioContext.prototype, 'outputLatency', { get: () => ++latencyReads && 0.01 });

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const all = (selector, root = document) =>
  [...root.querySelectorAll('*')].flatMap((element) => [
    ...(element.matches(selector) ? [element] : []),
    ...(element.shadowRoot ? all(selector, element.shadowRoot) : []),
  ]);
const shown = () => all('.app')[0].textContent;
async function until(look) {
  for (const deadline = Date.now() + 30_000; Date.now() < deadline; await sleep(50)) {
    const found = look();
    if (found) return found;
  }
  throw new Error(`waited in vain for ${look}, while the GUI said: ${shown()}`);
}
const button = (name) =>
  until(() => all('button').find((each) => (each.getAttribute('aria-label') ?? each.textContent) === name));
const click = async (name) => (await button(name)).click();

let daw = await openDaw(pluginUrl, '/riff');
const steps = {
  async metronome() {
    await daw.plugin.audioNode.setState({ version: 1, takeOptions: { bpm: 240 } });
    await click('Take');
    // The recording's time is shown frame by frame, and a browser that has just started is slow to paint its first.
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    await click('Record');
    await until(() => shown().includes('Recording 0:00'));
    const peak = await until(() => daw.peak());
    await click('Stop recording');
    await until(() => shown().includes('Nothing was recorded'));
    return peak;
  },
  tracking: () => render({ pluginUrl, audioUrl: '/riff', rate: 48_000, settings: {} }),
  async capture() {
    await button('Record');
    await click('Capture');
    await until(() => shown().includes('Armed') && !shown().includes('Nothing was recorded'));
    // A script can start the track before the audio thread has been told to record, as no hand can.
    await daw.plugin.audioNode.getCompensationDelay();
    daw.toggle();
    await click('Finish now');
    daw.toggle();
    await until(() => shown().includes('Audio in browser'));
    return daw.plugin.audioNode.getState();
  },
  async drag() {
    const dataTransfer = new DataTransfer();
    (await button('MIDI')).dispatchEvent(new DragEvent('dragstart', { dataTransfer, bubbles: true }));
    document.getElementById('timeline').dispatchEvent(new DragEvent('drop', { dataTransfer }));
    return until(() => daw.regions[0]);
  },
  async frets() {
    await click('Score');
    await until(() => all('.vf-tabnote text').length > 0);
    return all('.vf-tabnote text').map((text) => [text.textContent, getComputedStyle(text).fontFamily]);
  },
  async slowly() {
    await daw.plugin.audioNode.setState({ version: 2, takeOptions: { speed: 0.5, balance: 0 } });
    await until(() => daw.peak() < 1e-3);
    await click('Play');
    const peak = await until(() => daw.peak() > 0.02 && daw.peak());
    await click('Stop');
    return peak;
  },
  async guitarPro() {
    const { arrange, readGuitarPro, writeGuitarPro } = await import(new URL('library.js', pluginUrl).href);
    return readGuitarPro(await writeGuitarPro(arrange([{ onset: 0, offset: 1, pitch: 27, velocity: 90 }])));
  },
  async synth() {
    await daw.plugin.audioNode.setState({
      version: 2,
      settings: { synth: 1, dryLevel: -60 },
      synth: { url: synthUrl },
    });
    await click('Allow');
    await click('Synth');
    await click('WAM synth');
    await click('Up a twelfth');
    return daw.export();
  },
  async reopening() {
    await daw.save();
    daw.plugin.audioNode.destroy();
    await daw.context.close();
    document.querySelector('main').replaceChildren();
    daw = await openDaw(pluginUrl, '/riff');
    await click('Take');
    await until(() => shown().includes('Audio in browser'));
    await click('Export');
    await button('WAV');
    await click('Export');
    return daw.plugin.audioNode.getState();
  },
  async mix() {
    for (const name of ['Setup', 'Method', 'Mix: the audio is a whole song']) await click(name);
    await until(() => shown().includes('Transcribing'));
    await until(() => !shown().includes('Transcribing'));
    return daw.plugin.audioNode.getState();
  },
  async recent() {
    await daw.plugin.audioNode.setState({ version: 2, take: null });
    await click('Recent takes');
    await until(() => shown().includes('6 notes'));
    const count = all('tbody tr').length;
    all('tbody button')[0].click();
    await until(() => shown().includes('Audio in browser'));
    return { count, state: await daw.plugin.audioNode.getState() };
  },
  async video() {
    const { readAudio, transcribe } = await import(new URL('library.js', pluginUrl).href);
    return transcribe(await readAudio(await (await fetch('/late.mp4')).blob()));
  },
  latencyReads: () => latencyReads,
  faults: () => faults,
};
for (const [name, step] of Object.entries(steps)) {
  const outcome = await Promise.resolve()
    .then(step)
    .then(
      (seen) => ({ seen }),
      (error) => ({ error: String(error) }),
    );
  await fetch(`/${name}`, { method: 'POST', body: JSON.stringify(outcome) });
}
