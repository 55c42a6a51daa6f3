// An hour of the demo line through the live engine at 44.1 kHz: whether memory grows, or the notes drift in time.
import { renderDemoLine } from '../../host-test/demo-line';
import { NOTE_ON } from '../../music/midi';
import { Engine } from '../../processor/live/engine';
import { rounded } from '../../util/math';

const RATE = 44_100;
const BLOCK = 128;
const REPORTS = 6;
const REPORT_EVERY = 600 * RATE;

const line = renderDemoLine(RATE);
const inputs = [[new Float32Array(BLOCK)]];
const output = [new Float32Array(BLOCK)];
let frame = 0;
let tally = { notes: 0, loops: 0, delay: 0 };

function sendMidi(status: number): void {
  const sinceLoop = ((frame + BLOCK) % line.length) / RATE;
  if (status === NOTE_ON) tally.notes++;
  if (status === NOTE_ON && sinceLoop < 0.1)
    tally = { ...tally, loops: tally.loops + 1, delay: tally.delay + sinceLoop };
}

const engine = new Engine(
  RATE,
  { sendMidi, blockTime: 0, hasWamSynth: false, playWamSynth: (): void => undefined },
  { postMessage: (): void => undefined },
);
Object.assign(engine.settings, { synth: 1, bend: 1, levelTarget: 1 });
engine.handle({ kind: 'watch', isWatched: true });
const rows: Record<string, object> = {};
for (let report = 1; report <= REPORTS; report++) {
  for (; frame < report * REPORT_EVERY; frame += BLOCK) {
    for (let i = 0; i < BLOCK; i++) inputs[0][0][i] = line[(frame + i) % line.length];
    output[0].fill(0);
    engine.process(inputs, output, 0, BLOCK);
  }
  gc?.();
  rows[`to ${10 * report} min`] = {
    notes: tally.notes,
    'first note of the loop, ms': rounded((1000 * tally.delay) / tally.loops, 2),
    'heap, KB': Math.round(process.memoryUsage().heapUsed / 1024),
  };
  tally = { notes: 0, loops: 0, delay: 0 };
}
console.table(rows);
