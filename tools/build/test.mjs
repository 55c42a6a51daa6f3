// Runs the tests in Node and in the browser side by side. Those in the browser play in real time, so those in Node
// get a low priority. Where Linux groups processes by session, the browser is sure of only half the machine even so.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants, setPriority } from 'node:os';
import process from 'node:process';

function start(project) {
  const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--project', project, ...process.argv.slice(2)];
  // With no terminal of their own, the two print whole lines and do not draw over each other.
  const child = spawn(process.execPath, vitest, { stdio: ['ignore', 'pipe', 'inherit'] });
  child.stdout.pipe(process.stdout);
  return child;
}

const [browser, node] = ['browser', 'node'].map(start);
setPriority(node.pid, constants.priority.PRIORITY_LOW);
const exits = await Promise.all([browser, node].map((child) => once(child, 'close')));
process.exitCode = exits.every(([code]) => code === 0) ? 0 : 1;
