/** https://nodejs.org/api/readline.html#class-interfaceconstructor. On a terminal, editor.ts makes the lines. */
import { requireSignal } from '../abort';
import { uptime } from '../clock';
import { codedError, invalidValue, requireInteger, requireString, wrongType } from '../errors';
import { ticks } from '../event-loop';
import { EventEmitter } from '../events';
import { on } from '../events/waiting';
import type { Readable, Writable } from '../stream';
import { StringDecoder } from '../string-decoder';
import type { Editor } from './editor';
import type { Key } from './keys';

export type Input = Readable & { setRawMode?(isRaw: boolean): unknown };
type Output = Writable & { isTTY?: boolean; columns?: number };

const LINE_ENDING = /\r\n?|\n/;
const MIN_CRLF_DELAY = 100;
const USUAL_HISTORY_SIZE = 30;
const USUAL_TAB_SIZE = 8;
/** An iterator pauses the input when this many lines are unread. */
const MOST_UNREAD_LINES = 1024;

/** The members with an underscore are not documented, but packages use Node's own of those names. */
export class LineReader extends EventEmitter {
  declare input: Input;
  declare output: Output | undefined;
  declare terminal: boolean;
  declare crlfDelay: number;
  declare completer: Callback | undefined;
  declare history: string[];
  declare historySize: number;
  declare removeHistoryDuplicates: boolean;
  declare tabSize: number;
  declare escapeCodeTimeout: number | undefined;
  declare line: string;
  declare cursor: number;
  declare closed: boolean | undefined;
  declare paused: boolean | undefined;
  declare _prompt: string;
  declare _editor: Editor | undefined;
  declare _decoder: StringDecoder;
  declare _partialLine: string;
  /** When the input last ended with a carriage return, whose line feed may come next. */
  declare _returnTime: number | undefined;
  declare _question: { readonly oldPrompt: string; onAnswer(line: string): void } | undefined;

  get columns(): number {
    return this.output?.columns || Infinity;
  }

  setPrompt(prompt: string): void {
    this._prompt = prompt;
  }

  getPrompt(): string {
    return this._prompt;
  }

  prompt(keepsCursor?: boolean): void {
    this.resume();
    if (this._editor === undefined || this._editor.isDumb) return this._writeToOutput(this._prompt);
    if (!keepsCursor) this.cursor = 0;
    this._refreshLine();
  }

  getCursorPos(): { cols: number; rows: number } {
    return this._getDisplayPos(this._prompt + this.line.slice(0, this.cursor));
  }

  /** Takes the data, or the key, as if it had come from the input. */
  write(data: Uint8Array | string | undefined | null, key?: Key): void {
    this.resume();
    if (this._editor) this._ttyWrite(data as string, key);
    else if (data !== undefined && data !== null) this._normalWrite(data);
  }

  clearLine(): void {
    this._editor?.startNewLine();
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
    if (this.terminal) this.input.setRawMode?.(false);
    this.closed = true;
    this.emit('close');
  }

  /** Lines are gathered from this call on, not from the first `next`. */
  [Symbol.asyncIterator](): AsyncIterableIterator<string> {
    const options = { close: ['close'], highWaterMark: MOST_UNREAD_LINES };
    const events = on(this as never, 'line', options) as AsyncIterableIterator<string[]>;
    const { next } = events;
    const nextLine = async () => {
      const { value, done } = await next();
      return { value: value?.[0], done };
    };
    return Object.assign(events, { next: nextLine }) as never;
  }

  _getCursorPos(): { cols: number; rows: number } {
    return this.getCursorPos();
  }

  _getDisplayPos(text: string): { cols: number; rows: number } {
    return require<typeof import('./layout')>('./layout').placeAfter(text, this);
  }

  _moveCursor(distance: number): void {
    this._editor?.moveBy(distance);
  }

  _writeToOutput(text: string): void {
    requireString('stringToWrite', text);
    this.output?.write(text);
  }

  _refreshLine(): void {
    this._editor?.redraw();
  }

  _ttyWrite(text: string | undefined, key: Key | undefined): void {
    this._editor!.press(text, key ?? {});
  }

  /** Whether a line feed now would be the second half of the last line's ending. */
  _followsReturn(): boolean {
    return this._returnTime !== undefined && uptime() - this._returnTime <= this.crlfDelay;
  }

  _normalWrite(chunk: Uint8Array | string): void {
    let text = this._decoder.write(chunk);
    if (text === '') return;
    if (text.startsWith('\n') && this._followsReturn()) text = text.slice(1);
    const lines = text.split(text.includes('\r') ? LINE_ENDING : '\n');
    lines[0] = this._partialLine + lines[0];
    this._partialLine = lines.pop()!;
    for (const line of lines) this._onLine(line);
    this._returnTime = text.endsWith('\r') ? uptime() : undefined;
  }

  _onLine(line: string): void {
    const question = this._dropQuestion();
    if (question) question.onAnswer(line);
    else this.emit('line', line);
  }

  _ask(query: string, onAnswer: (line: string) => void): void {
    if (this.closed) throw codedError(Error, 'ERR_USE_AFTER_CLOSE', 'readline was closed');
    if (this._question === undefined) {
      this._question = { oldPrompt: this._prompt, onAnswer };
      this.setPrompt(query);
    }
    this.prompt();
  }

  _dropQuestion(): LineReader['_question'] {
    const question = this._question;
    this._question = undefined;
    if (question) this.setPrompt(question.oldPrompt);
    return question;
  }

  _cancelQuestion(): void {
    if (this._dropQuestion() === undefined) return;
    if (this._editor) this._editor.startNewLine();
    else this._writeToOutput('\r\n');
  }
}

function settingsOf(options: Members): Members {
  const { input, output, completer, terminal, prompt = '> ', crlfDelay, escapeCodeTimeout } = options;
  const { history = [], historySize = USUAL_HISTORY_SIZE, removeHistoryDuplicates, tabSize = USUAL_TAB_SIZE } = options;
  if (completer !== undefined && typeof completer !== 'function') throw invalidValue('completer', completer);
  if (!Array.isArray(history)) throw wrongType('history', 'an instance of Array', history);
  if (!(typeof historySize === 'number' && historySize >= 0))
    throw codedError(RangeError, 'ERR_INVALID_ARG_VALUE', invalidValue('historySize', historySize).message);
  requireInteger('tabSize', tabSize, 1, 2 ** 32 - 1);
  return {
    ...{ input, output, completer, history, historySize, tabSize, escapeCodeTimeout, line: '', cursor: 0 },
    removeHistoryDuplicates: Boolean(removeHistoryDuplicates),
    terminal: Boolean(terminal ?? (output as Output | undefined)?.isTTY),
    crlfDelay: Math.max((crlfDelay as number) || 0, MIN_CRLF_DELAY),
    ...{ _prompt: prompt, _decoder: new StringDecoder(), _partialLine: '' },
  };
}

export function initialise(
  this: LineReader,
  first: Members,
  output?: unknown,
  completer?: unknown,
  terminal?: unknown,
): void {
  Reflect.apply(EventEmitter, this, []);
  const options = first?.input ? first : { input: first, output, completer, terminal };
  Object.assign(this, settingsOf(options));
  const { signal } = options;
  requireSignal('options.signal', signal);
  const listen = (
    source: InstanceType<typeof EventEmitter>,
    event: string,
    listener: (...values: never[]) => unknown,
  ) => {
    source.on(event, listener);
    this.once('close', () => source.removeListener(event, listener));
  };
  const { input } = this;
  listen(input, 'error', (error) => this.emit('error', error));
  listen(input, 'end', () => {
    const rest = this.terminal ? this.line : this._partialLine;
    if (rest !== '') this.emit('line', rest);
    this.close();
  });
  if (this.terminal) {
    this._editor = new (require<typeof import('./editor')>('./editor').Editor)(this);
    require<typeof import('./keys')>('./keys').emitKeypressEvents(input, this);
    listen(input, 'keypress', (text, key) => this._ttyWrite(text, key));
    if (typeof this.output?.on === 'function') listen(this.output, 'resize', () => this._refreshLine());
    input.setRawMode?.(true);
  } else {
    listen(input, 'data', (chunk) => this._normalWrite(chunk));
  }
  if (signal?.aborted) ticks.push(() => this.close());
  else signal?.addEventListener('abort', () => this.close(), { once: true });
  input.resume();
}
