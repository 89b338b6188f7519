/** Runs a program's Worker: an engine of its own, in one of Node's threads. */
import type { MessagePort } from 'node:worker_threads';
import { OutOfMemoryError } from '../engine/errors';
import { afterwards } from '../shell/eventually';
import { ProgramExit, UncaughtError } from '../shell/exit';
import type { ThreadOrder } from '../shell/node/late/thread-calls';
import type { OutputDescriptor } from '../shell/node/protocol';
import type { Output } from '../shell/output';
import { Shell } from '../shell/shell';
import { endingOf } from './exit-codes';
import { parseNodeCommand } from './node-arguments';

/** The parent's guest writes it on, as in Node. */
function outputTo(parent: MessagePort, descriptor: OutputDescriptor): Output {
  return {
    write: (data) =>
      parent.postMessage(['output', descriptor, typeof data === 'string' ? data : Uint8Array.from(data)]),
    flush() {},
  };
}

function run({ setup, engine, parcel }: ThreadOrder, parent: MessagePort): ReturnType<Shell['finish']> {
  const { main, kind, argv, execArgv, environment } = setup;
  const { node } = parseNodeCommand(execArgv, environment);
  const shell = new Shell({
    engine,
    profile: 'shell',
    stdout: outputTo(parent, 1),
    stderr: outputTo(parent, 2),
    argv: [kind === 'file' ? main : '[worker eval]', ...argv],
    node: { ...node, worker: { environment, parcel } },
  });
  const text = kind === 'url' ? `import ${JSON.stringify(main)};` : main;
  const runCode = () => void shell.runSource({ name: '[worker eval]', text }, kind === 'url');
  return shell.run(() => {
    shell.node!.startAsNode(kind === 'file' ? main : { text, runCode });
    return shell.finish();
  });
}

/** The guest has told its parent of an exception. Any other failure becomes the `error` event here. */
function exitCodeAfter(error: unknown): number {
  if (error instanceof ProgramExit) return error.code;
  if (error instanceof UncaughtError) return error.exitCode;
  if (!(error instanceof OutOfMemoryError)) throw new Error(endingOf(error).report.trimEnd());
  const message = 'Worker terminated due to reaching memory limit: JS heap out of memory';
  throw Object.assign(new Error(message), { code: 'ERR_WORKER_OUT_OF_MEMORY' });
}

export function runWorkerThread(): void {
  const { workerData, parentPort } = require('node:worker_threads') as typeof import('node:worker_threads');
  afterwards(
    () => run(workerData as ThreadOrder, parentPort!),
    (code) => process.exit(code),
    (error) => process.exit(exitCodeAfter(error)),
  );
}
