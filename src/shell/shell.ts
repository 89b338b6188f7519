/** A guest with the globals of the command line, and the host's side of them. */
import { existsSync, statSync } from 'node:fs';
import type { Observer, Source } from '../compiler/protocol';
import type { EngineOptions } from '../engine/api';
import { builtAssets, type Profile } from '../engine/assets';
import type { CompilerMaker } from '../engine/compiler-link';
import { Guest } from '../engine/guest';
import { runGuarded, throwUnhandledRejection } from '../engine/guest-errors';
import { DefinedModules } from '../engine/modules';
import { resolveOptions } from '../engine/options';
import type { Rehearsal } from '../engine/rehearsal';
import type { Boxed } from '../runtime';
import { afterwards, type Eventually } from './eventually';
import { ModuleRunner } from './module-runner';
import { NodeHost } from './node/host';
import type { NodeSettings } from './node/settings';
import type { Output } from './output';
import { relativeModules } from './relative-modules';
import { readSource } from './sources';

export interface ShellOptions {
  readonly engine: EngineOptions;
  readonly profile: Exclude<Profile, 'plain'>;
  readonly stdout: Output;
  readonly stderr: Output;
  /** What follows the engine's own path in `process.argv`. */
  readonly argv?: readonly string[];
  /** An uncaught exception does not end the session. */
  readonly interactive?: boolean;
  readonly node?: NodeSettings;
  readonly compiler?: CompilerMaker;
  readonly observer?: Observer;
  readonly startedAt?: number;
  /** Set by `rehearsed`. */
  readonly rehearsal?: Rehearsal;
}

export class Shell {
  readonly guest: Guest;
  readonly stdout: Output;
  readonly stderr: Output;
  readonly argv: readonly string[];
  /** Undefined if the guest is bare. */
  readonly node: NodeHost | undefined;
  readonly modules: ModuleRunner;

  constructor(readonly options: ShellOptions) {
    const settings = resolveOptions(options.engine);
    const { profile, compiler, observer, startedAt, rehearsal } = options;
    this.stdout = options.stdout;
    this.stderr = options.stderr;
    this.argv = options.argv ?? [];
    const isTool = options.node?.standsInForNode;
    // An observer must see the code of Node's modules being compiled.
    const hasNodesCode = isTool && !settings.freshLibrary && observer === undefined;
    this.guest = new Guest(settings, {
      image: builtAssets.image(hasNodesCode ? 'node' : profile, settings.stats),
      compiler,
      observer,
      startedAt,
      rehearsal,
      outlivesTermination: options.interactive,
      isTool,
    });
    if (settings.timeoutMs !== undefined) this.stdout.deadline = this.stderr.deadline = this.guest;
    this.node = profile === 'shell' ? new NodeHost(this) : undefined;
    const moduleHost = this.node?.modules ?? (profile === 'bare' ? new DefinedModules() : relativeModules);
    this.modules = new ModuleRunner(this.guest, moduleHost);
    this.guest.addServices({
      writeOutput: (call) => {
        this.stdout.write(call.string(0));
        if (this.stdout.failure && this.stdout.keepsFailure) this.node?.noteOutputFailure();
        return undefined;
      },
      readTextFile: (call) => this.readFile(call.string(0)).text,
      loadScriptFile: (call) => this.guest.runScript(this.readFile(call.string(0))),
      evaluateScript: (call) => this.guest.runScript({ name: '[evalScript]', text: call.string(0) }),
    });
  }

  /** Does `work` under one time-out. An exception of the guest's comes out as a GuestError. */
  run<T>(work: () => T): T {
    return runGuarded(this.guest, work);
  }

  /** Runs a file or a piece of code, and gives its completion value. Its jobs wait. */
  runSource(source: Source, isModule: boolean): Boxed {
    if (this.node) this.node.scriptName = source.referrer ?? source.name;
    if (isModule || /\.m[jt]s$/.test(source.name)) return this.modules.run(source);
    const runScript = (): Boxed => (this.node ? this.node.runSource(source) : this.guest.runScript(source));
    return this.options.profile === 'test262' ? runScript() : this.modules.runAsEither(source, runScript);
  }

  /** A value as `-p` and the REPL show it. */
  show(value: Boxed, quotesStrings = false): string {
    const { guest, node } = this;
    return guest.heap.toHost(node?.show(value, quotesStrings) ?? guest.callLibrary('showPlainly', value)) as string;
  }

  /** Runs the pending jobs. A rejection that none of them handles is an uncaught exception. */
  settle(): void {
    if (this.node) return this.node.settle();
    this.guest.runJobs();
    // test262 leaves rejections unhandled on purpose.
    if (this.options.profile !== 'test262') throwUnhandledRejection(this.guest);
  }

  /** Runs until the program has nothing left to do, and gives its exit code. */
  finish(): Eventually<number> {
    return afterwards(
      () => (this.node ? this.node.finish() : (this.settle(), 0)),
      (code) => code || this.modules.reportUnsettled(this.stderr),
    );
  }

  /** In place of `dispose`, if the process is about to end, which unmaps the machines more quickly than they could themselves. */
  leave(): void {
    this.node?.close();
    this.guest.finish();
  }

  dispose(): void {
    this.node?.close();
    this.guest.dispose();
  }

  /** Reading from a pipe or a device takes the data away, so the oracle's first run may not. */
  beforeReading(path: string): void {
    const { rehearsal } = this.guest;
    if (rehearsal === undefined || !existsSync(path) || statSync(path).isFile()) return;
    rehearsal.cannotRepeat(`it reads ${path}, which is no regular file`);
  }

  private readFile(path: string): Source {
    this.beforeReading(path);
    return readSource(path);
  }
}
