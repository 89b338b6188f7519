/** https://nodejs.org/api/events.html */
import { codedError, requireFunction, show } from './errors';

type EventName = string | symbol;
/** A listener added with `once` is wrapped, and the wrapper keeps the original. */
type Listener = ((...values: never[]) => unknown) & { listener?: Listener };

interface State {
  _events?: Record<EventName, Listener[] | undefined>;
  _maxListeners?: number;
}

/** Made on first use, since old code inherits from EventEmitter without calling it. */
function tableOf(emitter: State) {
  return (emitter._events ??= Object.create(null) as NonNullable<State['_events']>);
}

/** Lists are replaced, never changed, so that `emit` need not copy them. */
function add<This extends Emitter>(emitter: This, event: EventName, listener: Listener, first: boolean): This {
  requireFunction('listener', listener);
  const table = tableOf(emitter);
  if (table.newListener) emitter.emit('newListener', event, (listener as Listener).listener ?? listener);
  const others = table[event] ?? [];
  table[event] = first ? [listener, ...others] : [...others, listener];
  return emitter;
}

function onceOnly(emitter: Emitter, event: EventName, listener: Listener): Listener {
  requireFunction('listener', listener);
  let hasFired = false;
  const wrapper = (...values: unknown[]) => {
    if (hasFired) return undefined;
    hasFired = true;
    emitter.removeListener(event, wrapper);
    return Reflect.apply(listener, emitter, values);
  };
  wrapper.listener = listener;
  return wrapper;
}

function unhandledError(error: unknown): unknown {
  if (error instanceof Error) return error;
  const wrapper = codedError(Error, 'ERR_UNHANDLED_ERROR', `Unhandled error. (${show(error)})`);
  return Object.assign(wrapper, { context: error });
}

class Emitter implements State {
  declare _events: State['_events'];
  declare _maxListeners: number | undefined;
  declare addListener: this['on'];
  declare off: this['removeListener'];

  on(event: EventName, listener: Listener): this {
    return add(this, event, listener, false);
  }

  prependListener(event: EventName, listener: Listener): this {
    return add(this, event, listener, true);
  }

  once(event: EventName, listener: Listener): this {
    return this.on(event, onceOnly(this, event, listener));
  }

  prependOnceListener(event: EventName, listener: Listener): this {
    return this.prependListener(event, onceOnly(this, event, listener));
  }

  removeListener(event: EventName, listener: Listener): this {
    requireFunction('listener', listener);
    const table = tableOf(this);
    const listeners = table[event] ?? [];
    const index = listeners.findLastIndex((each) => each === listener || each.listener === listener);
    if (index < 0) return this;
    if (listeners.length === 1) delete table[event];
    else table[event] = listeners.toSpliced(index, 1);
    if (table.removeListener) this.emit('removeListener', event, listeners[index].listener ?? listener);
    return this;
  }

  removeAllListeners(event?: EventName): this {
    const others = this.eventNames().filter((name) => name !== 'removeListener');
    for (const name of event === undefined ? [...others, 'removeListener'] : [event]) {
      for (const listener of this.rawListeners(name).reverse()) this.removeListener(name, listener);
    }
    return this;
  }

  emit(event: EventName, ...values: unknown[]): boolean {
    const listeners = this._events?.[event];
    if (listeners === undefined) {
      if (event === 'error') throw unhandledError(values[0]);
      return false;
    }
    for (const listener of listeners) Reflect.apply(listener, this, values);
    return true;
  }

  rawListeners(event: EventName): Listener[] {
    return this._events?.[event]?.slice() ?? [];
  }

  listeners(event: EventName): Listener[] {
    return this.rawListeners(event).map((each) => each.listener ?? each);
  }

  listenerCount(event: EventName): number {
    return this._events?.[event]?.length ?? 0;
  }

  eventNames(): EventName[] {
    return Reflect.ownKeys(tableOf(this));
  }

  setMaxListeners(count: number): this {
    this._maxListeners = count;
    return this;
  }

  getMaxListeners(): number {
    return this._maxListeners ?? statics.defaultMaxListeners;
  }
}

async function once(emitter: Emitter, event: EventName): Promise<unknown[]> {
  return new Promise((resolve, reject) => {
    const onEvent = (...values: unknown[]) => {
      emitter.removeListener('error', onError);
      resolve(values);
    };
    const onError = (error: unknown) => {
      emitter.removeListener(event, onEvent);
      reject(error);
    };
    emitter.once(event, onEvent);
    if (event !== 'error') emitter.once('error', onError);
  });
}

/** A plain function with enumerable methods, for code that calls it on its own object or copies its prototype. */
const construct = function EventEmitter(this: State): void {
  if (!Object.hasOwn(this, '_events')) this._events = Object.create(null);
};

for (const name of Object.getOwnPropertyNames(Emitter.prototype)) {
  if (name !== 'constructor') construct.prototype[name] = Emitter.prototype[name as keyof Emitter];
}
Object.assign(construct.prototype, { addListener: Emitter.prototype.on, off: Emitter.prototype.removeListener });

const statics = Object.assign(construct, {
  EventEmitter: construct,
  defaultMaxListeners: 10,
  once,
  getEventListeners: (emitter: Emitter, event: EventName) => emitter.listeners(event),
  listenerCount: (emitter: Emitter, event: EventName) => emitter.listenerCount(event),
});

export const EventEmitter = statics as unknown as typeof Emitter;
export type { EventName, Listener };
