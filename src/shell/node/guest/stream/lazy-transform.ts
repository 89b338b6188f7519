/** Makes a class a Transform the first time that an instance is used as one, so that other uses load no streams. */

const STATES = ['_readableState', '_writableState'];
const FIRST_USES = [
  'on',
  'once',
  'addListener',
  'emit',
  'pipe',
  'write',
  'end',
  'read',
  'setEncoding',
  'destroy',
  'readable',
  'writable',
  Symbol.asyncIterator,
];

const loadTransform = () => require<typeof import('../stream')>('../stream').Transform;

function defineOwn(object: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

export function inheritTransformLazily(prototype: object): void {
  const parent = {};
  const link = () => {
    for (const key of FIRST_USES) Reflect.deleteProperty(parent, key);
    Object.setPrototypeOf(parent, loadTransform().prototype);
  };
  const intercept = (key: PropertyKey, prepare: (instance: object) => void) => {
    function get(this: Members): unknown {
      prepare(this);
      return this[key];
    }
    function set(this: object, value: unknown): void {
      defineOwn(this, key, value);
    }
    Object.defineProperty(parent, key, { get, set, configurable: true });
  };
  for (const key of FIRST_USES) intercept(key, link);
  for (const key of STATES)
    intercept(key, (instance) => (link(), Reflect.apply(loadTransform(), instance, [{ decodeStrings: false }])));
  Object.setPrototypeOf(prototype, parent);
}
