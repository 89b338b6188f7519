/** The clock of `performance.now` and the timers. */

const origin = engine.ask('clockOrigin');

/** Milliseconds since the process began. */
export function uptime(): number {
  return origin === undefined ? engine.ask('uptime') : engine.steadyTime() - origin;
}
