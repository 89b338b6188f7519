/** The read-eval-print loop, on Node's line editor. */
import { readFileSync, writeFileSync } from 'node:fs';
import type { Interface } from 'node:readline';
import type { Source } from '../compiler/protocol';
import { GuestError, InterruptError, OutOfMemoryError, TimeoutError } from '../engine/errors';
import { FunctionFlag, ParseError } from '../engine/internals';
import { statisticsOf } from '../engine/statistics';
import type { Boxed, Ref } from '../runtime';
import { ProgramExit } from '../shell/exit';
import { attempt } from '../shell/module-runner';
import type { Shell } from '../shell/shell';
import { UsageError } from './arguments';
import { listAssembly, listIr } from './listings';
import { formatStatistics } from './statistics-table';

const HISTORY_SIZE = 1000;
const MAX_DELAY = 2 ** 31 - 1;
const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
/** The names before the last dot, and the start of one more. Not the members of a call's result or of a literal. */
const DOTTED_PATH = /(?<![\w$.])((?:[A-Za-z_$][\w$]*\.)*)([A-Za-z_$][\w$]*)?$/;

/** One reading of what was typed, and the work of running it. */
type Input = () => void;

const COMMANDS = {
  '.ir': 'NAME   Show the IR of a function that has run',
  '.asm': 'NAME   Show its machine code',
  '.stats': '       Show the counters',
  '.help': '       Show this text',
  '.exit': '       Leave, as Ctrl-D does',
};

/** Empty if no history is to be kept. */
function historyPath(): string {
  const { LAZULI_HISTORY, HOME } = process.env;
  return LAZULI_HISTORY ?? (HOME === undefined ? '' : `${HOME}/.lazuli_history`);
}

function readHistory(): string[] {
  try {
    return readFileSync(historyPath(), 'utf8').split('\n').filter(Boolean);
  } catch {
    return [];
  }
}

function writeHistory(lines: string[]): void {
  try {
    writeFileSync(historyPath(), lines.join('\n'), { mode: 0o600 });
  } catch {
    // The session goes on without a record.
  }
}

export class Repl {
  private readonly editor: Interface;
  /** The lines of an input that does not parse yet. */
  private unfinished = '';
  private inputCount = 0;
  /** The promise of an input that is waiting at an `await`. */
  private awaited: Boxed | undefined;
  /** The lines that are yet to be read, as those must be that come while an input waits. */
  private readonly lines: string[] = [];
  private isInputClosed = false;
  private wasInterrupted = false;
  private timer: NodeJS.Timeout | undefined;
  private hasEnded = false;

  /** `end` is given the last piece of work, which returns the exit code or throws what ended the session. */
  constructor(
    private readonly shell: Shell,
    private readonly end: (work: () => number) => void,
  ) {
    const { createInterface } = require('node:readline') as typeof import('node:readline');
    this.editor = createInterface({
      input: process.stdin,
      output: process.stdout,
      completer: (line: string) => this.complete(line),
      history: readHistory(),
      historySize: HISTORY_SIZE,
    });
  }

  start(): void {
    const { node } = this.shell;
    if (node) node.channels.onEvent = () => void setImmediate(() => this.attempt(() => {}));
    this.editor
      .on('line', (line) => this.attempt(() => void this.lines.push(line)))
      .on('history', writeHistory)
      .on('SIGINT', () => this.cancelInput())
      .on('close', () => this.closeInput());
    this.attempt(() => {});
  }

  /** An input that waits may finish first, and the lines after it, while anything is left that could wake it. */
  private closeInput(): void {
    this.isInputClosed = true;
    if (this.awaited !== undefined && this.timer !== undefined) return;
    this.stop(() => this.shell.run(() => this.shell.node?.announceExit() ?? 0));
  }

  private stop(work: () => number): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    clearTimeout(this.timer);
    this.editor.close();
    process.stdin.destroy();
    this.end(work);
  }

  /** Does some work and then what the event loop has ready, and prompts again. */
  private attempt(work: () => void): void {
    if (this.hasEnded) return;
    if (this.editor.terminal) this.eraseInput();
    this.survive(work);
    for (;;) {
      while (!this.hasEnded && !this.survive(() => this.poll()));
      if (this.hasEnded) return;
      if (this.awaited !== undefined || this.lines.length === 0) break;
      this.survive(() => this.accept(this.lines.shift()!));
    }
    if (this.isInputClosed) return this.closeInput();
    if (this.awaited !== undefined) return;
    this.editor.setPrompt(this.unfinished === '' ? '> ' : '... ');
    this.editor.prompt(true);
  }

  /** So that a timer's output does not run into what is being typed. */
  private eraseInput(): void {
    process.stdout.cursorTo(0);
    process.stdout.clearLine(0);
  }

  /** Runs `work` so that Ctrl-C stops it, and tells whether it finished. */
  private survive(work: () => void): boolean {
    const { shell } = this;
    const { machine } = shell.guest;
    const wasRaw = process.stdin.isRaw;
    machine.catchInterrupts(true);
    // Only out of raw mode does the terminal make a signal of Ctrl-C.
    if (wasRaw) process.stdin.setRawMode(false);
    try {
      shell.run(work);
      shell.stdout.flush();
      return true;
    } catch (error) {
      this.complain(error);
      return false;
    } finally {
      if (wasRaw && !this.hasEnded) process.stdin.setRawMode(true);
      if (!this.hasEnded) machine.catchInterrupts(false);
    }
  }

  private complain(error: unknown): void {
    const { guest, stderr } = this.shell;
    const passing = [UsageError, InterruptError, TimeoutError, OutOfMemoryError];
    if (error instanceof GuestError) stderr.write(`${error}\n${error.guestStack}`.trimEnd() + '\n');
    else if (guest.isUsable && passing.some((kind) => error instanceof kind))
      stderr.write(`${(error as Error).message}\n`);
    else {
      this.stop(() => {
        throw error;
      });
    }
  }

  private poll(): void {
    clearTimeout(this.timer);
    this.shell.settle();
    const delay = this.shell.node?.runReadyTasks();
    this.timer = delay === undefined ? undefined : setTimeout(() => this.attempt(() => {}), Math.min(delay, MAX_DELAY));
    if (this.awaited !== undefined) this.showAwaited(this.awaited);
  }

  private showAwaited(promise: Boxed): void {
    const { guest } = this.shell;
    if (guest.heap.toHost(guest.callLibrary('isStillAwaiting', promise))) return;
    this.stopAwaiting();
    this.showResult(guest.callLibrary('resultOfAwaiting', promise));
  }

  private stopAwaiting(): void {
    if (this.awaited !== undefined) this.shell.guest.release(this.awaited);
    this.awaited = undefined;
  }

  private showResult(value: Boxed): void {
    this.shell.guest.callLibrary('rememberResult', value);
    this.shell.stdout.write(`${this.shell.show(value, true)}\n`);
  }

  private cancelInput(): void {
    if (this.awaited !== undefined) {
      this.stopAwaiting();
      this.lines.length = 0;
      return this.attempt(() => this.complain(new InterruptError()));
    }
    const isIdle = this.editor.line === '' && this.unfinished === '';
    if (isIdle && this.wasInterrupted) return this.editor.close();
    this.wasInterrupted = isIdle;
    this.unfinished = '';
    this.editor.write('', { ctrl: true, name: 'e' });
    this.editor.write('', { ctrl: true, name: 'u' });
    this.attempt(() => isIdle && this.shell.stdout.write('(To exit, press Ctrl-C again, or Ctrl-D, or type .exit)\n'));
  }

  private accept(line: string): void {
    this.wasInterrupted = false;
    const command = /^\s*(\.[a-z]+)\s*(.*?)\s*$/.exec(line);
    if (command !== null && this.unfinished === '') return this.obey(command[1], command[2]);
    const text = this.unfinished + line;
    this.unfinished = '';
    if (text.trim() === '') return;
    const input = this.inputOf(text);
    if (input === undefined) {
      this.unfinished = `${text}\n`;
      return;
    }
    this.inputCount++;
    input();
  }

  /** Undefined if more lines are needed. Braces are an object literal if they can be, and `await` is a keyword. */
  private inputOf(text: string): Input | undefined {
    const name = `[repl ${this.inputCount + 1}]`;
    const sources = (/^\s*{/.test(text) ? [`(${text}\n)`, text] : [text]).map((each) => ({ name, text: each }));
    const faults: ParseError[] = [];
    for (const source of sources) {
      for (const mayAwait of /\bawait\b/.test(text) ? [true, false] : [false]) {
        const input = attempt(() => (mayAwait ? this.awaitingInput(source) : this.plainInput(source)));
        if (!(input instanceof ParseError)) return input;
        faults.push(input);
      }
    }
    if (faults.some(({ position, isCutShort }) => isCutShort || position >= text.length)) return undefined;
    const source = sources.at(-1)!;
    const fault = faults.find((each) => each.source === source)!;
    const module = attempt(() => this.moduleInput(source));
    if (!(module instanceof ParseError)) return module;
    if (module.isCutShort) return undefined;
    return () => {
      throw module.position > fault.position ? module : fault;
    };
  }

  /** Each of these throws a ParseError if the source cannot be read its way. */
  private plainInput(source: Source): Input {
    this.shell.guest.sources.compile('script', source);
    return () => this.showResult(this.shell.runSource(source, false));
  }

  private awaitingInput(source: Source): Input {
    const { guest } = this.shell;
    const script = guest.sources.compile('awaitingScript', source);
    if (!(guest.functions.ofInfo(script.payload as Ref).flags & FunctionFlag.Async)) return this.plainInput(source);
    guest.retain(script);
    return () => {
      // It is on the guest's stack before anything can collect.
      guest.release(script);
      this.awaited = guest.retain(guest.callLibrary('startAwaiting', script));
    };
  }

  /** The names that it imports become globals, for the inputs after it. */
  private moduleInput(source: Source): Input {
    const { imports } = this.shell.guest.sources.entriesOf(source);
    const text = [source.text, ...Array.from(imports.keys(), (name) => `globalThis.${name} = ${name}`)].join('\n;');
    return () => {
      const result = this.shell.runSource({ ...source, text }, true);
      this.shell.settle();
      this.showResult(result);
    };
  }

  private obey(command: string, name: string): void {
    const { guest, stdout } = this.shell;
    switch (command) {
      case '.ir':
        return stdout.write(listIr(guest, name));
      case '.asm':
        return stdout.write(listAssembly(guest, name));
      case '.stats':
        return stdout.write(formatStatistics(statisticsOf(guest)));
      case '.help':
        return Object.entries(COMMANDS).forEach(([each, help]) => stdout.write(`${each.padEnd(6)} ${help}\n`));
      case '.exit':
        throw new ProgramExit(this.shell.node?.announceExit() ?? 0);
      default:
        throw new UsageError(`There is no ${command}. Try .help`);
    }
  }

  private complete(line: string): [string[], string] {
    if (/^\.[a-z]*$/.test(line)) return [Object.keys(COMMANDS).filter((command) => command.startsWith(line)), line];
    const match = DOTTED_PATH.exec(line);
    if (match === null) return [[], line];
    const [typed, path] = match;
    const { guest } = this.shell;
    const list = guest.readList(guest.callLibrary('completionsOf', path.split('.').slice(0, -1)));
    const names = list.map((name) => guest.heap.toHost(name) as string).filter((name) => IDENTIFIER.test(name));
    return [
      [...new Set(names)]
        .map((name) => path + name)
        .filter((name) => name.startsWith(typed))
        .sort(),
      typed,
    ];
  }
}
