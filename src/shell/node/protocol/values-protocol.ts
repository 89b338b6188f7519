/** What `assert`, `util` and `console` ask of the host. */
export interface ValueCalls {
  equalBytes(a: Uint8Array, b: Uint8Array): boolean;
  /** Each of the system's error numbers, with its name and its message. */
  systemErrors(): [errno: number, nameAndMessage: [string, string]][];
  /** What FORCE_COLOR says of colours. Undefined if it is not set. */
  forcedColours(): boolean | undefined;
}
