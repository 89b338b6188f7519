/** https://nodejs.org/api/readline.html#tty-keybindings */
import { uptime } from '../clock';
import { show } from '../errors';
import { process } from '../process';
import { clearScreenDown, cursorTo, moveCursor } from './cursor';
import type { Key } from './keys';
import { placeAfter, tabulate } from './layout';
import type { LineReader } from './reader';

type Completion = [choices: string[], completed: string];

/** By a key's name, after `C-`, `M-` or `C-S-` for its modifiers. */
const BINDINGS: Record<string, (editor: Editor) => unknown> = {
  ...bind('left C-b', (editor) => editor.moveBy(-editor.unitsBefore)),
  ...bind('right C-f', (editor) => editor.moveBy(editor.unitsAfter)),
  ...bind('home C-a', (editor) => editor.moveBy(-Infinity)),
  ...bind('end C-e', (editor) => editor.moveBy(Infinity)),
  ...bind('C-left M-b', (editor) => editor.moveBy(-editor.wordBefore)),
  ...bind('C-right M-f', (editor) => editor.moveBy(editor.wordAfter)),
  ...bind('backspace C-h', (editor) => editor.remove(-editor.unitsBefore)),
  ...bind('delete', (editor) => editor.remove(editor.unitsAfter)),
  ...bind('C-w C-backspace M-backspace', (editor) => editor.remove(-editor.wordBefore)),
  ...bind('C-delete M-d M-delete', (editor) => editor.remove(editor.wordAfter)),
  ...bind('C-u C-S-backspace', (editor) => editor.kill(-Infinity)),
  ...bind('C-k C-S-delete', (editor) => editor.kill(Infinity)),
  ...bind('C-y', (editor) => editor.yank(false)),
  ...bind('M-y', (editor) => editor.yank(true)),
  ...bind('up C-p', (editor) => editor.recall(1)),
  ...bind('down C-n', (editor) => editor.recall(-1)),
  ...bind('C-l', (editor) => editor.clearScreen()),
  ...bind('C-c', ({ reader }) => reader.emit('SIGINT') || reader.close()),
  ...bind('C-d', (editor) => (editor.reader.line === '' ? editor.reader.close() : editor.remove(editor.unitsAfter))),
  ...bind('C-z', (editor) => editor.suspend()),
  ...bind('\x1f', (editor) => editor.travel('undos', 'redos')),
  ...bind('\x1e', (editor) => editor.travel('redos', 'undos')),
  ...bind('return enter', (editor) => editor.acceptLine()),
};

function bind(names: string, action: (editor: Editor) => unknown): typeof BINDINGS {
  return Object.fromEntries(names.split(' ').map((name) => [name, action]));
}

function bindingNameOf({ name, sequence, ctrl, meta, shift }: Key): string {
  if (name === undefined) return sequence ?? '';
  return (ctrl ? (shift ? 'C-S-' : 'C-') : meta ? 'M-' : '') + name;
}

function commonPrefixOf(texts: readonly string[]): string {
  return texts.reduce((prefix, text) => {
    let length = 0;
    while (length < prefix.length && prefix[length] === text[length]) length++;
    return prefix.slice(0, length);
  });
}

/** The line and the cursor are the reader's own, since programs read and change them. */
export class Editor {
  readonly isDumb = (process as unknown as { env: Members }).env.TERM === 'dumb';
  /** Earlier and later states of the line. */
  undos: [line: string, cursor: number][] = [];
  redos: [line: string, cursor: number][] = [];
  /** What has been killed, latest first, and the index of what was last yanked. */
  private readonly killed: string[] = [];
  private yankIndex = 0;
  /** -1 for the line that is being typed. */
  private historyIndex = -1;
  /** Going through the history, only lines that start with this count. */
  private historyPrefix: string | undefined;
  private lastKeyName = '';
  /** The rows between the prompt's start and the cursor. */
  private cursorRows = 0;

  constructor(readonly reader: LineReader) {}

  /** Whether more keys have come with this one. */
  private get isPasting(): boolean {
    return (this.reader as unknown as Members).isCompletionEnabled === false;
  }

  private get before(): string {
    return this.reader.line.slice(0, this.reader.cursor);
  }

  private get after(): string {
    return this.reader.line.slice(this.reader.cursor);
  }

  get unitsBefore(): number {
    return /[^]$/u.exec(this.before.slice(-2))?.[0].length ?? 0;
  }

  get unitsAfter(): number {
    return /^[^]/u.exec(this.after)?.[0].length ?? 0;
  }

  get wordBefore(): number {
    return /(?:[^\w\s]+|\w+)?\s*$/.exec(this.before)![0].length;
  }

  get wordAfter(): number {
    return /^(?:\s+|[^\w\s]+|\w+)?\s*/.exec(this.after)![0].length;
  }

  press(text: string | undefined, key: Key): void {
    const { reader } = this;
    const name = bindingNameOf(key);
    const isSecondHalf = name === 'enter' && reader._followsReturn();
    reader._returnTime = name === 'return' ? uptime() : undefined;
    this.historyPrefix = name === 'up' || name === 'down' ? (this.historyPrefix ?? this.before) : undefined;
    if (name === 'tab' && reader.completer && !this.isPasting) this.complete(this.lastKeyName === 'tab');
    else if (Object.hasOwn(BINDINGS, name)) void (isSecondHalf || BINDINGS[name](this));
    else if (!key.ctrl && !key.meta && name !== 'escape' && typeof text === 'string') this.type(text);
    this.lastKeyName = name;
  }

  redraw(): void {
    const { reader } = this;
    const { output } = reader;
    const whole = reader.getPrompt() + reader.line;
    const end = placeAfter(whole, reader);
    const place = reader.getCursorPos();
    moveCursor(output, 0, -this.cursorRows);
    cursorTo(output, 0);
    clearScreenDown(output);
    reader._writeToOutput(whole);
    // A terminal starts a new row only when something is written there.
    if (end.cols === 0) reader._writeToOutput(' ');
    cursorTo(output, place.cols);
    moveCursor(output, 0, Math.min(place.rows - end.rows, 0));
    this.cursorRows = place.rows;
  }

  moveBy(distance: number): void {
    const { reader } = this;
    const from = reader.getCursorPos();
    reader.cursor = Math.max(0, Math.min(reader.cursor + distance, reader.line.length));
    const to = reader.getCursorPos();
    if (from.rows === to.rows) moveCursor(reader.output, to.cols - from.cols, 0);
    else reader._refreshLine();
  }

  /** Takes out so many units after the cursor, or before it, and gives them. */
  remove(distance: number): string {
    const { line, cursor } = this.reader;
    const [start, end] = distance < 0 ? [Math.max(cursor + distance, 0), cursor] : [cursor, cursor + distance];
    if (distance !== 0) this.replaceLine(line.slice(0, start) + line.slice(end), start);
    return line.slice(start, end);
  }

  kill(distance: number): void {
    const text = this.remove(distance);
    if (text !== '' && text !== this.killed[0]) this.killed.unshift(text);
    this.yankIndex = 0;
  }

  yank(replacesLast: boolean): void {
    const { killed } = this;
    if (killed.length === 0 || (replacesLast && !/^[CM]-y$/.test(this.lastKeyName))) return;
    if (!replacesLast) return this.insert(killed[this.yankIndex]);
    const kept = this.before.slice(0, -killed[this.yankIndex].length);
    this.yankIndex = (this.yankIndex + 1) % killed.length;
    const start = kept + killed[this.yankIndex];
    this.replaceLine(start + this.after, start.length);
  }

  travel(from: 'undos' | 'redos', to: 'undos' | 'redos'): void {
    const { reader } = this;
    if (this[from].length === 0) return;
    this[to].push([reader.line, reader.cursor]);
    [reader.line, reader.cursor] = this[from].pop()!;
    reader._refreshLine();
  }

  /** Goes to an older line for 1, and a newer one for -1. Past either end is what was typed. */
  recall(step: 1 | -1): void {
    const { history, line } = this.reader;
    const prefix = this.historyPrefix ?? '';
    let index = this.historyIndex + step;
    if (index < -1 || index > history.length || history.length === 0) return;
    while (index in history && (!history[index].startsWith(prefix) || history[index] === line)) index += step;
    this.historyIndex = index;
    const recalled = history[index] ?? prefix;
    this.replaceLine(recalled, recalled.length);
  }

  clearScreen(): void {
    cursorTo(this.reader.output, 0, 0);
    clearScreenDown(this.reader.output);
    this.reader._refreshLine();
  }

  suspend(): void {
    const { reader } = this;
    if (reader.emit('SIGTSTP')) return;
    process.once('SIGCONT', () => {
      reader.pause();
      reader.emit('SIGCONT');
      reader.input.setRawMode?.(true);
      reader._refreshLine();
    });
    reader.input.setRawMode?.(false);
    process.kill(process.pid, 'SIGTSTP');
  }

  startNewLine(): void {
    this.moveBy(Infinity);
    this.reader._writeToOutput('\r\n');
    Object.assign(this.reader, { line: '', cursor: 0 });
    this.cursorRows = 0;
  }

  acceptLine(): void {
    const { line } = this.reader;
    this.remember(line);
    [this.undos, this.redos] = [[], []];
    this.startNewLine();
    this.reader._onLine(line);
  }

  private remember(line: string): void {
    const { history, historySize, removeHistoryDuplicates } = this.reader;
    this.historyIndex = -1;
    if (historySize === 0 || line.trim() === '') return;
    if (history[0] !== line) {
      if (removeHistoryDuplicates && history.includes(line)) history.splice(history.indexOf(line), 1);
      if (history.unshift(line) > historySize) history.pop();
    }
    this.reader.emit('history', history);
  }

  private replaceLine(line: string, cursor: number): void {
    const { reader } = this;
    this.undos.push([reader.line, reader.cursor]);
    Object.assign(reader, { line, cursor })._refreshLine();
  }

  private type(text: string): void {
    text.split(/\r\n?|\n/).forEach((part, index) => {
      if (index > 0) this.acceptLine();
      if (part !== '') this.insert(part);
    });
  }

  private insert(text: string): void {
    const { reader } = this;
    if (this.after !== '') return this.replaceLine(this.before + text + this.after, reader.cursor + text.length);
    const rows = this.isPasting ? 0 : reader.getCursorPos().rows;
    this.undos.push([reader.line, reader.cursor]);
    reader.line += text;
    reader.cursor += text.length;
    if (!this.isPasting && reader.getCursorPos().rows > rows) reader._refreshLine();
    else reader._writeToOutput(text);
  }

  /** A completer gives its answer, a promise of it, or with two parameters calls back. */
  private complete(listsChoices: boolean): void {
    const { reader } = this;
    const finish = (error: unknown, completion?: unknown) => {
      reader.resume();
      if (error) reader._writeToOutput(`Tab completion error: ${show(error)}`);
      else this.applyCompletion(completion as Completion, listsChoices);
    };
    reader.pause();
    if (reader.completer!.length === 2) return void reader.completer!(this.before, finish);
    const answer = reader.completer!(this.before);
    if (answer instanceof Promise) answer.then((completion) => finish(null, completion), finish);
    else finish(null, answer);
  }

  private applyCompletion([choices, completed]: Completion, listsChoices: boolean): void {
    if (!choices?.some((choice) => choice !== '')) return;
    const prefix = commonPrefixOf(choices.filter((choice) => choice !== ''));
    if (prefix.startsWith(completed) && prefix !== completed) return this.insert(prefix.slice(completed.length));
    if (!completed.startsWith(prefix)) {
      const start = this.before.slice(0, this.before.length - completed.length) + prefix;
      return this.replaceLine(start + this.after, start.length);
    }
    if (!listsChoices) return;
    this.reader._writeToOutput(tabulate(choices, this.reader.columns));
    this.reader._refreshLine();
  }
}
