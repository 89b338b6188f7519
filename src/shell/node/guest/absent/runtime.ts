/** The modules that reach into V8, or into a Node that Lazuli is not. They load, with their names, and throw when used. */
import { coreExports } from '../core';
import { addRefusals } from '../errors';
import { EventEmitter } from '../events';
import { defineLazily } from '../lazy';

/** No process here is ever a cluster's worker. */
export const cluster = Object.assign(new EventEmitter(), {
  isWorker: false,
  isMaster: true,
  isPrimary: true,
  workers: {},
  settings: {},
  SCHED_NONE: 1,
  SCHED_RR: 2,
  schedulingPolicy: 2,
});
addRefusals(cluster, 'cluster', 'Worker setupPrimary setupMaster fork disconnect');

/** No inspector is ever open, which is what `url` is asked to tell. */
export const inspector = addRefusals(
  {
    url: () => undefined,
    console: addRefusals({}, 'inspector.console', 'debug error info log warn'),
    Network: addRefusals({}, 'inspector.Network', 'requestWillBeSent responseReceived loadingFinished loadingFailed'),
  },
  'inspector',
  'open close waitForDebugger Session',
);

export const repl = addRefusals(
  { REPL_MODE_SLOPPY: Symbol('repl-sloppy'), REPL_MODE_STRICT: Symbol('repl-strict') },
  'repl',
  'start writer REPLServer Recoverable isValidSyntax',
);
defineLazily(repl, {
  builtinModules: () =>
    coreExports<Record<string, string[]>>('module').builtinModules.filter((name) => name[0] !== '_'),
});

export const sea = addRefusals({ isSea: () => false }, 'sea', 'getAsset getRawAsset getAssetAsBlob');
export const traceEvents = addRefusals({ getEnabledCategories: () => undefined }, 'trace_events', 'createTracing');
export const wasi = addRefusals({}, 'wasi', 'WASI');
