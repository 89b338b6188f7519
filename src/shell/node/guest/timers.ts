/** https://nodejs.org/api/timers.html */
import { enterContext } from './async-context';
import { uptime } from './clock';
import { addRefusals, requireFunction } from './errors';
import { immediates, timerQueue } from './event-loop';
import type { Timer } from './timers/queue';

const MAX_DELAY = 2 ** 31 - 1;

/** The timers that a program has turned into numbers. */
const timeoutsById = new Map<number, Timeout>();
let lastId = 0;

function wholeDelay(delay: unknown): number {
  const milliseconds = (delay as number) * 1;
  if (milliseconds > MAX_DELAY) {
    const message = `${milliseconds} does not fit into a 32-bit signed integer.\nTimeout duration was set to 1.`;
    require<typeof import('./process')>('./process').process.emitWarning(message, 'TimeoutOverflowWarning');
  }
  return milliseconds >= 1 && milliseconds <= MAX_DELAY ? Math.trunc(milliseconds) : 1;
}

class Timeout {
  readonly #id = ++lastId;
  readonly #delay: number;
  readonly #timer: Timer;
  #isClosed = false;
  #isFiring = false;

  constructor(callback: unknown, delay: unknown, values: unknown[], repeats: boolean) {
    requireFunction('callback', callback);
    this.#delay = wholeDelay(delay);
    const context = engine.asyncContext();
    const fire = () => {
      enterContext(context);
      const start = repeats ? uptime() : 0;
      this.#isFiring = true;
      try {
        callback.apply(this, values);
      } finally {
        this.#isFiring = false;
        // An interval counts from the start of its callback, and comes after the timers that this set.
        if (repeats && !this.#isClosed) timerQueue.schedule(this.#timer, start, this.#delay);
        if (this._destroyed) timeoutsById.delete(this.#id);
      }
    };
    this.#timer = { due: 0, rank: 0, order: 0, place: -1, keepsAlive: true, fire };
    this.refresh();
  }

  /** Not documented, but the only way for a program to tell that a timer is over. */
  get _destroyed(): boolean {
    return this.#isClosed || (this.#timer.place < 0 && !this.#isFiring);
  }

  refresh(): this {
    if (!this.#isClosed) timerQueue.schedule(this.#timer, uptime(), this.#delay);
    return this;
  }

  close(): this {
    this.#isClosed = true;
    timerQueue.remove(this.#timer);
    timeoutsById.delete(this.#id);
    return this;
  }

  ref(): this {
    timerQueue.setKeepsAlive(this.#timer, true);
    return this;
  }

  unref(): this {
    timerQueue.setKeepsAlive(this.#timer, false);
    return this;
  }

  hasRef(): boolean {
    return this.#timer.keepsAlive;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  [Symbol.toPrimitive](): number {
    if (!this._destroyed) timeoutsById.set(this.#id, this);
    return this.#id;
  }
}

class Immediate {
  #isPending = true;
  #keepsAlive = false;

  constructor(callback: unknown, values: unknown[]) {
    requireFunction('callback', callback);
    this.ref();
    immediates.push(() => {
      if (!this.#isPending) return;
      this[Symbol.dispose]();
      callback.apply(this, values);
    });
  }

  get _destroyed(): boolean {
    return !this.#isPending;
  }

  ref(): this {
    return this.#setKeepsAlive(this.#isPending);
  }

  unref(): this {
    return this.#setKeepsAlive(false);
  }

  hasRef(): boolean {
    return this.#keepsAlive;
  }

  [Symbol.dispose](): void {
    this.#isPending = false;
    this.#setKeepsAlive(false);
  }

  #setKeepsAlive(keepsAlive: boolean): this {
    immediates.referenced += Number(keepsAlive) - Number(this.#keepsAlive);
    this.#keepsAlive = keepsAlive;
    return this;
  }
}

export function setTimeout(callback: unknown, delay?: unknown, ...values: unknown[]): Timeout {
  return new Timeout(callback, delay, values, false);
}

export function setInterval(callback: unknown, delay?: unknown, ...values: unknown[]): Timeout {
  return new Timeout(callback, delay, values, true);
}

export function setImmediate(callback: unknown, ...values: unknown[]): Immediate {
  return new Immediate(callback, values);
}

export function clearTimeout(timeout: unknown): void {
  if (timeout instanceof Timeout) timeout.close();
  else if (typeof timeout === 'number' || typeof timeout === 'string') timeoutsById.get(Number(timeout))?.close();
}

export function clearInterval(timeout: unknown): void {
  clearTimeout(timeout);
}

export function clearImmediate(immediate: unknown): void {
  if (immediate instanceof Immediate) immediate[Symbol.dispose]();
}

export function queueMicrotask(callback: unknown): void {
  requireFunction('callback', callback);
  engine.enqueueJob(() => void callback());
}

const promises = () => require<typeof import('./timers/promises')>('./timers/promises').timerPromises;
const promisified = Symbol.for('nodejs.util.promisify.custom');
Object.defineProperty(setTimeout, promisified, { get: () => promises().setTimeout, enumerable: true });
Object.defineProperty(setImmediate, promisified, { get: () => promises().setImmediate, enumerable: true });

export const timers = {
  setTimeout,
  clearTimeout,
  setImmediate,
  clearImmediate,
  setInterval,
  clearInterval,
  get promises() {
    return promises();
  },
};
addRefusals(timers, 'timers', 'active enroll unenroll _unrefActive');
