/** For the build: runs the library's ways of loading a program, which no script can reach, so that the image has their code. */
import type { HostValue } from '../runtime';
import type { Guest } from './guest';
import { DefinedModules, ModuleLoader } from './modules';

/** The first round loses the bets that it made on shapes which did not exist yet. */
const ROUNDS = ['exerciseFirst', 'exerciseSecond'];

export function exerciseModules(guest: Guest): void {
  const modules = new DefinedModules();
  const loader = new ModuleLoader(guest, modules);
  for (const name of ROUNDS) {
    modules.define(name, 'export const exerciseKey = 1;');
    const entry = loader.compile({ name: `${name}Entry`, text: `import { exerciseKey } from '${name}';` });
    guest.callLibrary('runEntryModule', loader.linkEntry(entry));
    guest.runJobs();
    guest.callLibrary('hasUnsettledEntryModule');
  }
  guest.callLibrary('forgetModules');
}

/** The files of Node's interface are built later, so this one stands in for them. */
const NODE_FILE = `(function (exports, require, engine) {
  Object.defineProperty(exports, 'exerciseRun', { get: () => run, enumerable: true });
  const run = (path) => engine.ask('exercise', path);
})`;

export function exerciseNodeFiles(guest: Guest): void {
  guest.addServices({
    compileNodeFile: (call) => guest.sources.compile('script', { name: call.string(0), text: NODE_FILE }),
    askHost: (call) => call.string(0),
    outputMayHaveColours: () => false,
    writeOutput: () => undefined,
  });
  for (const name of ROUNDS) {
    guest.callLibrary('callNodeExport', name, 'exerciseRun', [name]);
    guest.runScript({ name, text: `console.log('${name}'); console.log(1); console.log('${name}', 1, 0.5, true);` });
  }
  guest.callLibrary('forgetNodeFiles');
}

const CALLING_FILE = `(function (exports, require, engine) {
  const values = [undefined, 'text', 1, true, new Uint8Array(1), [], { exerciseKey: 0 }, () => {}, new Error()];
  exports.exerciseRun = (path) => {
    require(path), require(path + 'Other');
    values.forEach((value, index) => {
      engine.ask('exercise');
      engine.ask('exercise', index, value);
      engine.ask('exercise', index, path, value, value, undefined);
      engine.brandOf(value);
    });
    engine.enqueueJob(() => engine.newExports());
    engine.runJobs();
    return [engine.takeUnhandledPromise(), engine.takeLateHandledPromise(), engine.asyncContext()].length;
  };
})`;

/** One of each sort of result, as src/shell/node/packing.ts lays them out. */
const RESULTS: readonly HostValue[] = [
  undefined,
  'text',
  1,
  0.5,
  true,
  Uint8Array.of(1),
  [true, 'text', 'more', 1],
  [false, 'exerciseKey', 1, 'exerciseTime', 0.5, 'exerciseList', [true], 'exerciseText', 'text'],
];

export function exerciseHostCalls(guest: Guest, tier: string): void {
  let count = 0;
  guest.addServices({
    compileNodeFile: (call) => guest.sources.compile('script', { name: call.string(0), text: CALLING_FILE }),
    askHost: () => RESULTS[count++ % RESULTS.length],
  });
  for (const name of ROUNDS.map((round) => round + tier)) {
    guest.callLibrary('callNodeExport', name, 'exerciseRun', [`./${name}`]);
    const error = guest.callLibrary('newErrorForHost', 'Error', name);
    guest.callLibrary('fillFromHost', error, ['exerciseKey', 1, 'exerciseText', name]);
  }
  guest.callLibrary('forgetNodeFiles');
}
