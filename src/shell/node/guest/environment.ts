/** https://nodejs.org/api/process.html#processenv */
import { codedError } from './errors';

function tellHost(name: string | symbol, value: string | undefined): void {
  if (name !== 'TZ') return;
  engine.ask('setTimeZone', value);
  engine.forgetTimeZone();
}

/** As the system does, this ends a value at a null character, and drops a name that it could not keep. */
function assign(variables: Members, key: string | symbol, value: unknown): true {
  const name = `${key as string}`;
  const [text] = `${value}`.split('\0', 1);
  if (name === '' || name.includes('=')) return true;
  Object.defineProperty(variables, name, { value: text, writable: true, enumerable: true, configurable: true });
  tellHost(name, text);
  return true;
}

function requirePlain(descriptor: PropertyDescriptor): void {
  if (descriptor.writable && descriptor.enumerable && descriptor.configurable) return;
  const complaint =
    'get' in descriptor || 'set' in descriptor
      ? 'does not accept an accessor(getter/setter) descriptor'
      : 'only accepts a configurable, writable, and enumerable data descriptor';
  throw codedError(TypeError, 'ERR_INVALID_OBJECT_DEFINE_PROPERTY', `'process.env' ${complaint}`);
}

export const environment: Members = new Proxy<Members>(engine.ask('environment'), {
  set: (variables, name, value, receiver) =>
    receiver === environment ? assign(variables, name, value) : Reflect.set(variables, name, value, receiver),
  defineProperty(variables, name, descriptor) {
    requirePlain(descriptor);
    return assign(variables, name, descriptor.value);
  },
  deleteProperty(variables, name) {
    tellHost(name, undefined);
    return delete variables[name];
  },
  preventExtensions: () => false,
});
