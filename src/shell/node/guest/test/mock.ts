/** https://nodejs.org/api/test.html#mocking. The timers are those of the package `@sinonjs/fake-timers`. */
import { addRefusals, codedError, invalidValue, requireFunction, requireInteger, wrongType } from '../errors';
import { usePackage } from '../packages';
import { isObject } from '../types';

interface Clock {
  tick(milliseconds: number): void;
  runToLast(): void;
  setSystemTime(time: number): void;
  uninstall(): void;
}

const TIMER_APIS = ['setTimeout', 'setInterval', 'setImmediate', 'Date'];

let fakeTimers: { install(options: object): Clock } | undefined;

class MockFunctionContext {
  #calls: Members[] = [];
  #implementation: Callback;
  readonly #byCall = new Map<number, Callback>();
  readonly #restore: () => void;

  constructor(original: Callback, implementation: Callback, times: number, putBack: () => void) {
    this.#implementation = implementation;
    this.#restore = () => {
      this.#implementation = original;
      putBack();
    };
    const record = (receiver: unknown, values: unknown[], target: unknown, work: (chosen: Callback) => unknown) => {
      const index = this.#calls.length;
      const chosen = this.#byCall.get(index) ?? this.#implementation;
      if (index + 1 === times) this.#restore();
      const call: Members = {
        arguments: values,
        error: undefined,
        result: undefined,
        stack: new Error(),
        target,
        this: receiver,
      };
      try {
        call.result = work(chosen);
        if (target) call.this = call.result;
        return call.result;
      } catch (error) {
        throw (call.error = error);
      } finally {
        this.#byCall.delete(index);
        this.#calls.push(call);
      }
    };
    const proxy: Callback = new Proxy(original, {
      apply: (_, receiver, values) =>
        record(receiver, values, undefined, (chosen) => Reflect.apply(chosen, receiver, values)),
      construct: (_, values, newTarget) =>
        record(undefined, values, original, (chosen) => Reflect.construct(chosen, values, newTarget)) as object,
      get: (_, key, receiver) => (key === 'mock' ? this : Reflect.get(original, key, receiver)),
    });
    proxies.set(this, proxy);
  }

  get calls(): Members[] {
    return this.#calls.slice();
  }

  callCount(): number {
    return this.#calls.length;
  }

  mockImplementation(implementation: unknown): void {
    requireFunction('implementation', implementation);
    this.#implementation = implementation;
  }

  mockImplementationOnce(implementation: unknown, onCall: unknown = this.#calls.length): void {
    requireFunction('implementation', implementation);
    requireInteger('onCall', onCall, this.#calls.length, Number.MAX_SAFE_INTEGER);
    this.#byCall.set(onCall, implementation);
  }

  resetCalls(): void {
    this.#calls = [];
  }

  restore(): void {
    this.#restore();
  }
}

/** The function that each context watches. */
const proxies = new WeakMap<MockFunctionContext, Callback>();

class MockTimers {
  #clock: Clock | undefined;

  enable(options: Members | string[] = {}): void {
    if (this.#clock) throw codedError(Error, 'ERR_INVALID_STATE', 'Invalid state: MockTimers is already enabled!');
    const { apis = TIMER_APIS, now = 0 } = (Array.isArray(options) ? { apis: options } : options) as {
      apis?: string[];
      now?: unknown;
    };
    const unknown = apis.find((api) => !TIMER_APIS.includes(api));
    if (unknown !== undefined) throw invalidValue('options.apis', unknown, `option ${unknown} is not supported`);
    const toFake = apis.flatMap((api) => (api === 'Date' ? api : [api, api.replace('set', 'clear')]));
    this.#clock = (fakeTimers ??= usePackage('fake-timers'))!.install({ toFake, now, shouldClearNativeTimers: true });
  }

  tick(milliseconds = 1): void {
    this.#requireClock().tick(milliseconds);
  }

  runAll(): void {
    this.#requireClock().runToLast();
  }

  setTime(time = 0): void {
    this.#requireClock().setSystemTime(time);
  }

  reset(): void {
    this.#clock?.uninstall();
    this.#clock = undefined;
  }

  #requireClock(): Clock {
    if (this.#clock) return this.#clock;
    throw codedError(
      Error,
      'ERR_INVALID_STATE',
      'Invalid state: You should enable MockTimers first by calling the .enable function',
    );
  }
}

function descriptorOf(object: object | null, key: PropertyKey): PropertyDescriptor | undefined {
  return object === null
    ? undefined
    : (Object.getOwnPropertyDescriptor(object, key) ?? descriptorOf(Object.getPrototypeOf(object), key));
}

export class MockTracker {
  readonly timers = new MockTimers();
  #contexts: MockFunctionContext[] = [];

  /** The values are an original, an implementation and options, any of which may be left out. */
  fn(...values: unknown[]): Callback {
    const [original = function () {}, implementation = original] = values.filter((value) => !isObject(value));
    requireFunction('original', original);
    return this.#watch(original, implementation, values.find(isObject), () => {});
  }

  method(object: unknown, key: PropertyKey, ...values: unknown[]): Callback {
    if (Object(object) !== object) throw wrongType('object', 'of type object', object);
    const options = values.find(isObject);
    const part = options?.getter ? 'get' : options?.setter ? 'set' : 'value';
    const descriptor = descriptorOf(object as object, key);
    const original = descriptor?.[part];
    if (typeof original !== 'function') throw invalidValue('methodName', original, 'must be a method');
    const implementation = values.find((value) => !isObject(value)) ?? original;
    const mocked = this.#watch(original, implementation, options, () =>
      Object.defineProperty(object, key, descriptor!),
    );
    Object.defineProperty(object, key, { ...descriptor, [part]: mocked });
    return mocked;
  }

  getter(object: unknown, key: PropertyKey, ...values: unknown[]): Callback {
    return this.method(object, key, { ...values.find(isObject), getter: true }, ...values);
  }

  setter(object: unknown, key: PropertyKey, ...values: unknown[]): Callback {
    return this.method(object, key, { ...values.find(isObject), setter: true }, ...values);
  }

  restoreAll(): void {
    for (const context of this.#contexts.toReversed()) context.restore();
  }

  reset(): void {
    this.restoreAll();
    this.timers.reset();
    this.#contexts = [];
  }

  #watch(original: Callback, implementation: unknown, options: Members | undefined, putBack: () => void): Callback {
    requireFunction('implementation', implementation);
    const context = new MockFunctionContext(original, implementation, Number(options?.times ?? Infinity), putBack);
    this.#contexts.push(context);
    return proxies.get(context)!;
  }
}

addRefusals(MockTracker.prototype, 'mock', 'module');
