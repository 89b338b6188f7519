/** https://nodejs.org/api/domain.html. A domain follows callbacks as a store of `AsyncLocalStorage` does. */
import { AsyncLocalStorage } from './async-hooks';
import { lifecycle } from './event-loop';
import { EventEmitter } from './events';
import { process } from './process';
import { isObject } from './types';

/** The domains that have been entered, innermost last. */
const entered = new AsyncLocalStorage<readonly Domain[]>();

const stack = () => entered.getStore() ?? [];

function mark(error: unknown, domain: Domain, details: Members): unknown {
  if (!isObject(error)) return error;
  Object.defineProperty(error, 'domain', { value: domain, writable: true, configurable: true });
  return Object.assign(error, details);
}

class Domain extends EventEmitter {
  readonly members: object[] = [];
  readonly #forwarders = new Map<object, Callback>();

  enter(): void {
    entered.enterWith([...stack(), this]);
  }

  exit(): void {
    const index = stack().lastIndexOf(this);
    if (index >= 0) entered.enterWith(stack().slice(0, index));
  }

  /** If the work throws, the domain stays entered, and so gets the exception. */
  run(work: Callback, ...values: unknown[]): unknown {
    return this.bind(work).apply(this, values);
  }

  bind(work: Callback): Callback {
    const domain = this;
    function bound(this: unknown, ...values: unknown[]): unknown {
      domain.enter();
      const result = work.apply(this, values);
      domain.exit();
      return result;
    }
    return Object.defineProperty(bound, 'domain', { value: this, writable: true, configurable: true });
  }

  intercept(work: Callback): Callback {
    const domain = this;
    return function (this: unknown, error, ...values) {
      if (!(error instanceof Error)) return domain.bind(work).apply(this, values);
      return void domain.emit('error', mark(error, domain, { domainBound: work, domainThrown: false }));
    };
  }

  /** The domain gets the emitter's errors, if nothing else listens for them. */
  add(emitter: InstanceType<typeof EventEmitter>): void {
    if (this.#forwarders.has(emitter)) return;
    const forward = (error: unknown) =>
      emitter.listenerCount('error') === 1 &&
      this.emit('error', mark(error, this, { domainEmitter: emitter, domainThrown: false }));
    this.#forwarders.set(emitter, forward);
    this.members.push(Object.assign(emitter.on('error', forward), { domain: this }));
  }

  remove(emitter: InstanceType<typeof EventEmitter>): void {
    const forward = this.#forwarders.get(emitter);
    if (forward === undefined) return;
    this.#forwarders.delete(emitter);
    this.members.splice(this.members.indexOf(Object.assign(emitter.off('error', forward), { domain: null })), 1);
  }
}

lifecycle.offerToDomain = (error) => {
  const domain = stack().findLast((each) => each.listenerCount('error') > 0);
  entered.enterWith([]);
  return domain?.emit('error', mark(error, domain, { domainThrown: true })) ?? false;
};

const active = { get: () => stack().at(-1) ?? null, enumerable: true, configurable: true };
Object.defineProperty(process, 'domain', active);

const create = () => new Domain();

export const domainModule = Object.defineProperties(
  { Domain, createDomain: create, create },
  { active, _stack: { get: stack, enumerable: true } },
);
