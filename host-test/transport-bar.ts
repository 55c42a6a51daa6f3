// The host page's transport controls, and a track that holds the demo line.
import type { WamNode, WamTransportData } from '@webaudiomodules/api';
import type { Seconds } from '../music/units';
import { clamp } from '../util/math';
import { DEMO_BARS, DEMO_BPM, demoBuffer } from './demo-line';
import { byId } from './page';
import { type Song, Transport } from './transport';

/** Time for a source's start to reach the audio thread. */
const LEAD: Seconds = 0.05;

function numberIn(id: string, usual: number): number {
  const { value, min, max } = byId(id);
  return clamp(Number(value) || usual, Number(min), Number(max));
}

function readSong(): Song {
  const [beats, unit] = byId('time').value.split('/').map(Number);
  return { bpm: numberIn('bpm', DEMO_BPM), beats, unit, isLooped: byId('loop').checked };
}

/** The page sends no transport until it is first started, so that it can also stand for a host that has none. Returns what stops it. */
export function connectTransportBar(context: AudioContext, lowdown: WamNode, onPlay: () => void): () => void {
  let line: { bpm: number; buffer: AudioBuffer } | undefined;
  let source: AudioBufferSourceNode | undefined;
  const lineAt = (bpm: number): AudioBuffer => {
    if (line?.bpm !== bpm) line = { bpm, buffer: demoBuffer(bpm) };
    return line.buffer;
  };
  const playTrack = ({ playing, tempo, currentBar, currentBarStarted }: WamTransportData): void => {
    source?.stop(currentBarStarted);
    source = undefined;
    if (!playing || !byId('track').checked) return;
    const buffer = lineAt(tempo);
    source = new AudioBufferSourceNode(context, { buffer, loop: true });
    source.connect(lowdown);
    // A source that is started late would stay behind the transport for the whole bar.
    const start = Math.max(currentBarStarted, context.currentTime + LEAD);
    source.start(
      start,
      (((currentBar % DEMO_BARS) * buffer.duration) / DEMO_BARS + start - currentBarStarted) % buffer.duration,
    );
  };
  const transport = new Transport(context, readSong, (event) => {
    lowdown.scheduleEvents(event);
    playTrack(event.data);
    byId('position').textContent = event.data.playing ? `Bar ${event.data.currentBar + 1}` : '';
  });
  const play = (): void => {
    // Rendering the line can take longer than the transport looks ahead.
    if (byId('track').checked) lineAt(readSong().bpm);
    transport.play(Math.round(numberIn('from', 1)) - 1);
  };
  const toggle = (): void => {
    void context.resume();
    if (transport.isPlaying) transport.stop();
    else {
      onPlay();
      play();
    }
    byId('transport').textContent = transport.isPlaying ? 'Stop transport' : 'Start transport';
  };

  byId('transport').onclick = toggle;
  byId('transport').disabled = false;
  byId('from').onchange = (): void => void (transport.isPlaying && play());
  document.addEventListener('keydown', (event) => {
    if (event.key !== ' ' || event.target !== document.body) return;
    event.preventDefault();
    if (!event.repeat) toggle();
  });
  return () => void (transport.isPlaying && toggle());
}
