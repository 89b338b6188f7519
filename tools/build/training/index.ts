/**
 * The work that the compiler is trained on. It decides only how fast the compiler is. No program whose figures the project
 * reports may be here: nothing of bench/, of the public suites, or of a package that a folder of bench/ names.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PRESETS, type Observer } from '../../../src/compiler/protocol';
import type { EngineOptions } from '../../../src/engine/api';
import type { CompilerMaker } from '../../../src/engine/compiler-link';
import { GuestError, Termination } from '../../../src/engine/errors';
import { statisticsOf } from '../../../src/engine/statistics';
import { attempt } from '../../../src/shell/module-runner';
import { USUAL_SETTINGS } from '../../../src/shell/node/settings';
import { TextOutput } from '../../../src/shell/output';
import { Shell } from '../../../src/shell/shell';
import { readSource } from '../../../src/shell/sources';

/** A job that takes longer has shown the compiler all that it is going to. */
const JOB_TIMEOUT_MS = 20_000;
/** Files that programs import, and programs that act on the world or wait for it. */
const NOT_RUN = /(^|\/)(fixtures|node_modules|node|packages)\//;
/** Programs that run for long and give the compiler little to do. */
const NOT_WORTH_RUNNING = /bigint|collation|warm-patterns|many-patterns|huge-frames|json.stringify/;

/** Few programs run for long enough to reach the second pass, so some are hurried there. */
const OPTIMISED = /\/versioning\//;
const EAGER: EngineOptions = { hotAfter: 100, optimiseAfter: 300 };
/** Low enough for some of Node's modules to leave their precompiled code. */
const AS_TOOL: EngineOptions = { tune: { 'cold-runs': 500 } };

interface Job {
  /** They run in one guest, each whatever becomes of those before. */
  readonly files: readonly string[];
  readonly engine?: EngineOptions;
  readonly observer?: Observer;
  /** Under Node's rules, and so from the image that has Node's modules compiled. */
  readonly isTool?: boolean;
}

function filesIn(folder: string, pattern: RegExp): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names
    .filter((name) => pattern.test(name) && !NOT_RUN.test(name) && !NOT_WORTH_RUNNING.test(name))
    .sort()
    .map((name) => join(folder, name));
}

/** The defaults come first, so that what they need is what each guess tests for first. */
function listJobs(root: string): Job[] {
  const packages = filesIn(join(root, 'tools/build/training'), /\.[cm]js$/);
  const tests = filesIn(join(root, 'tests/programs'), /\.[cm]?js$/);
  const examples = filesIn(join(root, 'examples'), /\.js$/);
  const sample = [...examples, ...tests.filter((file) => file.includes('/scopes/'))];
  const presets = Object.keys(PRESETS).filter((preset) => preset !== 'oracle');
  return [
    ...[...packages, ...examples, ...tests].map((file) => ({ files: [file] })),
    ...packages.map((file) => ({ files: [file], engine: AS_TOOL, isTool: true })),
    ...[...examples, ...tests.filter((file) => OPTIMISED.test(file))].map((file) => ({ files: [file], engine: EAGER })),
    { files: sample, engine: { stats: true } },
    { files: examples, engine: { ...EAGER, stats: true } },
    ...presets.map((preset) => ({ files: examples, engine: { preset, stats: true, freshLibrary: true } })),
    { files: examples, engine: { verify: true } },
    {
      files: examples,
      engine: { stats: true, freshLibrary: true },
      observer: { wantsVersions: true, wantsPlaces: true },
    },
  ];
}

function inShell(
  compiler: CompilerMaker,
  { engine, observer, isTool = false }: Omit<Job, 'files'>,
  work: (shell: Shell) => void,
): void {
  const [stdout, stderr] = [new TextOutput(), new TextOutput()];
  const options = { seed: 0, timeoutMs: JOB_TIMEOUT_MS, ...engine };
  const node = { ...USUAL_SETTINGS, standsInForNode: isTool };
  const shell = new Shell({ engine: options, profile: 'shell', stdout, stderr, node, observer, compiler });
  // After a fault the trainee cannot be called, and trying would hide the cause.
  work(shell);
  if (engine?.stats) statisticsOf(shell.guest);
  shell.dispose();
}

/** The tests judge what a program prints. A fault is the compiler's own, and so ends the build. */
function run(shell: Shell, file: string): void {
  try {
    shell.run(() => (shell.runSource(readSource(file), false), shell.finish()));
  } catch (error) {
    const isProgramsOwn = error instanceof GuestError || (error instanceof Termination && error.name !== 'EngineFault');
    if (!isProgramsOwn) throw new Error(`Training on ${file} failed`, { cause: error });
  }
}

/** No program that is run has much TypeScript. */
function parseOwnSources({ guest }: Shell, root: string): void {
  for (const name of filesIn(join(root, 'src/ir'), /\.ts$/)) {
    attempt(() => guest.sources.compileModule({ name, text: readFileSync(name, 'utf8') }));
  }
}

export function runTraining(root: string, compiler: CompilerMaker, report: (line: string) => void): void {
  for (const job of listJobs(root)) {
    const start = Date.now();
    inShell(compiler, job, (shell) => job.files.forEach((file) => run(shell, file)));
    report(`  ${Date.now() - start} ms: ${job.files[0].slice(root.length + 1)} ${JSON.stringify(job.engine) ?? ''}`);
  }
  inShell(compiler, {}, (shell) => parseOwnSources(shell, root));
}

/** Has the compiler make what it makes on first use, such as Babel's classes, with little garbage among it. */
export function warmUp(compiler: CompilerMaker): void {
  inShell(compiler, {}, ({ guest }) => {
    guest.runScript({ name: 'warm-up.ts', text: 'for (let i: number = 0; i < 9; i++) [{ i }].map((x) => x.i + 0.5);' });
    attempt(() => guest.runScript({ name: 'warm-up.js', text: 'let 1;' }));
  });
}
