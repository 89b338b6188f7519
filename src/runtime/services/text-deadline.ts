/** The time-out's signal stops only emitted code, so a match that may backtrack for long runs under V8's own watchdog. */
import { Script, createContext, type Context } from 'node:vm';

/** A service ran past the engine's deadline. The guest cannot catch it. */
export class DeadlineExceeded extends Error {
  constructor() {
    super('A regular expression ran past the deadline');
  }
}

export class Watchdog {
  /** The script only calls a function of ours: no guest source is ever evaluated. */
  private readonly script = new Script('work()');
  private readonly context: Context = createContext({ work: undefined });

  run<T>(work: () => T, remainingMs: number): T {
    if (remainingMs <= 0) throw new DeadlineExceeded();
    this.context.work = work;
    try {
      return this.script.runInContext(this.context, { timeout: Math.min(Math.ceil(remainingMs), 0xffffffff) }) as T;
    } catch (error) {
      throw (error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? new DeadlineExceeded() : error;
    } finally {
      this.context.work = undefined;
    }
  }
}
