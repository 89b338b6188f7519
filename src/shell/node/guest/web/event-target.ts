/** https://dom.spec.whatwg.org/#events. As in Node there is no tree, so an event has one target. */
import { uptime } from '../clock';
import { codedError, requireArguments, requireObject, show, wrongType } from '../errors';
import { isObject } from '../types';

type Handler = Callback | { handleEvent?: Callback };

interface Subscription {
  readonly handler: Handler;
  readonly captures: boolean;
  readonly isOnce: boolean;
  /** One that was added by a port's `on` gets the event's data, and not the event. */
  readonly takesData: boolean;
  isRemoved: boolean;
}

interface EventState {
  target: EventTarget | null;
  isDispatching: boolean;
  isStopped: boolean;
  isTrusted: boolean;
}

const PHASES = { NONE: 0, CAPTURING_PHASE: 1, AT_TARGET: 2, BUBBLING_PHASE: 3 };

export const inspectSymbol = Symbol.for('nodejs.util.inspect.custom');
/** A subclass's method that hears of each change in the listeners for a type. */
export const listenersChanged = Symbol('listenersChanged');

/** Makes a class look like one of the web's: tagged, with enumerable members, and shown by the getters named. */
export function presentAsInterface(type: { name: string; prototype: object }, shown: readonly string[]): void {
  const { prototype } = type;
  for (const name of Object.getOwnPropertyNames(prototype)) {
    if (name !== 'constructor') Object.defineProperty(prototype, name, { enumerable: true });
  }
  function showMembers(this: Members, depth: number, options: Members, inspect: Callback): unknown {
    if (depth < 0) return type.name;
    const members = Object.fromEntries(shown.map((name) => [name, this[name]]));
    return `${this.constructor.name} ${inspect(members, { ...options, depth: options.depth === null ? null : (options.depth as number) - 1 })}`;
  }
  Object.defineProperties(prototype, {
    [Symbol.toStringTag]: { value: type.name, configurable: true },
    [inspectSymbol]: { value: showMembers, writable: true, configurable: true },
  });
}

let stateOf: (event: unknown) => EventState | undefined;
let subscriptionsOf: (target: unknown) => Map<string, Subscription[]>;

export class Event {
  readonly #type: string;
  readonly #bubbles: boolean;
  readonly #cancelable: boolean;
  readonly #composed: boolean;
  readonly #timeStamp = uptime();
  readonly #state: EventState = { target: null, isDispatching: false, isStopped: false, isTrusted: false };
  #isPrevented = false;
  #cancelsBubbling = false;

  static {
    stateOf = (event) => (isObject(event) && #state in event ? (event as Event).#state : undefined);
  }

  constructor(type: unknown, options: unknown = {}) {
    requireArguments(arguments.length, 'type');
    requireObject('options', options ?? {});
    const { bubbles, cancelable, composed } = (options ?? {}) as Members;
    this.#type = `${type}`;
    this.#bubbles = Boolean(bubbles);
    this.#cancelable = Boolean(cancelable);
    this.#composed = Boolean(composed);
  }

  stopImmediatePropagation(): void {
    this.#cancelsBubbling = this.#state.isStopped = true;
  }

  stopPropagation(): void {
    this.#cancelsBubbling = true;
  }

  preventDefault(): void {
    this.#isPrevented = this.#cancelable;
  }

  composedPath(): unknown[] {
    return this.#state.isDispatching ? [this.target] : [];
  }

  get type(): string {
    return this.#type;
  }

  get target(): EventTarget | null {
    return this.#state.target;
  }

  get srcElement(): EventTarget | null {
    return this.#state.target;
  }

  get currentTarget(): EventTarget | null {
    return this.#state.isDispatching ? this.#state.target : null;
  }

  get eventPhase(): number {
    return this.#state.isDispatching ? PHASES.AT_TARGET : PHASES.NONE;
  }

  get bubbles(): boolean {
    return this.#bubbles;
  }

  get cancelable(): boolean {
    return this.#cancelable;
  }

  get composed(): boolean {
    return this.#composed;
  }

  get defaultPrevented(): boolean {
    return this.#isPrevented;
  }

  get returnValue(): boolean {
    return !this.#isPrevented;
  }

  get timeStamp(): number {
    return this.#timeStamp;
  }

  get isTrusted(): boolean {
    return this.#state.isTrusted;
  }

  get cancelBubble(): boolean {
    return this.#cancelsBubbling;
  }

  set cancelBubble(cancels: unknown) {
    if (cancels) this.#cancelsBubbling = true;
  }
}

export class CustomEvent extends Event {
  readonly #detail: unknown;

  constructor(type: unknown, options?: Members) {
    requireArguments(arguments.length, 'type');
    super(type, options);
    this.#detail = options?.detail ?? null;
  }

  get detail(): unknown {
    return this.#detail;
  }
}

/** What a listener throws, or rejects with, is an uncaught exception. It does not stop the other listeners. */
function throwLater(error: unknown): void {
  require<typeof import('../event-loop')>('../event-loop').ticks.push(() => {
    throw error;
  });
}

function notify(target: EventTarget, { handler, takesData }: Subscription, event: Event, data: unknown): void {
  try {
    const argument = takesData ? data : event;
    const result = typeof handler === 'function' ? handler.call(target, argument) : handler.handleEvent?.(argument);
    if (isObject(result) && typeof result.then === 'function') result.then(undefined, throwLater);
  } catch (error) {
    throwLater(error);
  }
}

function dispatch(target: EventTarget, event: Event, data: unknown): void {
  const state = Object.assign(stateOf(event)!, { target, isDispatching: true });
  for (const subscription of subscriptionsOf(target).get(event.type) ?? []) {
    if (state.isStopped) break;
    if (subscription.isRemoved) continue;
    if (subscription.isOnce) unsubscribe(target, event.type, subscription.handler, subscription.captures);
    notify(target, subscription, event, data);
  }
  state.isDispatching = false;
}

/** For an event that Lazuli itself has made. */
export function fire(target: EventTarget, event: Event, data: unknown = event): void {
  stateOf(event)!.isTrusted = true;
  dispatch(target, event, data);
}

export function listenersOf(target: unknown, type: string): Handler[] {
  return (subscriptionsOf(target).get(type) ?? []).map(({ handler }) => handler);
}

export function typesListenedFor(target: unknown): string[] {
  return [...subscriptionsOf(target).keys()];
}

/** A list is replaced and never changed, so a dispatch goes through the one that it started with. */
function setSubscriptions(target: EventTarget, type: string, list: Subscription[]): void {
  if (list.length === 0) subscriptionsOf(target).delete(type);
  else subscriptionsOf(target).set(type, list);
  (target as unknown as Record<symbol, Callback | undefined>)[listenersChanged]?.(type, list.length);
}

export function subscribe(
  target: EventTarget,
  type: string,
  handler: unknown,
  options: Members,
  takesData = false,
): void {
  const list = subscriptionsOf(target).get(type) ?? [];
  const { signal } = options as { signal?: EventTarget & { aborted: boolean } };
  if (signal !== undefined && !(isObject(signal) && 'aborted' in signal))
    throw wrongType('options.signal', 'an instance of AbortSignal', signal);
  if (handler === undefined || handler === null) return;
  if (Object(handler) !== handler) throw wrongType('listener', 'an instance of EventListener', handler);
  const captures = Boolean(options.capture);
  if (signal?.aborted || list.some((each) => each.handler === handler && each.captures === captures)) return;
  signal?.addEventListener('abort', () => unsubscribe(target, type, handler, captures), { once: true });
  const isOnce = Boolean(options.once);
  setSubscriptions(target, type, [
    ...list,
    { handler: handler as Handler, captures, isOnce, takesData, isRemoved: false },
  ]);
}

export function unsubscribe(target: EventTarget, type: string, handler: unknown, captures: boolean): void {
  const list = subscriptionsOf(target).get(type) ?? [];
  const found = list.find((each) => each.handler === handler && each.captures === captures);
  if (found === undefined) return;
  found.isRemoved = true;
  setSubscriptions(
    target,
    type,
    list.filter((each) => each !== found),
  );
}

function listenerOptionsOf(options: unknown): Members {
  if (typeof options === 'boolean') return { capture: options };
  if (options !== undefined && options !== null && Object(options) !== options)
    throw wrongType('options', 'of type object', options);
  return (options ?? {}) as Members;
}

export class EventTarget {
  readonly #subscriptions = new Map<string, Subscription[]>();

  static {
    subscriptionsOf = (target) => {
      if (isObject(target) && #subscriptions in target) return (target as EventTarget).#subscriptions;
      throw codedError(TypeError, 'ERR_INVALID_THIS', 'Value of "this" must be of type EventTarget');
    };
  }

  addEventListener(type: unknown, listener: unknown, options?: unknown): void {
    requireArguments(arguments.length, 'type', 'listener');
    subscribe(this, `${type}`, listener, listenerOptionsOf(options));
  }

  removeEventListener(type: unknown, listener: unknown, options?: unknown): void {
    requireArguments(arguments.length, 'type', 'listener');
    unsubscribe(this, `${type}`, listener, Boolean(listenerOptionsOf(options).capture));
  }

  dispatchEvent(event: Event): boolean {
    requireArguments(arguments.length, 'event');
    const state = stateOf(event);
    if (state === undefined) throw wrongType('event', 'an instance of Event', event);
    if (state.isDispatching)
      throw codedError(
        Error,
        'ERR_EVENT_RECURSION',
        `The event ${show(event.type).replaceAll("'", '"')} is already being dispatched`,
      );
    dispatch(this, event, event);
    return !event.defaultPrevented;
  }
}

/** Adds a property such as `onabort`. */
export function defineHandlerProperty(prototype: EventTarget, type: string): void {
  const handlers = new WeakMap<EventTarget, unknown>();
  function listener(this: EventTarget, event: unknown): unknown {
    return (handlers.get(this) as Callback).call(this, event);
  }
  Object.defineProperty(prototype, `on${type}`, {
    get(this: EventTarget) {
      return handlers.get(this) ?? null;
    },
    set(this: EventTarget, handler: unknown) {
      handlers.set(this, handler);
      if (typeof handler === 'function') subscribe(this, type, listener, {});
      else unsubscribe(this, type, listener, false);
    },
    enumerable: true,
    configurable: true,
  });
}

const SHOWN_OF_EVENTS = ['type', 'defaultPrevented', 'cancelable', 'timeStamp'];
presentAsInterface(Event, SHOWN_OF_EVENTS);
presentAsInterface(CustomEvent, SHOWN_OF_EVENTS);
presentAsInterface(EventTarget, []);
for (const [name, value] of Object.entries(PHASES)) Object.defineProperty(Event, name, { value, enumerable: true });
