/** https://nodejs.org/api/child_process.html */
import { addRefusals } from './errors';
import { defineLazily } from './lazy';

const loadChild = () => require<typeof import('./child-process/child')>('./child-process/child');
const loadExec = () => require<typeof import('./child-process/exec')>('./child-process/exec');
const loadSync = () => require<typeof import('./child-process/sync')>('./child-process/sync');

/** Packages load this module far more often than they use it, so each function loads its file when it is called. */
function late<File>(load: () => File, name: keyof File & string): Callback {
  return Object.defineProperty((...values: unknown[]) => (load()[name] as Callback)(...values), 'name', {
    value: name,
  });
}

function promisifiable(name: 'exec' | 'execFile'): Callback {
  const value = (...values: unknown[]) => loadExec().promised(name, values);
  return Object.defineProperty(late(loadExec, name), Symbol.for('nodejs.util.promisify.custom'), { value });
}

export const childProcess = {
  exec: promisifiable('exec'),
  execFile: promisifiable('execFile'),
  execFileSync: late(loadSync, 'execFileSync'),
  execSync: late(loadSync, 'execSync'),
  fork: late(loadChild, 'fork'),
  spawn: late(loadChild, 'spawn'),
  spawnSync: late(loadSync, 'spawnSync'),
};

defineLazily(childProcess, { ChildProcess: () => loadChild().ChildProcess });
addRefusals(childProcess, 'child_process', '_forkChild');
