/** https://nodejs.org/api/util.html */
import { codedError, requireFunction, wrongType } from './errors';
import { format, formatWithOptions } from './format';
import { defineLazily } from './lazy';

const promisified = Symbol.for('nodejs.util.promisify.custom');

const loadProcess = () => require<typeof import('./process')>('./process').process;
const loadInspectText = () => require<typeof import('./inspect-text')>('./inspect-text');
const loadTextCoding = () => require<typeof import('./text-coding')>('./text-coding');

function promisify(original: unknown): unknown {
  requireFunction('original', original);
  const custom = (original as unknown as Members)[promisified];
  if (custom !== undefined) return custom;
  function wrapper(this: unknown, ...values: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      (original as Callback).call(this, ...values, (error: unknown, value: unknown) =>
        error ? reject(error) : resolve(value),
      );
    });
  }
  return Object.defineProperties(wrapper, { name: { value: original.name }, [promisified]: { value: wrapper } });
}
promisify.custom = promisified;

function callbackify(original: unknown): Callback {
  requireFunction('original', original);
  return function (this: unknown, ...values: unknown[]): void {
    const callback = values.pop();
    requireFunction('last argument', callback);
    const { nextTick } = loadProcess();
    const falsy = () => codedError(Error, 'ERR_FALSY_VALUE_REJECTION', 'Promise was rejected with falsy value');
    (original.apply(this, values) as Promise<unknown>).then(
      (value) => nextTick(callback, null, value),
      (error) => nextTick(callback, error || falsy()),
    );
  };
}

function inherits(child: Callback, parent: Callback | undefined): void {
  if (parent?.prototype === undefined) throw wrongType('superCtor', 'of type function', parent);
  Object.defineProperty(child, 'super_', { value: parent, writable: true, configurable: true });
  Object.setPrototypeOf(child.prototype, parent.prototype);
}

function deprecate(original: Callback, message: string): Callback {
  let hasWarned = false;
  function deprecated(this: unknown, ...values: unknown[]): unknown {
    if (!hasWarned) loadProcess().emitWarning(message, 'DeprecationWarning');
    hasWarned = true;
    return new.target ? Reflect.construct(original, values, new.target) : original.apply(this, values);
  }
  if (original.prototype) deprecated.prototype = original.prototype;
  return Object.setPrototypeOf(deprecated, original);
}

function debuglog(section: string): Callback {
  const name = section.toUpperCase();
  const enabled = (engine.ask('environment').NODE_DEBUG ?? '').toUpperCase().split(',').includes(name);
  const log = (...values: unknown[]) => {
    if (enabled) engine.ask('write', 2, `${name} ${loadProcess().pid}: ${format(...values)}\n`);
  };
  return Object.assign(log, { enabled });
}

export const util = {
  format,
  formatWithOptions,
  promisify,
  callbackify,
  inherits,
  deprecate,
  debuglog,
  isArray: Array.isArray,
  stripVTControlCharacters: (text: string) => loadInspectText().withoutColours(text),
  styleText: (styles: string | string[], text: string) => [styles].flat().reduceRight(loadInspectText().paint, text),
};

defineLazily(util, {
  inspect: () => require<typeof import('./inspect')>('./inspect').inspect,
  isDeepStrictEqual: () => require<typeof import('./deep-equal')>('./deep-equal').isDeepStrictEqual,
  types: () => require<typeof import('./types')>('./types').types,
  TextEncoder: () => loadTextCoding().TextEncoder,
  TextDecoder: () => loadTextCoding().TextDecoder,
});
