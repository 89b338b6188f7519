/** https://nodejs.org/api/readline.html, for reading lines. On a terminal, the editing is the terminal's own. */
import { uptime } from './clock';
import { clearLine, clearScreenDown, cursorTo, moveCursor } from './cursor';
import { codedError, invalidValue, refuseOptions, requireString, unsupported } from './errors';
import { EventEmitter } from './events';
import type { Sink } from './outputs';
import type { BlockingReadable } from './read-stream';
import { StringDecoder } from './string-decoder';
import { isObject } from './types';

const LINE_ENDING = /\r\n?|\n/;
const MIN_CRLF_DELAY = 100;

type Input = BlockingReadable & { isTTY?: boolean };

interface Options {
  input: Input;
  output?: Sink;
  completer?: unknown;
  terminal?: unknown;
  prompt?: string;
  crlfDelay?: number;
}

function checkOptions(options: Options): void {
  const { input, output, completer, terminal } = options;
  refuseOptions('readline.createInterface', options, ['signal']);
  if (completer !== undefined && typeof completer !== 'function') throw invalidValue('completer', completer);
  if (terminal ?? output?.isTTY) refuseOptions('readline.createInterface', options, ['completer']);
  // Node would echo the input, as only a real terminal does here.
  if (terminal && output && !input.isTTY)
    throw unsupported("The option 'terminal' of readline.createInterface, without a terminal,");
}

class LineReader extends EventEmitter {
  readonly input: Input;
  readonly output: Sink | undefined;
  readonly terminal: boolean;
  readonly crlfDelay: number;
  readonly line = '';
  declare closed: boolean | undefined;
  declare paused: boolean | undefined;
  readonly #decoder = new StringDecoder();
  readonly #detach: () => void;
  #prompt: string;
  #partialLine = '';
  /** When the last chunk ended with a carriage return, whose line feed may begin the next. */
  #returnTime: number | undefined;
  #question: { query: string; onAnswer: Callback } | undefined;

  constructor(first: Options | Input, output?: Sink, completer?: unknown, terminal?: unknown) {
    super();
    const options = (first as Options)?.input
      ? (first as Options)
      : { input: first as Input, output, completer, terminal };
    checkOptions(options);
    const { input, prompt = '> ', crlfDelay } = options as Options;
    this.input = input;
    this.output = options.output;
    this.terminal = Boolean(options.terminal ?? options.output?.isTTY);
    this.crlfDelay = Math.max(crlfDelay || 0, MIN_CRLF_DELAY);
    this.#prompt = prompt;
    const onData = (chunk: Uint8Array | string) => this.#take(chunk);
    const onError = (error: unknown) => this.emit('error', error);
    const onEnd = () => {
      if (this.#partialLine !== '') this.emit('line', this.#partialLine);
      this.close();
    };
    const listeners = Object.entries({ data: onData, error: onError, end: onEnd });
    for (const [event, listener] of listeners) input.on(event, listener);
    this.#detach = () => listeners.forEach(([event, listener]) => input.removeListener(event, listener));
    input.resume();
  }

  #take(chunk: Uint8Array | string): void {
    let text = this.#decoder.write(chunk);
    if (text === '') return;
    const isSplitEnding = this.#returnTime !== undefined && uptime() - this.#returnTime <= this.crlfDelay;
    if (isSplitEnding && text.startsWith('\n')) text = text.slice(1);
    const lines = text.split(text.includes('\r') ? LINE_ENDING : '\n');
    lines[0] = this.#partialLine + lines[0];
    this.#partialLine = lines.pop()!;
    for (const line of lines) this.#deliver(line);
    this.#returnTime = text.endsWith('\r') ? uptime() : undefined;
  }

  #deliver(line: string): void {
    const question = this.#question;
    this.#question = undefined;
    if (question) question.onAnswer(line);
    else this.emit('line', line);
  }

  protected ask(query: string, options: unknown, onAnswer: Callback): void {
    refuseOptions('readline.Interface.question', options, ['signal']);
    if (this.closed) throw codedError(Error, 'ERR_USE_AFTER_CLOSE', 'readline was closed');
    this.#question ??= { query, onAnswer };
    this.prompt();
  }

  setPrompt(prompt: string): void {
    this.#prompt = prompt;
  }

  getPrompt(): string {
    return this.#question?.query ?? this.#prompt;
  }

  prompt(): void {
    this.resume();
    const prompt = this.getPrompt();
    requireString('stringToWrite', prompt);
    this.output?.write(prompt);
  }

  /** Takes the text as if it had come from the input. */
  write(data: Uint8Array | string | undefined, key?: unknown): void {
    if (this.terminal && isObject(key)) throw unsupported("The argument 'key' of readline.Interface.write");
    this.resume();
    if (data !== undefined) this.#take(data);
  }

  pause(): this | undefined {
    if (this.paused) return undefined;
    this.input.pause();
    this.paused = true;
    this.emit('pause');
    return this;
  }

  resume(): this | undefined {
    if (!this.paused) return undefined;
    this.input.resume();
    this.paused = false;
    this.emit('resume');
    return this;
  }

  close(): void {
    if (this.closed) return;
    this.pause();
    this.closed = true;
    this.#detach();
    this.emit('close');
  }

  /** Lines are gathered from this call on, not from the first `next`. */
  [Symbol.asyncIterator](): AsyncGenerator<string> {
    const lines: string[] = [];
    const errors: unknown[] = [];
    let wake = () => {};
    const gatherInto = (list: unknown[]) => (item: unknown) => {
      list.push(item);
      wake();
    };
    const listeners = Object.entries({ line: gatherInto(lines), error: gatherInto(errors), close: () => wake() });
    for (const [event, listener] of listeners) this.on(event, listener);
    async function* deliver(reader: LineReader): AsyncGenerator<string> {
      try {
        for (;;) {
          if (lines.length > 0) for (const line of lines.splice(0)) yield line;
          else if (errors.length > 0) throw errors[0];
          else if (reader.closed) return;
          else await new Promise<void>((resolve) => (wake = resolve));
        }
      } finally {
        for (const [event, listener] of listeners) reader.removeListener(event, listener);
      }
    }
    return deliver(this);
  }
}

type Arguments = ConstructorParameters<typeof LineReader>;

class Interface extends LineReader {
  question(query: string, options: unknown, callback?: unknown): void {
    const onAnswer = typeof options === 'function' ? options : callback;
    if (typeof onAnswer === 'function') this.ask(query, options, onAnswer as Callback);
  }
}

const PromisedInterface = class Interface extends LineReader {
  question(query: string, options?: unknown): Promise<unknown> {
    return new Promise((resolve) => this.ask(query, options, resolve));
  }
};

Object.defineProperty(Interface.prototype.question, Symbol.for('nodejs.util.promisify.custom'), {
  value: PromisedInterface.prototype.question,
});

export const readlinePromises = {
  Interface: PromisedInterface,
  createInterface: (...values: Arguments) => new PromisedInterface(...values),
};

export const readline = {
  Interface,
  createInterface: (...values: Arguments) => new Interface(...values),
  clearLine,
  clearScreenDown,
  cursorTo,
  moveCursor,
  promises: readlinePromises,
};
