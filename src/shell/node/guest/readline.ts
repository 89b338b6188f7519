/** https://nodejs.org/api/readline.html, for reading lines. It does no line editing. */
import { EventEmitter } from './events';
import type { Sink } from './outputs';
import type { ReadStream } from './read-stream';
import { StringDecoder } from './string-decoder';

interface Options {
  input: ReadStream;
  output?: Sink;
  prompt?: string;
}

class Interface extends EventEmitter {
  closed = false;
  readonly #options: Options;
  #partialLine = '';
  #onAnswer: ((line: string) => void) | undefined;

  constructor(options: Options) {
    super();
    this.#options = { ...options };
    const decoder = new StringDecoder();
    options.input.on('data', (chunk: Uint8Array | string) => this.#take(decoder.write(chunk)));
    options.input.on('end', () => {
      if (this.#partialLine !== '') this.#deliver(this.#partialLine);
      this.close();
    });
  }

  #take(text: string): void {
    const lines = (this.#partialLine + text).split('\n');
    this.#partialLine = lines.pop()!;
    for (const line of lines) this.#deliver(line.endsWith('\r') ? line.slice(0, -1) : line);
  }

  #deliver(line: string): void {
    const onAnswer = this.#onAnswer;
    this.#onAnswer = undefined;
    if (onAnswer) onAnswer(line);
    else this.emit('line', line);
  }

  question(query: string, onAnswer: (line: string) => void): void {
    this.#options.output?.write(query);
    this.#onAnswer = onAnswer;
  }

  setPrompt(prompt: string): void {
    this.#options.prompt = prompt;
  }

  prompt(): void {
    this.#options.output?.write(this.#options.prompt ?? '> ');
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.#options.input.pause();
    this.emit('close');
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<string> {
    const lines: string[] = [];
    let wake = () => {};
    this.on('line', (line: string) => {
      lines.push(line);
      wake();
    });
    this.on('close', () => wake());
    while (lines.length > 0 || !this.closed) {
      if (lines.length === 0) await new Promise<void>((resolve) => (wake = resolve));
      yield* lines.splice(0);
    }
  }
}

export const readline = {
  Interface,
  createInterface: (input: Options | ReadStream, output?: Sink) =>
    new Interface('input' in input ? input : { input, output }),
};
