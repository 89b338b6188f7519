/** Runs files of tests, each in a process of its own: https://nodejs.org/api/test.html#runoptions */
import { spawn } from '../child-process/child';
import { uptime } from '../clock';
import { coreExports } from '../core';
import { refuseOptions } from '../errors';
import { flagValue, launch } from '../launch';
import { join, resolve } from '../path';
import { process } from '../process';
import { Readable } from '../stream';
import { failureOf, Tally, type Emit, type TestEvent } from './events';
import { CHILD_MARK, EVENT_MARK, openReporters, readEvent, type Outlet } from './outlets';

interface Files {
  existsSync(path: string): boolean;
  statSync(path: string): { isDirectory(): boolean };
  readdirSync(path: string): string[];
}

const SCRIPT = /\.[cm]?js$/;
const TEST_NAME = /^(test(-.+)?|.+[._-]test)\.[cm]?js$/;
/** Options of this process that its children must not get. The value is the next word, if it has no `=`. */
const OWN_FLAG = /^--test($|-(reporter|reporter-destination|concurrency|timeout)\b)/;

/** A file that is named counts, as do all the scripts below a folder called `test`, and elsewhere those named as tests. */
function findTests(path: string, takesAll: boolean): string[] {
  const fs = coreExports<Files>('fs');
  if (!fs.statSync(path).isDirectory()) return [path];
  const isInTests = takesAll || path.endsWith('/test');
  return fs.readdirSync(path).flatMap((name) => {
    const inner = join(path, name);
    if (name === 'node_modules' || !fs.existsSync(inner)) return [];
    if (fs.statSync(inner).isDirectory()) return findTests(inner, isInTests);
    return (isInTests ? SCRIPT : TEST_NAME).test(name) ? [inner] : [];
  });
}

function childFlags({ only, testNamePatterns = [] }: Members): string[] {
  const { execArgv } = process;
  const isValue = (index: number) => OWN_FLAG.test(execArgv[index - 1]) && !/^--test$|=/.test(execArgv[index - 1]);
  const patterns = [testNamePatterns].flat().map((pattern) => `--test-name-pattern=${pattern}`);
  return [
    ...execArgv.filter((word, index) => !OWN_FLAG.test(word) && !isValue(index)),
    ...patterns,
    ...(only ? ['--test-only'] : []),
  ];
}

function eventsOfOutput(text: string, type: TestEvent['type'], file: string): TestEvent[] {
  return (text.match(/[^\n]+/g) ?? []).flatMap((line) => {
    const [message, json] = line.split(EVENT_MARK);
    const printed = message === '' ? [] : [{ type, data: { file, message: `${message}\n` } } as TestEvent];
    return json === undefined ? printed : [...printed, readEvent(json)];
  });
}

/** A file that reports no test, or fails in some other way, counts as a test itself. */
async function runFile(file: string, options: Members): Promise<TestEvent[]> {
  const start = uptime();
  const env = { ...(process as unknown as { env: object }).env, ...CHILD_MARK };
  const { timeout, signal } = options;
  const child = spawn(launch.nodeCommand, [...childFlags(options), file], {
    env,
    signal,
    timeout: timeout === Infinity ? undefined : timeout,
  });
  const texts = ['', ''];
  [child.stdout!, child.stderr!].forEach((stream, index) =>
    stream.setEncoding('utf8').on('data', (text: string) => (texts[index] += text)),
  );
  await new Promise((resolve) => child.on('close', resolve).on('error', () => {}));
  const events = [...eventsOfOutput(texts[1], 'test:stderr', file), ...eventsOfOutput(texts[0], 'test:stdout', file)];
  const has = (type: string) => events.some((event) => event.type === type && event.data.todo === undefined);
  const { exitCode, signalCode } = child;
  if (exitCode === 0 ? has('test:start') : has('test:fail')) return events;
  const error = child.killed
    ? failureOf(`test timed out after ${timeout}ms`, 'testTimeoutFailure')
    : Object.assign(failureOf('test failed', 'testCodeFailure'), { exitCode, signal: signalCode });
  const details = { duration_ms: Number((uptime() - start).toFixed(6)), ...(exitCode !== 0 && { error }) };
  const data = { name: file, nesting: 0, file, line: 1, column: 1, details };
  return [
    ...events,
    { type: 'test:start', data },
    { type: exitCode === 0 ? 'test:pass' : 'test:fail', data },
  ] as TestEvent[];
}

/** Tells whether all passed. The files are reported in their order, whichever ends first. */
async function runFiles(files: readonly string[], options: Members, outlet: Outlet): Promise<boolean> {
  const start = uptime();
  const most = Math.max((engine.ask('querySystem', 'availableParallelism') as number) - 1, 1);
  const concurrency = options.concurrency === true ? most : Number(options.concurrency) || 1;
  const tally = new Tally(outlet.emit);
  const runs: Promise<TestEvent[]>[] = [];
  for (const [index, file] of files.entries()) {
    runs.push(Promise.resolve(runs[index - concurrency]).then(() => runFile(resolve(file), options)));
  }
  for (const events of runs) for (const { type, data } of await events) tally.emit(type, data);
  tally.conclude(Number((uptime() - start).toFixed(6)));
  outlet.end();
  return !tally.hasFailure;
}

export function run(options: Members = {}): Readable {
  refuseOptions('test.run', options, ['watch', 'shard', 'inspectPort', 'forceExit']);
  const stream = new Readable({ objectMode: true, read() {} });
  const emit: Emit = (type, data) => {
    stream.emit(type, data);
    stream.push({ type, data });
  };
  const files = (options.files as string[] | undefined) ?? findTests(resolve(), false).sort();
  (options.setup as Callback | undefined)?.(stream);
  runFiles(files, options, { emit, end: () => stream.push(null) });
  return stream;
}

export function runFromCommandLine(): void {
  const paths = process.argv.slice(1).map((path) => resolve(path));
  const missing = paths.find((path) => !coreExports<Files>('fs').existsSync(path));
  if (missing !== undefined) {
    engine.ask('write', 2, `Could not find '${missing}'\n`);
    process.exit(1);
  }
  const files = (paths.length > 0 ? paths : [resolve()]).flatMap((path) => findTests(path, false)).sort();
  const [concurrency = true, timeout = Infinity] = ['test-concurrency', 'test-timeout'].map(flagValue);
  runFiles(files, { concurrency, timeout: Number(timeout) }, openReporters()).then((havePassed) => {
    if (!havePassed) Object.assign(process, { exitCode: 1 });
  });
}
