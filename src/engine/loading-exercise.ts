/** For the build: runs the library's ways of loading a program, which no script can reach, so that the image has their code. */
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
    compileNodeFile: (call) => guest.runScript({ name: call.string(0), text: NODE_FILE }),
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
