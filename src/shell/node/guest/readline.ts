/** https://nodejs.org/api/readline.html */
import { AbortError, requireSignal } from './abort';
import { callableClass } from './callable-class';
import { requireBoolean, requireInteger, wrongType } from './errors';
import { ticks } from './event-loop';
import { clearLine, clearScreenDown, cursorTo, moveCursor } from './readline/cursor';
import { initialise, LineReader } from './readline/reader';
import type { Writable } from './stream';
import { isObject } from './types';

/** Asks, unless the signal is aborted first. */
function ask(reader: LineReader, query: string, options: unknown, onAnswer: Callback, onAbort: Callback): void {
  const signal = isObject(options) ? options.signal : undefined;
  requireSignal('options.signal', signal);
  if (signal?.aborted) return void onAbort(new AbortError(signal.reason));
  const abort = () => {
    reader._cancelQuestion();
    onAbort(new AbortError(signal!.reason));
  };
  reader._ask(query, (answer) => {
    signal?.removeEventListener('abort', abort);
    onAnswer(answer);
  });
  signal?.addEventListener('abort', abort, { once: true });
}

function askForPromise(this: LineReader, query: string, options?: unknown): Promise<unknown> {
  return new Promise((resolve, reject) => ask(this, query, options, resolve, reject));
}

const Interface = callableClass(
  class Interface extends LineReader {
    question(query: string, options: unknown, callback?: unknown): void {
      const onAnswer = typeof options === 'function' ? options : callback;
      if (typeof onAnswer === 'function') ask(this, query, options, onAnswer as Callback, () => {});
    }
  },
  initialise,
);
Object.defineProperty(Interface.prototype.question, Symbol.for('nodejs.util.promisify.custom'), {
  value: askForPromise,
});

const PromisedInterface = callableClass(class Interface extends LineReader {}, initialise);
PromisedInterface.prototype.question = askForPromise;

/** Gathers movements of the cursor, to be written at once. */
class Readline {
  readonly #stream: Writable;
  readonly #commitsAtOnce: boolean;
  #pending = '';
  readonly #recorder = {
    write: (text: string) =>
      this.#commitsAtOnce ? ticks.push(() => this.#stream.write(text)) : (this.#pending += text),
  };

  constructor(stream: Writable, { autoCommit = false }: Members = {}) {
    if (typeof stream?.write !== 'function') throw wrongType('stream', 'an instance of Writable', stream);
    requireBoolean('options.autoCommit', autoCommit);
    this.#stream = stream;
    this.#commitsAtOnce = autoCommit;
  }

  cursorTo(x: unknown, y?: unknown): this {
    requireInteger('x', x, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
    cursorTo(this.#recorder, x, y);
    return this;
  }

  moveCursor(dx: number, dy: number): this {
    moveCursor(this.#recorder, dx, dy);
    return this;
  }

  clearLine(direction: unknown): this {
    requireInteger('dir', direction, -1, 1);
    clearLine(this.#recorder, direction);
    return this;
  }

  clearScreenDown(): this {
    clearScreenDown(this.#recorder);
    return this;
  }

  commit(): Promise<unknown> {
    const text = this.#pending;
    this.rollback();
    return new Promise((resolve) => this.#stream.write(text, resolve));
  }

  rollback(): this {
    this.#pending = '';
    return this;
  }
}

type Arguments = Parameters<typeof initialise>;

export const readlinePromises = {
  Interface: PromisedInterface,
  Readline,
  createInterface: (...values: Arguments) => new PromisedInterface(...values),
};

export const readline = {
  Interface,
  clearLine,
  clearScreenDown,
  createInterface: (...values: Arguments) => new Interface(...values),
  cursorTo,
  emitKeypressEvents: (stream: never, reader?: never) =>
    require<typeof import('./readline/keys')>('./readline/keys').emitKeypressEvents(stream, reader),
  moveCursor,
  promises: readlinePromises,
};
