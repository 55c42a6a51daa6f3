// Runs the tests in Node and in the browser side by side. Those in the browser play in real time, so those in Node
// get a low priority. Where Linux groups processes by session, the browser is sure of only half the machine even so.
// With --all, the trainer's tests and those in other engines follow the ones in Node.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants, setPriority } from 'node:os';
import process from 'node:process';

const isAll = process.argv.includes('--all');
const filters = process.argv.slice(2).filter((word) => word !== '--all');

/** Resolves with whether the project's tests passed. */
async function run(project, isUrgent) {
  const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--project', project, ...filters];
  // With no terminal of their own, the two print whole lines and do not draw over each other.
  const child = spawn(process.execPath, vitest, { stdio: ['ignore', 'pipe', 'inherit'] });
  child.stdout.pipe(process.stdout);
  if (!isUrgent) setPriority(child.pid, constants.priority.PRIORITY_LOW);
  const [code] = await once(child, 'close');
  return code === 0;
}

const browser = run('browser', true);
const passed = [await run('node*', false)];
if (isAll) passed.push(await run('trainer', false), await run('engines', true));
process.exitCode = [...passed, await browser].every(Boolean) ? 0 : 1;
