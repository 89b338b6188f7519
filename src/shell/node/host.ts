/** The host's side of Node's interface: it serves the files of guest/, and drives their event loop. */
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { builtAssets } from '../../engine/assets';
import { GuestThrow, type Guest } from '../../engine/guest';
import { detailsOfThrown, throwUnhandledRejection } from '../../engine/guest-errors';
import { ParseError, Tag } from '../../engine/internals';
import type { Source } from '../../compiler/protocol';
import type { Boxed, HostValue } from '../../runtime';
import { tidyingUp, type Eventually } from '../eventually';
import { UncaughtError } from '../exit';
import { attempt } from '../module-runner';
import type { Shell } from '../shell';
import { Bridge } from './bridge';
import { Channels } from './channels';
import { createCodingCalls } from './coding-calls';
import { createFileCalls } from './file-calls';
import { FileModules } from './modules';
import { createProcessCalls, terminalOf } from './process-calls';
import { CORE_MODULES, CORE_PREFIX, needsPrefix, type EarlyCalls, type LateCalls } from './protocol';
import { USUAL_SETTINGS, type NodeSettings } from './settings';
import { forcedColours, valueCalls } from './value-calls';

const EVENT_LOOP = 'event-loop';
/** As in Node. */
const UNCAUGHT_EXIT_CODE = 1;
const FAILED_LISTENER_EXIT_CODE = 7;
const UNDEFINED: Boxed = { tag: Tag.Undefined, payload: 0 };

/**
 * A classic script gets `module` and `exports` only if it takes them for granted. One that tests for them, as a UMD
 * bundle does, then defines its globals.
 */
const SCRIPT_GLOBALS = [
  { names: { module: 'mainModule', exports: 'mainExports' }, use: /\bmodule\.\w|=\s*module\b|^\s*exports\./m },
  { names: { __filename: 'filename', __dirname: 'directory' }, use: /\b__(file|dir)name\b/ },
];
/** What `lazuli` has and Node lacks. Packages take them for a sign of another engine's shell. */
const SHELL_GLOBALS = ['print', 'load', 'read'];
const TAKEN_NAMES = ['console', 'module', 'process'];
const TESTS_FOR_COMMONJS = /typeof[\s(]+(module|exports)\b/;

/** Without a site of its own, an exception is reported at the first frame of its stack that is the program's. */
function placedInProgram(thrown: GuestThrow): GuestThrow {
  return thrown.site?.source.name.startsWith(CORE_PREFIX) ? new GuestThrow(thrown.value, undefined) : thrown;
}

export class NodeHost {
  readonly guest: Guest;
  readonly settings: NodeSettings;
  readonly modules: FileModules;
  /** The file named on the command line that is running, or that ran last. */
  scriptName = '[eval]';
  private bridgeIfMade: Bridge | undefined;
  private channelsIfMade: Channels | undefined;
  private lateCallsIfMade: LateCalls | undefined;
  /** Runs the code of `-e` and its kin, once the guest has loaded what is to come first. */
  private runGivenCode: (() => void) | undefined;
  private hasEventLoop = false;
  /** After a script the `nextTick` callbacks come first, and after an ES module the jobs. */
  private ticksComeFirst = false;

  constructor(private readonly shell: Shell) {
    this.guest = shell.guest;
    this.settings = shell.options.node ?? USUAL_SETTINGS;
    this.modules = new FileModules(this);
    this.guest.addServices({
      askHost: (call) => this.bridge.serve(call.boxed(0), call.boxed(1)),
      compileNodeFile: (call) => this.compileFile(call.string(0).slice('./'.length)),
      outputMayHaveColours: () => forcedColours() ?? terminalOf(shell, 1) !== undefined,
    });
    const followsSourceMaps = this.settings.flags['enable-source-maps'] || process.sourceMapsEnabled;
    if (followsSourceMaps) this.lateCalls.followSourceMaps(true);
  }

  get bridge(): Bridge {
    if (this.bridgeIfMade !== undefined) return this.bridgeIfMade;
    const calls = this.createCalls();
    const findCall = (name: string) => calls[name as keyof EarlyCalls] ?? this.lateCalls[name as keyof LateCalls];
    return (this.bridgeIfMade = new Bridge(this.guest, findCall, (error) => this.call('errors', 'showCode', error)));
  }

  get channels(): Channels {
    return (this.channelsIfMade ??= new Channels(this.guest.rehearsal));
  }

  private get lateCalls(): LateCalls {
    const { shell, channels, settings } = this;
    const { createLateCalls } = builtAssets.loadBundle<typeof import('./late')>('node-late');
    return (this.lateCallsIfMade ??= createLateCalls({ shell, channels, settings, binFolder: builtAssets.binFolder }));
  }

  private createCalls(): EarlyCalls {
    return {
      ...createProcessCalls(this.shell, this.settings),
      ...valueCalls,
      ...createFileCalls(this.shell, () => this.channels),
      ...createCodingCalls(this.guest),
      ...this.modules.calls(),
      scriptPath: () => (existsSync(this.scriptName) ? realpathSync(this.scriptName) : resolve(this.scriptName)),
      runEntryModule: (path) => {
        this.shell.modules.run(this.modules.sourceOf(path));
        this.ticksComeFirst = false;
      },
      runGivenCode: () => this.runGivenCode!(),
      takeEvents: () => this.channels.takeEvents(),
      closeChannel: (channel) => this.channels.close(channel),
    };
  }

  /** Calls a function that one of the files of guest/ exports. */
  call(file: string, name: string, ...values: HostValue[]): Boxed {
    return this.guest.callLibrary('callNodeExport', file, name, values);
  }

  /** Runs a classic script, or a file that is CommonJS by its name or by its syntax. */
  runSource(source: Source): Boxed {
    const run = () => (/\.c[jt]s$/.test(source.name) ? this.runMain(source) : this.runScript(source));
    const result = this.surviving(run) ?? UNDEFINED;
    this.ticksComeFirst = true;
    return result;
  }

  /** Starts a program as Node does: a file by its path, or else the code that `runCode` runs. */
  startAsNode(main: string | { readonly text: string; runCode(): void }): void {
    const { guest, settings, shell } = this;
    shell.stdout.keepsFailure = shell.stderr.keepsFailure = true;
    const isFile = typeof main === 'string';
    for (const name of isFile ? [...SHELL_GLOBALS, 'require'] : SHELL_GLOBALS) guest.callLibrary('removeGlobals', name);
    guest.callLibrary('defineLazyGlobal', 'WebAssembly', 'web/assembly', 'WebAssembly');
    if (isFile) this.scriptName = main;
    else this.runGivenCode = main.runCode;
    if (!isFile) this.defineGlobalsOfCode(main.text);
    const isPlain = Object.keys(settings.flags).length === 0 && settings.worker === undefined;
    if (isPlain && !isFile) return main.runCode();
    this.ticksComeFirst = true;
    const path = isFile ? main : undefined;
    this.surviving(() => (isPlain ? this.call('commonjs', 'runAsMain', path) : this.call('start', 'start', path)));
  }

  /** Code on Node's command line has the names of CommonJS, and each built-in module. Only those in its text are made. */
  private defineGlobalsOfCode(text: string): void {
    const define = (name: string, file: string, exportName: string) =>
      text.includes(name) && this.guest.callLibrary('defineLazyGlobal', name, file, exportName);
    for (const { names } of SCRIPT_GLOBALS) {
      for (const [name, exportName] of Object.entries(names)) define(name, 'script-globals', exportName);
    }
    for (const [name, [file, exportName]] of Object.entries(CORE_MODULES)) {
      if (!TAKEN_NAMES.includes(name) && !needsPrefix(name)) define(name, file, exportName);
    }
  }

  /** Tells the guest that its console writes to an output that has failed. */
  noteOutputFailure(): void {
    this.call('outputs', 'noteFailure', 1);
  }

  show(value: Boxed, quotesStrings: boolean): Boxed {
    return this.call('console', 'showResult', value, quotesStrings);
  }

  /** Runs the `nextTick` callbacks and the jobs. */
  settle(): void {
    this.untilDone(() => {
      if (!this.hasEventLoop || !this.ticksComeFirst) this.guest.runJobs();
      this.ticksComeFirst = false;
      if (this.hasEventLoop) return this.call(EVENT_LOOP, 'drain');
      if (this.shell.options.interactive) throwUnhandledRejection(this.guest);
      if (!this.guest.isSet('hasTrackedRejection')) return UNDEFINED;
      const promise = this.guest.callLibrary('takeUnhandledPromise');
      return promise.tag === Tag.Object ? this.call(EVENT_LOOP, 'reportRejection', promise) : UNDEFINED;
    });
  }

  /** For the REPL: runs what is due. Gives the milliseconds until more is, or undefined if nothing is pending. */
  runReadyTasks(): number | undefined {
    if (!this.hasEventLoop) return undefined;
    const wait = this.surviving(() => this.call(EVENT_LOOP, 'runReady'));
    return wait === undefined ? 0 : (this.guest.heap.toHost(wait) as number | undefined);
  }

  /** Runs until nothing is left to wait for, and gives the exit code. */
  finish(): Eventually<number> {
    this.settle();
    const wait = this.hasEventLoop ? this.runLoop() : undefined;
    if (wait === undefined) return this.announceExit();
    this.guest.timeLimit.hold();
    return tidyingUp(
      () => this.runWithNodesLoop(wait),
      () => this.guest.timeLimit.release(),
    );
  }

  /** Undefined once the loop has ended. Otherwise the milliseconds for which it may wait for the host's events. */
  private runLoop(): number | undefined {
    return this.guest.heap.toHost(this.untilDone(() => this.call(EVENT_LOOP, 'run'))) as number | undefined;
  }

  private async runWithNodesLoop(firstWait: number): Promise<number> {
    const { guest, shell } = this;
    for (let wait: number | undefined = firstWait; wait !== undefined; wait = shell.run(() => this.runLoop())) {
      if (wait > 0) shell.stdout.flush();
      await this.channels.wait(Math.min(wait, guest.remainingMs() ?? Infinity));
      guest.checkDeadline();
    }
    return shell.run(() => this.announceExit());
  }

  /** Lets go of all that is open on Node's loop. */
  close(): void {
    this.channelsIfMade?.closeAll();
  }

  /** Tells the `exit` listeners, and gives the exit code. */
  announceExit(): number {
    return this.hasEventLoop ? this.untilDone(() => this.call(EVENT_LOOP, 'announceExit')).payload : 0;
  }

  private runMain(source: Source): Boxed {
    return this.call('commonjs', 'runMain', this.modules.admitMain(source));
  }

  private runScript(source: Source): Boxed {
    for (const { names, use } of this.settings.standsInForNode ? [] : SCRIPT_GLOBALS) {
      // Compiling the pattern takes longer than this search of a short text.
      if (!Object.keys(names).some((name) => source.text.includes(name))) continue;
      if (!use.test(source.text) || TESTS_FOR_COMMONJS.test(source.text)) continue;
      for (const [name, exportName] of Object.entries(names)) {
        this.guest.callLibrary('defineLazyGlobal', name, 'script-globals', exportName);
      }
    }
    const script = attempt(() => this.guest.sources.compile('script', source));
    if (!(script instanceof ParseError)) return this.guest.runCompiled(script);
    if (!this.modules.parsesAsCommonJs(source, script)) throw script;
    return this.runMain(source);
  }

  private compileFile(name: string): Boxed {
    if (name === EVENT_LOOP) this.hasEventLoop = true;
    const { sources } = this.guest;
    let text: string | undefined;
    const source = {
      name: CORE_PREFIX + name,
      get text(): string {
        return (text ??= readFileSync(builtAssets.nodeFilePath(name), 'utf8'));
      },
    };
    return sources.install(source) ?? sources.compile('script', source, { entry: builtAssets.nodeFileEntry(name) });
  }

  /** Undefined if `work` threw and an `uncaughtException` listener took the exception. */
  private surviving(work: () => Boxed): Boxed | undefined {
    const { guest } = this;
    try {
      return work();
    } catch (error) {
      if (!(error instanceof GuestThrow) || guest.isRunning) throw error;
      if (this.shell.options.interactive) throw placedInProgram(error);
      guest.retain(error.value);
      const exitCode = this.hasEventLoop ? this.exitCodeAfter(error) : UNCAUGHT_EXIT_CODE;
      if (exitCode !== undefined) throw this.reportOf(error, exitCode);
      guest.release(error.value);
      return undefined;
    }
  }

  private exitCodeAfter({ value }: GuestThrow): number | undefined {
    try {
      return this.guest.heap.toHost(this.call(EVENT_LOOP, 'exitCodeAfter', value)) as number | undefined;
    } catch (error) {
      throw error instanceof GuestThrow ? this.reportOf(error, FAILED_LISTENER_EXIT_CODE) : error;
    }
  }

  private reportOf(thrown: GuestThrow, exitCode: number): UncaughtError {
    const { guest } = this;
    const details = detailsOfThrown(guest, guest.retain(thrown.value), placedInProgram(thrown).site);
    try {
      const shown = guest.heap.toHost(this.call('uncaught', 'showUncaught', thrown.value)) as string;
      return new UncaughtError({ ...details, shown }, exitCode);
    } catch (error) {
      if (!(error instanceof GuestThrow)) throw error;
      return new UncaughtError(details, exitCode);
    }
  }

  private untilDone(work: () => Boxed): Boxed {
    for (;;) {
      const result = this.surviving(work);
      if (result !== undefined) return result;
    }
  }
}
