// `transcribe` and `convert`: one job here, or several on all cores.
import { existsSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { type MessagePort, Worker } from 'node:worker_threads';
import { sum } from '../util/statistics';
import { messageOf, stemOf } from '../util/text';
import { checkNotInput, writeAtomically } from './files';
import { type Job, type Outcome, runJob } from './job';
import { formatOf, optionsFrom } from './options';
import type { Terminal } from './terminal';
import { EXIT, type Flags, type Invocation, UsageError } from './usage';

type Report = { done: number } | Outcome | { failure: string };

/** In a folder, inputs of the same name are told apart by a number. */
function outputsFor({ inputs, flags: { output = '', format, state, preset } }: Invocation): string[] {
  const existing = statSync(output, { throwIfNoEntry: false });
  if (inputs.length === 1 && !/[/\\]$/.test(output) && !existing?.isDirectory() && format === undefined)
    return [output];
  if (existing?.isFile()) throw new UsageError(`${output}: it is a file, and the output must be a folder here`);
  const taken = new Set<string>();
  const usual = state === undefined ? (preset === undefined ? 'mid' : 'wav') : 'json';
  return inputs.map((input) => {
    let name = stemOf(input);
    for (let count = 2; taken.has(name.normalize().toLowerCase()); count++) name = `${stemOf(input)}-${count}`;
    taken.add(name.normalize().toLowerCase());
    return join(output, `${name}.${format?.replace(/^\./, '') ?? usual}`);
  });
}

function checkOutput(output: string, flags: Flags): void {
  const format = formatOf(output);
  const fault = (text: string): UsageError => new UsageError(`${output}: ${text}`);
  if ('state' in flags && format !== 'json') throw fault('with --state, the output must end in .json');
  if ('preset' in flags && format !== 'wav') throw fault('with --preset, the output must end in .wav');
  // A slip such as `-o *.wav` must not cost a recording.
  if (format === 'wav' && !('preset' in flags) && existsSync(output))
    throw fault('it may be a recording: to replace it with the synth, give --preset');
}

async function work(job: Job, report: (report: Report) => void): Promise<void> {
  try {
    report(await runJob(job, (done) => report({ done })));
  } catch (error) {
    report({ failure: messageOf(error) });
  }
}

/** Runs in a worker thread: does each job that arrives, and reports on it. */
export function serveJobs(port: MessagePort): void {
  port.on('message', (job: Job) => void work(job, (report) => port.postMessage(report)));
}

async function workOnThread(
  script: URL,
  queue: Iterator<Job, void>,
  report: (job: Job, report: Report) => void,
): Promise<void> {
  let worker: Worker | undefined;
  for (let next = queue.next(); !next.done; next = queue.next()) {
    const job = next.value;
    const thread = (worker ??= new Worker(script));
    await new Promise<void>((resolve) => {
      const receive = (message: Report): void => {
        report(job, message);
        if (!('done' in message)) resolve();
      };
      thread.on('message', receive).on('error', (error) => {
        worker = undefined;
        receive({ failure: `${job.input}: ${messageOf(error)}` });
      });
      thread.postMessage(job);
    });
    thread.removeAllListeners('message').removeAllListeners('error');
  }
  await worker?.terminate();
}

/** `script` is the command itself, which serves jobs when it is started as a thread. One bad file stops no other. */
export async function runBatch(invocation: Invocation, terminal: Terminal, script: URL): Promise<number> {
  const { command, inputs, flags } = invocation;
  const outputs = outputsFor(invocation);
  const isState = 'state' in flags;
  await checkNotInput(outputs, [...inputs, flags.instrument ?? '', flags.preset ?? '']);
  for (const output of outputs) checkOutput(output, flags);
  const options = await optionsFrom(flags);
  const jobs = inputs.map((input, i): Job => ({
    input,
    output: outputs[i],
    kind: command === 'convert' ? 'score' : 'audio',
    options,
    isState,
  }));

  let exitCode = EXIT.done;
  const progress = new Map<Job, number>();
  // Only this thread hears of a Ctrl-C, so it writes the files.
  let saved = Promise.resolve();
  const save = async (job: Job, { content, warnings, summary }: Outcome): Promise<void> => {
    try {
      await writeAtomically(job.output, content);
      for (const warning of warnings) terminal.complain(warning);
      terminal.say(summary);
    } catch (error) {
      report(job, { failure: messageOf(error) });
    }
  };
  const report = (job: Job, message: Report): void => {
    progress.set(job, 'done' in message ? message.done : 1);
    if ('done' in message) terminal.progress(sum([...progress.values()]) / jobs.length);
    else if ('summary' in message) {
      saved = saved.then(() => save(job, message));
    } else {
      terminal.complain(message.failure);
      exitCode = EXIT.failed;
    }
  };
  const queue = jobs.values();
  if (jobs.length === 1) await work(jobs[0], (message) => report(jobs[0], message));
  else await Promise.all(jobs.slice(0, availableParallelism()).map(() => workOnThread(script, queue, report)));
  await saved;
  return exitCode;
}
