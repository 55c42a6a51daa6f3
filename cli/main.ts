// The command `lowdown`.
import { parentPort } from 'node:worker_threads';
import { engines, version } from '../package.json';
import { messageOf } from '../util/text';
import { runBatch, serveJobs } from './batch';
import { runCompare } from './compare';
import { runLearn } from './learn';
import { runServe } from './serve';
import { Terminal } from './terminal';
import { EXIT, parseCommandLine, UsageError } from './usage';

/** The built command runs on a slightly older Node than the tools that build it. */
function checkNode(): void {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 10))
    throw new Error(`Node ${process.versions.node} is too old: install Node ${engines.node}`);
}

async function main(): Promise<number> {
  let terminal = new Terminal();
  try {
    checkNode();
    const invocation = parseCommandLine(process.argv.slice(2), version);
    if (typeof invocation === 'string') {
      console.log(invocation);
      return EXIT.done;
    }
    const script = new URL(import.meta.url);
    terminal = new Terminal('quiet' in invocation.flags);
    if (invocation.command === 'compare') await runCompare(invocation, terminal);
    else if (invocation.command === 'learn') await runLearn(invocation, terminal);
    else if (invocation.command === 'serve') await runServe(invocation, terminal, script);
    else return await runBatch(invocation, terminal, script);
    return EXIT.done;
  } catch (error) {
    terminal.complain(error instanceof UsageError ? `${error.message} (see lowdown --help)` : messageOf(error));
    return error instanceof UsageError ? EXIT.misused : EXIT.failed;
  }
}

// A pipe that its reader closes early, as `head` does, is not an error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});
if (parentPort) serveJobs(parentPort);
else process.exitCode = await main();
