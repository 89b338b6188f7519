/** Starts a program that has Node's options, or that is a worker's. */
import { Module, requireFirst, runAsMain, scriptModule } from './commonjs';
import { coreExports } from './core';
import { lifecycle, ticks } from './event-loop';
import { flagValue, launch } from './launch';

const PROCESS_SWITCHES = {
  'no-deprecation': 'noDeprecation',
  'throw-deprecation': 'throwDeprecation',
  'trace-deprecation': 'traceDeprecation',
  'trace-warnings': 'traceProcessWarnings',
  'no-warnings': 'noProcessWarnings',
};
const REJECTION_MODES = ['throw', 'strict', 'warn', 'warn-with-error-code', 'none'];
/** As in Node. */
const BAD_OPTION_EXIT_CODE = 9;

const loadProcess = () => require<typeof import('./process')>('./process').process;

function refuse(complaint: string): never {
  engine.ask('write', 2, `lazuli: ${complaint}\n`);
  return engine.ask('exit', BAD_OPTION_EXIT_CODE);
}

/** The process's own variables come first, and then those of the last file. */
function readEnvironmentFiles(): void {
  const { 'env-file': needed = [], 'env-file-if-exists': optional = [] } = launch.flags;
  for (const path of [...needed, ...optional].reverse()) {
    if (coreExports<{ existsSync: Callback }>('fs').existsSync(path)) loadProcess().loadEnvFile(path);
    else if (needed.includes(path)) refuse(`${path}: not found`);
    else engine.ask('write', 2, `${path} not found. Continuing without it.\n`);
  }
}

function applyFlags(): void {
  readEnvironmentFiles();
  for (const [flag, name] of Object.entries(PROCESS_SWITCHES)) {
    if (flag in launch.flags) Object.assign(loadProcess(), { [name]: true });
  }
  const [title, limit, mode] = ['title', 'stack-trace-limit', 'unhandled-rejections'].map(flagValue);
  if (title !== undefined) loadProcess().title = title;
  if (limit !== undefined) Object.assign(Error, { stackTraceLimit: Number(limit) });
  if (mode !== undefined && !REJECTION_MODES.includes(mode)) refuse('invalid value for --unhandled-rejections');
  lifecycle.rejectionMode = mode ?? lifecycle.rejectionMode;
  if ('expose-gc' in launch.flags) Object.assign(globalThis, { gc: () => engine.collectGarbage() });
}

function runMain(path: string | undefined): void {
  if ('test' in launch.flags) return require<typeof import('./test/run')>('./test/run').runFromCommandLine();
  if (path === undefined) return engine.ask('runGivenCode');
  if ('check' in launch.flags) return engine.ask('checkSyntax', Module._resolveFilename(path, scriptModule()));
  (Module.runMain ?? runAsMain)(path);
}

/** Without a path, the program is the code that the host has. */
export function start(path: string | undefined): void {
  if (launch.threadId !== 0) require<typeof import('./worker-threads')>('./worker-threads');
  applyFlags();
  const { require: required = [], import: imported = [] } = launch.flags;
  if (required.length > 0) requireFirst(required);
  if (imported.length === 0) return runMain(path);
  const { importInOrder } = require<typeof import('./module')>('./module');
  // In a tick, so that what the program throws is no rejection.
  importInOrder(imported).then(() => ticks.push(() => runMain(path)));
}
