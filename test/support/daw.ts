// Runs in a page: a small DAW with the habits of WAM Studio. It sends no transport, feeds zeros while it is stopped,
// takes Space only from the page's body, refuses a project over 100 kB, and exports by cloning a plugin's state.
import { create, fetchBuffer } from '../../tools/browser/rig';

const RATE = 48_000;
const PROJECT_LIMIT = 100_000;

export async function openDaw(pluginUrl, trackUrl) {
  const context = new AudioContext({ sampleRate: RATE, latencyHint: 'playback' });
  const buffer = await fetchBuffer(trackUrl, RATE);
  const plugin = await create(context, pluginUrl);
  const project = localStorage.getItem('project');
  if (project) await plugin.audioNode.setState(JSON.parse(project).tracks[0].plugin);

  const zeros = new ConstantSourceNode(context, { offset: 0 });
  const track = zeros.connect(new GainNode(context, { channelCount: 2, channelCountMode: 'explicit' }));
  const meter = track.connect(plugin.audioNode).connect(new AnalyserNode(context, { fftSize: 32_768 }));
  zeros.start();

  const main = document.querySelector('main');
  const [rack, timeline] = ['rack', 'timeline'].map((id) =>
    main.appendChild(Object.assign(document.createElement('div'), { id })),
  );
  rack.style.cssText = 'width:850px;height:400px;overflow:hidden';
  timeline.style.cssText = 'height:200px';
  rack.attachShadow({ mode: 'open' }).append(await plugin.createGui());

  let source;
  const daw = {
    plugin,
    context,
    regions: [],
    pluginDrags: 0,
    isPlaying: false,
    toggle() {
      source?.stop();
      daw.isPlaying = !daw.isPlaying;
      source = daw.isPlaying ? new AudioBufferSourceNode(context, { buffer }) : undefined;
      source?.connect(track);
      source?.start();
    },
    peak() {
      const samples = new Float32Array(meter.fftSize);
      meter.getFloatTimeDomainData(samples);
      return Math.max(...samples);
    },
    /** Returns whether it was saved. */
    async save() {
      const json = JSON.stringify({ tracks: [{ plugin: await plugin.audioNode.getState() }] });
      if (json.length <= PROJECT_LIMIT) localStorage.setItem('project', json);
      return json.length <= PROJECT_LIMIT;
    },
    async export() {
      const offline = new OfflineAudioContext(2, buffer.length, RATE);
      const clone = await create(offline, pluginUrl);
      await clone.audioNode.setState(await plugin.audioNode.getState());
      const player = new AudioBufferSourceNode(offline, { buffer });
      player.connect(clone.audioNode).connect(offline.destination);
      player.start();
      const rendered = await offline.startRendering();
      clone.audioNode.destroy();
      return [...rendered.getChannelData(0)];
    },
  };
  document.addEventListener('keydown', ({ key, target }) => key === ' ' && target === document.body && daw.toggle());
  rack.addEventListener('dragstart', () => daw.pluginDrags++);
  timeline.addEventListener('dragover', (event) => event.preventDefault());
  timeline.addEventListener('drop', async (event) => {
    event.preventDefault();
    daw.regions.push(await (await fetch(event.dataTransfer.getData('audioFileURL'))).text());
  });
  return daw;
}
