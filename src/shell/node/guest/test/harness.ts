/** The root of a process's tests, which takes their uncaught errors and ends the report. */
import { uptime } from '../clock';
import { process } from '../process';
import { isObject } from '../types';
import { failureOf, Tally } from './events';
import { isChildOfRun, openReporters, reportToParent } from './outlets';
import { running, Test, type Location } from './tree';

let root: Test | undefined;

function createRoot(): Test {
  const startTime = uptime();
  const outlet = isChildOfRun() ? reportToParent() : openReporters();
  const tally = new Tally(outlet.emit);
  const test = new Test(undefined, '<root>', false, undefined, {}, {}, (type, data) => {
    tally.emit(type, data);
    if (tally.hasFailure) fail();
  });
  const fail = () => Object.assign(process, { exitCode: 1 });
  const warnings: string[] = [];
  for (const event of ['uncaughtException', 'unhandledRejection']) {
    process.on(event, (error: unknown) => {
      const owner = running.getStore();
      if (owner && !owner.hasEnded) return owner.fail(failureOf(error, event));
      const who = owner ? `Test "${owner.name}"` : 'A resource';
      warnings.push(
        `Error: ${who} generated asynchronous activity after the test ended. This activity created the error "${error}", which triggered an ${event} event.`,
      );
      fail();
    });
  }
  process.once('beforeExit', () => {
    test.conclude().catch((error: Error) => (warnings.push(`Error: a hook failed: ${error.message}`), fail()));
    process.once('beforeExit', finish);
    // So that the loop turns, and comes to its end again, after the last hooks.
    require<typeof import('../timers')>('../timers').setImmediate(() => {});
  });
  function finish(): void {
    for (const message of warnings) outlet.emit('test:diagnostic', { nesting: 0, message });
    if (!isChildOfRun()) tally.conclude(Number((uptime() - startTime).toFixed(6)));
    outlet.end();
  }
  return test;
}

export function currentParent(): Test {
  return running.getStore() ?? (root ??= createRoot());
}

function locationOfCaller(callee: unknown): Location {
  const holder = { stack: '' };
  Error.captureStackTrace(holder, callee);
  const [, file, line, column] = /\n {4}at (?:.*\()?(.*):(\d+):(\d+)\)?/.exec(`${holder.stack}`) ?? [];
  if (file === undefined) return {};
  const path = file.startsWith('file:') ? require<typeof import('../url')>('../url').fileURLToPath(file) : file;
  return { file: path, line: Number(line), column: Number(column) };
}

/** The values are a name, options and a function, any of which may be left out. `callee` is what the program called. */
export function define(
  parent: Test,
  isSuite: boolean,
  values: unknown[],
  overrides: Members,
  callee: unknown,
): Promise<void> {
  const work = values.find((value) => typeof value === 'function') as Callback | undefined;
  const name = (typeof values[0] === 'string' && values[0]) || work?.name || '<anonymous>';
  return parent.add(name, isSuite, work, { ...values.find(isObject), ...overrides }, locationOfCaller(callee));
}
