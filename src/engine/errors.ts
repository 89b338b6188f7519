/** The errors that an engine's host can meet. */

export class OptionError extends TypeError {
  constructor(
    readonly option: string,
    readonly complaint: string,
  ) {
    super(`${option} ${complaint}`);
  }
}

/** A file that the build makes cannot be used. */
export class NotBuilt extends Error {
  override readonly name = 'NotBuilt';

  constructor(path: string, complaint: string) {
    super(`${path.replace(/[^/]+\/\.\.\//g, '')} ${complaint}. Run \`npm run build\`, or install Lazuli again`);
  }
}

export interface Place {
  readonly file: string;
  /** Lines and columns count from 1. */
  readonly line: number;
  readonly column: number;
  readonly sourceLine: string;
}

export interface GuestErrorDetails {
  readonly name: string;
  readonly message: string;
  readonly place: Place | undefined;
  readonly guestStack: string;
  /** What follows the place in `stack`, if not the name, the message and the frames. */
  readonly shown?: string;
}

/** How much of a long line is shown on each side of the column. */
const EXCERPT_REACH = 100;

function formatPlace({ file, line, column, sourceLine }: Place): string {
  const start = Math.max(0, column - 1 - EXCERPT_REACH);
  const excerpt = sourceLine.slice(start, column + EXCERPT_REACH);
  const indent = excerpt.slice(0, column - 1 - start).replace(/[^\t]/g, ' ');
  return `${file}:${line}:${column}\n${excerpt}\n${indent}^\n\n`;
}

/** A syntax error, or an exception that the guest did not catch. A value that is no error has the name `Uncaught`. */
export class GuestError extends Error {
  readonly place: Place | undefined;
  /** The guest's frames, a line for each. */
  readonly guestStack: string;
  /** Copies, like `cause`. Each is there only if the guest's error has it. */
  declare readonly code?: unknown;
  declare readonly errors?: unknown;

  constructor({ name, message, place, guestStack, shown }: GuestErrorDetails) {
    super(message);
    this.name = name;
    this.place = place;
    this.guestStack = guestStack;
    const frames = guestStack === '' ? '' : `\n${guestStack}`;
    this.stack = `${place === undefined ? '' : formatPlace(place)}${shown ?? this.toString() + frames}`;
  }
}

/** Ends the guest's run at once: no `catch` or `finally` of the guest sees it. */
export class Termination extends Error {}

export class TimeoutError extends Termination {
  override readonly name = 'TimeoutError';

  constructor(timeoutMs: number | undefined) {
    super(`Script execution timed out after ${timeoutMs}ms`);
  }
}

export class OutOfMemoryError extends Termination {
  override readonly name = 'OutOfMemoryError';
}

/** The sealed compiler's own heap is full. */
export class CompilerHeapExhausted extends OutOfMemoryError {
  constructor(maxHeapMb: number) {
    super(`Out of memory: the program has more code than fits in the compiler's heap of ${maxHeapMb} MB`);
  }
}

export class InterruptError extends Termination {
  override readonly name = 'InterruptError';

  constructor() {
    super('Script execution was interrupted by `SIGINT`');
  }
}

/** A bug in Lazuli. The engine that it happened in runs nothing more. */
export class EngineFault extends Termination {
  override readonly name = 'EngineFault';
}
