/** `fs.cp` with a filter. The host calls none of the program's functions, so the walk is done here. */
import { codedError, requireFunction } from '../errors';
import { later, runNow, toHostFile } from './operations';
import { join, resolve } from '../path';

interface Found {
  mode: number;
  isDirectory(): boolean;
}

/** Yields what the filter answers for each file, and takes back what the answer came to. */
function* walk(source: string, destination: string, options: Members): Generator<unknown, void, unknown> {
  if (!(yield (options.filter as Callback)(source, destination))) return;
  const look = (path: string, throwIfNoEntry: boolean) =>
    runNow(options.dereference ? 'stat' : 'lstat', [path, { throwIfNoEntry }]) as Found | undefined;
  const original = look(source, true)!;
  const existing = look(destination, false);
  const isIntoItself = `${resolve(destination)}/`.startsWith(`${resolve(source)}/`);
  const isWalked = original.isDirectory() && options.recursive && existing?.isDirectory() !== false && !isIntoItself;
  // The host copies a file, or says why a directory cannot be copied.
  if (!isWalked) return void runNow('cp', [source, destination, options]);
  runNow('mkdir', [destination, { recursive: true }]);
  for (const name of runNow('readdir', [source]) as string[]) {
    yield* walk(join(source, name), join(destination, name), options);
  }
  if (existing === undefined) runNow('chmod', [destination, original.mode]);
}

function startWalk(source: unknown, destination: unknown, options: Members): Generator<unknown, void, unknown> {
  requireFunction('options.filter', options.filter);
  const [from, to] = [source, destination].map(toHostFile);
  engine.ask('checkFileArguments', 'link', from, to);
  return walk(String(from), String(to), options);
}

export function copyFilteredNow(source: unknown, destination: unknown, options: Members): void {
  const steps = startWalk(source, destination, options);
  for (let step = steps.next(); !step.done; step = steps.next(step.value)) {
    if (engine.brandOf(step.value) !== 'Promise') continue;
    const message = 'Expected boolean to be returned from the "filter" function but got an instance of Promise.';
    throw codedError(TypeError, 'ERR_INVALID_RETURN_VALUE', message);
  }
}

export function copyFilteredLater(source: unknown, destination: unknown, options: Members): Promise<void> {
  const steps = startWalk(source, destination, options);
  return new Promise((started) => later(() => undefined, started)).then(async () => {
    let step = steps.next();
    while (!step.done) step = steps.next(await step.value);
  });
}
