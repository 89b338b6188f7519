'use strict';
// The thread that runs programs under Node. They change built-in prototypes, after which V8 slows down every array of
// the same isolate, so they must not share one with the engine's compiler.
const vm = require('node:vm');
const { workerData } = require('node:worker_threads');

const TIMEOUT_MS = 400;

function run(source) {
  // A contextified global goes through interceptors, which are slow and stray from the specification.
  const context = vm.createContext(vm.constants.DONT_CONTEXTIFY);
  let output = '';
  context.print = (text) => void (output += `${text}\n`);
  try {
    vm.runInContext(source, context, { timeout: TIMEOUT_MS });
    return output;
  } catch {
    return undefined;
  }
}

const { port, isAnswered } = workerData;
port.on('message', (source) => {
  port.postMessage(run(source));
  Atomics.store(isAnswered, 0, 1);
  Atomics.notify(isAnswered, 0);
});
