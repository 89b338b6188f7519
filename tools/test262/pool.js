'use strict';
// Hands tests to worker processes, and replaces a worker that crashes or hangs.
const { fork } = require('node:child_process');

/** Both modes may use the whole time-out before the engine itself stops them. */
const patienceMs = ({ engine }) => 2 * engine.timeoutMs + 10000;

function startWorker(settings) {
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  // The compiler's garbage dies young, and a larger nursery lets more of it do so.
  const execArgv = ['--max-semi-space-size=32', '--min-semi-space-size=16'];
  return fork(require.resolve('./worker'), [JSON.stringify(settings)], { env, execArgv });
}

function ask(worker, name, settings) {
  return new Promise((resolve) => {
    const timer = setTimeout(() => worker.kill('SIGKILL'), patienceMs(settings));
    const finish = (result) => {
      clearTimeout(timer);
      worker.off('message', finish).off('exit', onExit);
      resolve(result);
    };
    const onExit = (code, signal) => finish({ reason: worker.killed ? 'HANG' : `CRASH (${signal ?? `exit ${code}`})` });
    worker.on('message', finish).on('exit', onExit);
    worker.send(name, () => {});
  });
}

async function runInWorkers(names, jobs, settings, onResult) {
  const queue = names.values();
  const drain = async () => {
    let worker;
    for (const name of queue) {
      if (!worker?.connected) worker = startWorker(settings);
      onResult(name, await ask(worker, name, settings));
    }
    if (worker?.connected) worker.disconnect();
  };
  await Promise.all(Array.from({ length: jobs }, drain));
}

module.exports = { runInWorkers };
