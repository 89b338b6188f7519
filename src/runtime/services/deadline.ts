/** The time-out's signal stops only emitted code, so a service that may take long runs under V8's own watchdog. */
import { Script, createContext, type Context } from 'node:vm';

/** A service ran past the engine's deadline. The guest cannot catch it. */
export class DeadlineExceeded extends Error {
  constructor() {
    super('A service ran past the deadline');
  }
}

export class Watchdog {
  /** The script only calls a function of ours: no guest source is ever evaluated. */
  private script: Script | undefined;
  private context: Context | undefined;

  /** `remainingMs` gives undefined while there is no deadline. */
  constructor(private readonly remainingMs: () => number | undefined) {}

  run<T>(work: () => T): T {
    const remainingMs = this.remainingMs();
    if (remainingMs === undefined) return work();
    if (remainingMs <= 0) throw new DeadlineExceeded();
    const script = (this.script ??= new Script('work()'));
    const context = (this.context ??= createContext({ work: undefined }));
    context.work = work;
    try {
      return script.runInContext(context, { timeout: Math.min(Math.ceil(remainingMs), 0xffffffff) }) as T;
    } catch (error) {
      throw (error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? new DeadlineExceeded() : error;
    } finally {
      context.work = undefined;
    }
  }
}
