/** How the program was started. */
export const launch = engine.ask('launch');

/** The last value of one of Node's options: '' if it takes none, and undefined if it was not given. */
export function flagValue(name: string): string | undefined {
  return launch.flags[name]?.at(-1);
}
