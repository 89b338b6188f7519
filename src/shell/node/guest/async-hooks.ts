/** https://nodejs.org/api/async_context.html. A context is a map from storages to their stores, which never changes. */
import { callInContext, enterContext } from './async-context';
import { addRefusals, requireFunction, requireString } from './errors';

type Context = ReadonlyMap<object, unknown> | undefined;

/** The id of the code that runs outside any resource. */
const MAIN_ID = 1;

let lastId = MAIN_ID;
let running: AsyncResource | undefined;
const mainResource = {};

function contextWith(storage: object, store: unknown): Context {
  return new Map(engine.asyncContext() as Context).set(storage, store);
}

export class AsyncResource {
  readonly #id = ++lastId;
  readonly #triggerId: number;
  readonly #context = engine.asyncContext();

  constructor(type: unknown, options?: number | { triggerAsyncId?: number }) {
    requireString('type', type);
    this.#triggerId =
      (typeof options === 'number' ? options : options?.triggerAsyncId) ?? running?.asyncId() ?? MAIN_ID;
  }

  static bind(work: unknown, type?: string, thisValue?: unknown): Callback {
    requireFunction('fn', work);
    return new AsyncResource(type || work.name || 'bound-anonymous-fn').bind(work, thisValue);
  }

  runInAsyncScope(work: Callback, thisValue?: unknown, ...values: unknown[]): unknown {
    const outer = running;
    running = this;
    try {
      return callInContext(this.#context, () => Reflect.apply(work, thisValue, values));
    } finally {
      running = outer;
    }
  }

  bind(work: unknown, thisValue?: unknown): Callback {
    requireFunction('fn', work);
    const resource = this;
    function bound(this: unknown, ...values: unknown[]): unknown {
      return resource.runInAsyncScope(work as Callback, thisValue === undefined ? this : thisValue, ...values);
    }
    return Object.defineProperty(Object.assign(bound, { asyncResource: this }), 'length', { value: work.length });
  }

  /** Only hooks would hear of it, and there are none. */
  emitDestroy(): this {
    return this;
  }

  asyncId(): number {
    return this.#id;
  }

  triggerAsyncId(): number {
    return this.#triggerId;
  }
}

export class AsyncLocalStorage<Store = unknown> {
  /** What contexts know it by. `disable` takes a new one, and so forgets every store. */
  #key = {};

  static bind(work: unknown): Callback {
    return AsyncResource.bind(work);
  }

  static snapshot(): Callback {
    return AsyncResource.bind((work: Callback, ...values: unknown[]) => work(...values));
  }

  disable(): void {
    this.#key = {};
  }

  getStore(): Store | undefined {
    return (engine.asyncContext() as Context)?.get(this.#key) as Store | undefined;
  }

  enterWith(store: Store): void {
    enterContext(contextWith(this.#key, store));
  }

  run<Result>(store: Store | undefined, work: (...values: unknown[]) => Result, ...values: unknown[]): Result {
    const outerStore = this.getStore();
    const outer = engine.asyncContext();
    const inner = contextWith(this.#key, store);
    enterContext(inner);
    try {
      return work(...values);
    } finally {
      // What the work has entered for other storages stays.
      enterContext(engine.asyncContext() === inner ? outer : contextWith(this.#key, outerStore));
    }
  }

  exit(work: Callback, ...values: unknown[]): unknown {
    return this.run(undefined, work, ...values);
  }
}

/** A hook can be made, as packages do while they load, but nothing would ever call it. */
function createHook(): object {
  return addRefusals({ disable: (): object => createHook() }, 'AsyncHook', 'enable');
}

export const asyncHooks = {
  AsyncLocalStorage,
  createHook,
  executionAsyncId: () => running?.asyncId() ?? MAIN_ID,
  triggerAsyncId: () => running?.triggerAsyncId() ?? 0,
  executionAsyncResource: () => running ?? mainResource,
  asyncWrapProviders: Object.freeze({ __proto__: null }),
  AsyncResource,
};
