/** https://dom.spec.whatwg.org/#aborting-ongoing-activities */
import { codedError, requireInteger, wrongType } from '../errors';
import { DOMException } from './dom-exception';
import { defineHandlerProperty, Event, EventTarget, fire, presentAsInterface } from './event-target';

const MAX_DELAY = 2 ** 32 - 1;
/** Only this file can make a signal. */
const PERMIT = {};

let abort: (signal: AbortSignal, reason: unknown) => void;

function usualReason(): DOMException {
  return new DOMException('This operation was aborted', 'AbortError');
}

export class AbortSignal extends EventTarget {
  #isAborted = false;
  #reason: unknown;
  /** Those of `AbortSignal.any` that this one aborts. */
  readonly #dependants: AbortSignal[] = [];

  static {
    abort = (signal, reason) => {
      if (signal.#isAborted) return;
      signal.#isAborted = true;
      signal.#reason = reason;
      fire(signal, new Event('abort'));
      for (const dependant of signal.#dependants.splice(0)) abort(dependant, reason);
    };
  }

  constructor(permit?: unknown) {
    if (permit !== PERMIT) throw codedError(TypeError, 'ERR_ILLEGAL_CONSTRUCTOR', 'Illegal constructor');
    super();
  }

  static abort(reason: unknown = usualReason()): AbortSignal {
    const signal = new AbortSignal(PERMIT);
    abort(signal, reason);
    return signal;
  }

  static timeout(delay: unknown): AbortSignal {
    requireInteger('delay', delay, 0, MAX_DELAY);
    const signal = new AbortSignal(PERMIT);
    const expire = () => abort(signal, new DOMException('The operation was aborted due to timeout', 'TimeoutError'));
    require<typeof import('../timers')>('../timers').setTimeout(expire, delay).unref();
    return signal;
  }

  static any(sources: unknown): AbortSignal {
    if (!Array.isArray(sources)) throw wrongType('signals', 'an instance of Array', sources);
    sources.forEach((source, index) => {
      if (!(source instanceof AbortSignal)) throw wrongType(`signals[${index}]`, 'an instance of AbortSignal', source);
    });
    const signal = new AbortSignal(PERMIT);
    const aborted = (sources as AbortSignal[]).find((source) => source.#isAborted);
    if (aborted) abort(signal, aborted.#reason);
    else for (const source of sources as AbortSignal[]) source.#dependants.push(signal);
    return signal;
  }

  get aborted(): boolean {
    return this.#isAborted;
  }

  get reason(): unknown {
    return this.#reason;
  }

  throwIfAborted(): void {
    if (this.#isAborted) throw this.#reason;
  }
}

export class AbortController {
  readonly #signal = new AbortSignal(PERMIT);

  get signal(): AbortSignal {
    return this.#signal;
  }

  abort(reason: unknown = usualReason()): void {
    abort(this.#signal, reason);
  }
}

presentAsInterface(AbortSignal, ['aborted']);
presentAsInterface(AbortController, ['signal']);
defineHandlerProperty(AbortSignal.prototype, 'abort');
