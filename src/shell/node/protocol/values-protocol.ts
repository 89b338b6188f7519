/** What `assert`, `Buffer`, `util` and `console` ask of the host. */
export interface ValueCalls {
  /** -1, 0 or 1. */
  compareBytes(a: Uint8Array, b: Uint8Array): number;
  /** The nearest index from `start` at which the pattern lies, or -1. */
  findBytes(bytes: Uint8Array, pattern: Uint8Array, start: number, forwards: boolean): number;
  /** Each of the system's error numbers, with its name and its message. */
  systemErrors(): [errno: number, nameAndMessage: [string, string]][];
  /** What FORCE_COLOR says of colours. Undefined if it is not set. */
  forcedColours(): boolean | undefined;
}
