/** https://nodejs.org/api/readline.html#readlineemitkeypresseventsstream-interface */
import type { Readable } from '../stream';
import { StringDecoder } from '../string-decoder';
import { setTimeout } from '../timers';

export interface Key {
  sequence?: string;
  name?: string;
  ctrl?: boolean;
  meta?: boolean;
  shift?: boolean;
  /** Of an escape sequence, less its modifiers. */
  code?: string;
}

const ESCAPE = '\x1b';
/** How long a lone escape waits for the rest of a sequence. */
const USUAL_ESCAPE_TIMEOUT = 500;

/* eslint-disable no-control-regex */
/** A terminal's sequence for a key, or else one character, perhaps after an escape. */
const KEY = /\x1b{1,2}(?:O\d?[^]|\[\[?(?:\d{1,3}(?:;\d)?)?[^])|\x1b{0,2}[^]/uy;
const UNFINISHED = /\x1b{1,2}(?:O\d?|\[\[?(?:\d{1,3}(?:;\d?)?)?)?$/y;
const SEQUENCE = /^\x1b{1,2}(?<start>O|\[\[?)(?<number>\d*)(?:;(?<modifier>\d))?(?<end>[^])$/u;
/* eslint-enable no-control-regex */

const BY_LETTER: Record<string, string | undefined> = {
  ...{ A: 'up', B: 'down', C: 'right', D: 'left', E: 'clear', F: 'end', H: 'home' },
  ...{ P: 'f1', Q: 'f2', R: 'f3', S: 'f4', Z: 'tab' },
};
const BY_NUMBER: Record<string, string | undefined> = {
  ...{ 1: 'home', 2: 'insert', 3: 'delete', 4: 'end', 5: 'pageup', 6: 'pagedown', 7: 'home', 8: 'end' },
  ...Object.fromEntries(
    [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24].map((number, index) => [number, `f${index + 1}`]),
  ),
  ...{ 200: 'paste-start', 201: 'paste-end' },
};
const BY_CHARACTER: Record<string, string | undefined> = {
  ...{ '\r': 'return', '\n': 'enter', '\t': 'tab', '\b': 'backspace', '\x7f': 'backspace' },
  ...{ [ESCAPE]: 'escape', ' ': 'space' },
};

const decoded = new WeakSet<object>();

function describeSequence({ start, number, modifier, end }: Record<string, string>, key: Key): void {
  const isNumbered = '~^$'.includes(end);
  // A modifier is 1 more than the bits of shift, alt, control and meta.
  const bits = Number(modifier ?? (isNumbered || number === '' ? 1 : number)) - 1;
  const isConsoleKey = start === '[[' && /[A-E]/.test(end);
  const isModifiedArrow = /[a-e]/.test(end);
  const letterName = isConsoleKey
    ? `f${end.charCodeAt(0) - 0x40}`
    : BY_LETTER[isModifiedArrow ? end.toUpperCase() : end];
  key.name = (isNumbered ? BY_NUMBER[number] : letterName) ?? 'undefined';
  key.ctrl = (bits & 4) !== 0 || end === '^' || (isModifiedArrow && start === 'O');
  key.meta = (bits & 10) !== 0;
  key.shift = (bits & 1) !== 0 || end === '$' || end === 'Z' || (isModifiedArrow && start !== 'O');
  key.code = start + (isNumbered ? number : '') + end;
}

function keyOf(sequence: string): Key {
  const key: Key = { sequence, name: undefined, ctrl: false, meta: false, shift: false };
  const parts = SEQUENCE.exec(sequence)?.groups;
  if (parts) return (describeSequence(parts, key), key);
  const character = [...sequence].at(-1)!;
  key.meta = sequence.startsWith(ESCAPE);
  key.name = BY_CHARACTER[character];
  if (key.name === undefined && character <= '\x1a' && !key.meta) {
    key.name = String.fromCharCode(character.charCodeAt(0) + 0x60);
    key.ctrl = true;
  } else if (/^[\dA-Za-z]$/.test(character)) {
    key.name = character.toLowerCase();
    key.shift = key.name !== character;
  }
  return key;
}

function matchAt(pattern: RegExp, text: string, index: number): string | undefined {
  pattern.lastIndex = index;
  return pattern.exec(text)?.[0];
}

/** `isCompletionEnabled` is cleared for all but the last key of a chunk, so that a pasted tab stays a tab. */
export function emitKeypressEvents(
  stream: Readable,
  reader: { escapeCodeTimeout?: number; isCompletionEnabled?: boolean } = {},
): void {
  if (decoded.has(stream)) return;
  decoded.add(stream);
  const decoder = new StringDecoder();
  let unfinished = '';
  let timer: { close(): void } | undefined;

  const emit = (sequence: string) =>
    stream.emit('keypress', sequence.startsWith(ESCAPE) ? undefined : sequence, keyOf(sequence));

  function onData(chunk: Uint8Array | string): void {
    if (stream.listenerCount('keypress') === 0) return void stream.off('data', onData).on('newListener', onNewListener);
    timer?.close();
    const text = unfinished + decoder.write(chunk);
    unfinished = '';
    for (let index = 0; index < text.length;) {
      unfinished = matchAt(UNFINISHED, text, index) ?? '';
      if (unfinished !== '') break;
      const sequence = matchAt(KEY, text, index)!;
      index += sequence.length;
      reader.isCompletionEnabled = index === text.length;
      emit(sequence);
    }
    reader.isCompletionEnabled = true;
    if (!unfinished.endsWith(ESCAPE)) return;
    const giveUp = () => {
      const sequence = unfinished;
      unfinished = '';
      emit(sequence);
    };
    timer = setTimeout(giveUp, reader.escapeCodeTimeout ?? USUAL_ESCAPE_TIMEOUT);
  }

  function onNewListener(event: unknown): void {
    if (event === 'keypress') stream.off('newListener', onNewListener).on('data', onData);
  }

  if (stream.listenerCount('keypress') > 0) stream.on('data', onData);
  else stream.on('newListener', onNewListener);
}
