/** Runs of the built engine in this process, under `full` less some switches. Each compiles the library afresh. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { SwitchName } from '../../src/compiler/protocol';
import type * as Bundle from '../../src/cli';
import type { Statistics } from '../../src/engine/api';
import { inScratchFolder } from './scratch';

const { runCommandLine, Shell, TextOutput } = createRequire(__filename)('../../bin/bundle').loadBundle()
  .exports as typeof Bundle;

const SEED = 1;
const REPEATER = '(function (calls) { while (calls-- > 0) benchmarkFun(); })';

/** What `--stats` says of a command line. */
export function countedRun(args: readonly string[]): Statistics {
  return inScratchFolder((folder) => {
    const file = join(folder, 'stats.json');
    const outputs = { stdout: new TextOutput(), stderr: new TextOutput() };
    const status = runCommandLine(['--fresh-library', '--seed', String(SEED), `--stats=${file}`, ...args], outputs);
    if (status !== 0) throw new Error(`lazuli ${args.join(' ')} ended with ${status}:\n${outputs.stderr.text}`);
    return JSON.parse(readFileSync(file, 'utf8')) as Statistics;
  });
}

/** The arguments that call `benchmarkFun` as a `LoopingEngine` does. */
export function repeating(files: readonly string[], calls: number): string[] {
  return ['--bare', '-e', `${REPEATER}(${calls})`, ...files];
}

/** An engine without counters, which has loaded the files that define `benchmarkFun`. */
export class LoopingEngine {
  private readonly shell: Bundle.Shell;
  private readonly repeater: ReturnType<Bundle.Shell['runSource']>;

  constructor(files: readonly string[], disable: SwitchName[]) {
    const output = new TextOutput();
    const engine = { disable, seed: SEED, freshLibrary: true };
    // An observer makes the engine keep its clock.
    const shell = (this.shell = new Shell({ engine, profile: 'bare', stdout: output, stderr: output, observer: {} }));
    const run = (name: string, text: string) => shell.run(() => shell.guest.runScript({ name, text }));
    for (const file of files) run(file, readFileSync(file, 'utf8'));
    this.repeater = shell.guest.retain(run('[repeater]', REPEATER));
  }

  /** The milliseconds that some calls take, with their collections and without the compiler's time. */
  time(calls: number): number {
    const { guest } = this.shell;
    const spent = (): number => {
      const { execute, host } = guest.times();
      return execute + host;
    };
    const before = spent();
    this.shell.run(() => guest.callFunction(this.repeater, undefined, [calls]));
    if (spent() === before) throw new Error("The engine's clock is not running");
    return spent() - before;
  }

  dispose(): void {
    this.shell.dispose();
  }
}
