/** https://nodejs.org/api/timers.html */
import { requireFunction } from './errors';
import { immediates, timerQueue } from './event-loop';
import type { Timer } from './timer-queue';

const MAX_DELAY = 2 ** 31 - 1;

/** The timers that a program has turned into numbers. */
const timeoutsById = new Map<number, Timeout>();
let lastId = 0;

class Timeout {
  readonly #id = ++lastId;
  readonly #delay: number;
  readonly #timer: Timer;
  #isClosed = false;

  constructor(callback: unknown, delay: unknown, values: unknown[], repeats: boolean) {
    requireFunction('callback', callback);
    const milliseconds = Number(delay);
    this.#delay = milliseconds >= 1 && milliseconds <= MAX_DELAY ? Math.trunc(milliseconds) : 1;
    const fire = () => {
      if (repeats) this.refresh();
      else timeoutsById.delete(this.#id);
      callback.apply(this, values);
    };
    this.#timer = { due: 0, rank: 0, order: 0, place: -1, keepsAlive: true, fire };
    this.refresh();
  }

  refresh(): this {
    if (!this.#isClosed) timerQueue.schedule(this.#timer, engine.ask('uptime'), this.#delay);
    return this;
  }

  close(): this {
    this.#isClosed = true;
    timerQueue.remove(this.#timer);
    timeoutsById.delete(this.#id);
    return this;
  }

  ref(): this {
    this.#timer.keepsAlive = true;
    return this;
  }

  unref(): this {
    this.#timer.keepsAlive = false;
    return this;
  }

  hasRef(): boolean {
    return this.#timer.keepsAlive;
  }

  [Symbol.toPrimitive](): number {
    if (this.#timer.place >= 0) timeoutsById.set(this.#id, this);
    return this.#id;
  }
}

class Immediate {
  #isPending = true;

  constructor(callback: unknown, values: unknown[]) {
    requireFunction('callback', callback);
    immediates.push(() => {
      if (!this.#isPending) return;
      this.#isPending = false;
      callback.apply(this, values);
    });
  }

  close(): void {
    this.#isPending = false;
  }

  ref(): this {
    return this;
  }

  unref(): this {
    return this;
  }

  hasRef(): boolean {
    return this.#isPending;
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
  if (immediate instanceof Immediate) immediate.close();
}

export function queueMicrotask(callback: unknown): void {
  requireFunction('callback', callback);
  engine.enqueueJob(() => void callback());
}

export const timerPromises = {
  setTimeout: (delay?: number, value?: unknown) => new Promise((resolve) => setTimeout(resolve, delay, value)),
  setImmediate: (value?: unknown) => new Promise((resolve) => setImmediate(resolve, value)),
  async *setInterval(delay?: number, value?: unknown) {
    for (;;) yield await timerPromises.setTimeout(delay, value);
  },
};

const promisified = Symbol.for('nodejs.util.promisify.custom');
Object.defineProperty(setTimeout, promisified, { value: timerPromises.setTimeout });
Object.defineProperty(setImmediate, promisified, { value: timerPromises.setImmediate });

export const timers = {
  setTimeout,
  clearTimeout,
  setImmediate,
  clearImmediate,
  setInterval,
  clearInterval,
  promises: timerPromises,
};
