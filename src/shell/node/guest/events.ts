/** https://nodejs.org/api/events.html */
import {
  codedError,
  outOfRange,
  requireBoolean,
  requireFunction,
  requireNumber,
  show,
  showBriefly,
  wrongType,
} from './errors';

type EventName = string | symbol;
/** A listener added with `once` is wrapped, and the wrapper keeps the original. */
type Listener = ((...values: never[]) => unknown) & { listener?: Listener };
/** Packages read `_events`, so it has Node's form: a lone listener is not in a list. */
type Listeners = Listener | (Listener[] & { warned?: boolean });
type Table = Record<EventName, Listeners | undefined>;

const errorMonitor = Symbol('events.errorMonitor');
const captureRejectionSymbol = Symbol.for('nodejs.rejection');
const capturesRejections = Symbol('kCapture');

let defaultMaxListeners = 10;
const targetLimits = new WeakMap<object, number>();

const loadProcess = () => require<typeof import('./process')>('./process').process;
const loadWaiting = () => require<typeof import('./events/waiting')>('./events/waiting');

function requireLimit(name: string, count: unknown): asserts count is number {
  requireNumber(name, count);
  if (!(count >= 0)) throw outOfRange(name, '>= 0', count);
}

function clear(emitter: Emitter): Table {
  emitter._events = Object.create(null) as Table;
  emitter._eventsCount = 0;
  return emitter._events;
}

function listOf(emitter: Emitter, event: EventName): Listener[] {
  const listeners = emitter._events?.[event];
  return typeof listeners === 'function' ? [listeners] : (listeners ?? []);
}

function warnOfLeak(emitter: Emitter, type: EventName, count: number, most: number): void {
  const message =
    `Possible EventEmitter memory leak detected. ${count} ${String(type)} listeners added to ` +
    `${showBriefly(emitter)}. MaxListeners is ${most}. Use emitter.setMaxListeners() to increase limit`;
  const name = 'MaxListenersExceededWarning';
  loadProcess().emitWarning(Object.assign(new Error(message), { name, emitter, type, count }));
}

function add<This extends Emitter>(emitter: This, event: EventName, listener: Listener, first: boolean): This {
  requireFunction('listener', listener);
  if (emitter._events?.newListener) emitter.emit('newListener', event, (listener as Listener).listener ?? listener);
  // Old code inherits from EventEmitter without calling it.
  const table = emitter._events ?? clear(emitter);
  const others = table[event];
  if (others === undefined) {
    table[event] = listener;
    emitter._eventsCount++;
    return emitter;
  }
  const list: Listeners = (table[event] = typeof others === 'function' ? [others] : others);
  const count = first ? list.unshift(listener) : list.push(listener);
  const most = emitter._maxListeners ?? defaultMaxListeners;
  if (most > 0 && count > most && !list.warned) {
    list.warned = true;
    warnOfLeak(emitter, event, count, most);
  }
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

function reportRejection(emitter: Emitter, error: unknown, event: EventName, values: unknown[]): void {
  const method = (emitter as unknown as Members)[captureRejectionSymbol];
  if (typeof method === 'function') return void method.call(emitter, error, event, ...values);
  // An 'error' listener that rejects in its turn must not be called for ever.
  const captured = emitter[capturesRejections];
  emitter[capturesRejections] = false;
  try {
    emitter.emit('error', error);
  } finally {
    emitter[capturesRejections] = captured;
  }
}

function watchForRejection(emitter: Emitter, result: unknown, event: EventName, values: unknown[]): void {
  try {
    const then = (result as Members | null)?.then;
    if (typeof then !== 'function') return;
    then.call(result, undefined, (error: unknown) => {
      loadProcess().nextTick(reportRejection, emitter, error, event, values);
    });
  } catch (error) {
    emitter.emit('error', error);
  }
}

function notify(emitter: Emitter, listener: Listener, event: EventName, values: unknown[]): void {
  const result: unknown = Reflect.apply(listener, emitter, values);
  if (result !== undefined && emitter[capturesRejections]) watchForRejection(emitter, result, event, values);
}

class Emitter {
  declare _events: Table | undefined;
  declare _eventsCount: number;
  declare _maxListeners: number | undefined;
  declare [capturesRejections]: boolean;
  declare addListener: this['on'];
  declare off: this['removeListener'];

  setMaxListeners(count: number): this {
    requireLimit('setMaxListeners', count);
    this._maxListeners = count;
    return this;
  }

  getMaxListeners(): number {
    return this._maxListeners ?? defaultMaxListeners;
  }

  emit(event: EventName, ...values: unknown[]): boolean {
    if (event === 'error' && this._events?.[errorMonitor]) this.emit(errorMonitor, ...values);
    const listeners = this._events?.[event];
    if (listeners === undefined) {
      if (event === 'error') throw unhandledError(values[0]);
      return false;
    }
    if (typeof listeners === 'function') notify(this, listeners, event, values);
    else for (const listener of listeners.slice()) notify(this, listener, event, values);
    return true;
  }

  on(event: EventName, listener: Listener): this {
    return add(this, event, listener, false);
  }

  prependListener(event: EventName, listener: Listener): this {
    return add(this, event, listener, true);
  }

  once(event: EventName, listener: Listener): this {
    this.on(event, onceOnly(this, event, listener));
    return this;
  }

  prependOnceListener(event: EventName, listener: Listener): this {
    this.prependListener(event, onceOnly(this, event, listener));
    return this;
  }

  removeListener(event: EventName, listener: Listener): this {
    requireFunction('listener', listener);
    const list = listOf(this, event);
    let index = list.length - 1;
    while (index >= 0 && list[index] !== listener && list[index].listener !== listener) index--;
    if (index < 0) return this;
    const table = this._events!;
    const [removed] = list.splice(index, 1);
    if (list.length === 1) table[event] = list[0];
    if (list.length === 0) {
      delete table[event];
      this._eventsCount--;
    }
    if (table.removeListener) this.emit('removeListener', event, removed.listener ?? listener);
    return this;
  }

  removeAllListeners(...given: [event?: EventName]): this {
    const table = this._events;
    if (table === undefined) return this;
    if (given.length === 0) {
      if (table.removeListener) {
        for (const name of Reflect.ownKeys(table)) if (name !== 'removeListener') this.removeAllListeners(name);
        this.removeAllListeners('removeListener');
      }
      clear(this);
      return this;
    }
    const event = given[0]!;
    if (table.removeListener) {
      for (const listener of listOf(this, event).toReversed()) this.removeListener(event, listener);
    } else if (table[event] !== undefined) {
      delete table[event];
      this._eventsCount--;
    }
    return this;
  }

  listeners(event: EventName): Listener[] {
    return listOf(this, event).map((each) => each.listener ?? each);
  }

  rawListeners(event: EventName): Listener[] {
    return listOf(this, event).slice();
  }

  listenerCount(event: EventName, listener?: Listener): number {
    const list = listOf(this, event);
    return listener ? list.filter((each) => each === listener || each.listener === listener).length : list.length;
  }

  eventNames(): EventName[] {
    return Reflect.ownKeys(this._events ?? {});
  }
}

function init(this: Emitter, options?: { captureRejections?: unknown }): void {
  if (this._events === undefined || this._events === Object.getPrototypeOf(this)._events) clear(this);
  this._maxListeners ||= undefined;
  const captures = options?.captureRejections || prototype[capturesRejections];
  requireBoolean('options.captureRejections', captures);
  this[capturesRejections] = captures;
}

/** A plain function with enumerable methods, for code that calls it on its own object or copies its prototype. */
const construct = function EventEmitter(this: Emitter, options?: object): void {
  statics.init.call(this, options);
};

const prototype: Emitter = construct.prototype;
Object.assign(prototype, { _events: undefined, _eventsCount: 0, _maxListeners: undefined });
for (const name of Object.getOwnPropertyNames(Emitter.prototype)) {
  if (name !== 'constructor') construct.prototype[name] = Emitter.prototype[name as keyof Emitter];
}
Object.assign(prototype, { addListener: prototype.on, off: prototype.removeListener });
Object.defineProperty(prototype, capturesRejections, { value: false, writable: true });

function requireEmitter(name: string, emitter: Emitter | undefined, method: keyof Emitter): Emitter {
  if (typeof emitter?.[method] === 'function') return emitter;
  const { EventTarget, listenersOf } = require<typeof import('./web/event-target')>('./web/event-target');
  if (!(emitter instanceof EventTarget)) throw wrongType(name, 'an instance of EventEmitter or EventTarget', emitter);
  // Nothing warns of an EventTarget's listeners, so its limit is only kept.
  return {
    listeners: (event: string) => listenersOf(emitter, event),
    getMaxListeners: () => targetLimits.get(emitter) ?? defaultMaxListeners,
    setMaxListeners: (count: number) => targetLimits.set(emitter, count),
  } as unknown as Emitter;
}

const statics = Object.assign(construct, {
  EventEmitter: construct,
  usingDomains: false,
  captureRejectionSymbol,
  errorMonitor,
  init,
  once: (emitter: never, event: EventName, options?: unknown) => loadWaiting().once(emitter, event, options),
  on: (emitter: never, event: EventName, options?: unknown) => loadWaiting().on(emitter, event, options),
  addAbortListener: (signal: unknown, listener: unknown) => loadWaiting().addAbortListener(signal, listener),
  getEventListeners: (emitter: Emitter, event: EventName) =>
    requireEmitter('emitter', emitter, 'listeners').listeners(event),
  getMaxListeners: (emitter: Emitter) => requireEmitter('emitter', emitter, 'getMaxListeners').getMaxListeners(),
  setMaxListeners(count: unknown = defaultMaxListeners, ...emitters: Emitter[]): void {
    requireLimit('setMaxListeners', count);
    if (emitters.length === 0) defaultMaxListeners = count;
    for (const emitter of emitters) requireEmitter('eventTargets', emitter, 'setMaxListeners').setMaxListeners(count);
  },
  listenerCount: (emitter: Emitter, event: EventName) =>
    typeof emitter.listenerCount === 'function' ? emitter.listenerCount(event) : listOf(emitter, event).length,
});

Object.defineProperties(statics, {
  EventEmitterAsyncResource: {
    enumerable: true,
    get: () => require<typeof import('./events/async-resource')>('./events/async-resource').EventEmitterAsyncResource,
  },
  captureRejections: {
    enumerable: true,
    get: () => prototype[capturesRejections],
    set(captures: unknown) {
      requireBoolean('EventEmitter.captureRejections', captures);
      prototype[capturesRejections] = captures;
    },
  },
  defaultMaxListeners: {
    enumerable: true,
    get: () => defaultMaxListeners,
    set(count: unknown) {
      requireLimit('defaultMaxListeners', count);
      defaultMaxListeners = count;
    },
  },
});

export const EventEmitter = statics as unknown as typeof Emitter;
export type { EventName, Listener };
