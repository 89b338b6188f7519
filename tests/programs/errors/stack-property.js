// `stack` is worked out when it is first read, and is an own data property all the same.
const head = (error) => String(error.stack).split('\n')[0];
const attributes = ({ writable, enumerable, configurable, get }) => [writable, enumerable, configurable, get].join();
const attempt = (work) => {
  try {
    return work();
  } catch (error) {
    return `threw ${error.name ?? error}`;
  }
};

class Named extends Error {
  constructor(message) {
    super(message);
    this.name = 'Named';
  }
}
const named = new Named('first');
print(head(named));
named.message = 'second';
print(head(named), Reflect.ownKeys(named).join(), attributes(Object.getOwnPropertyDescriptor(new Error(), 'stack')));

const holder = { name: 'Before', stack: 1 };
Error.captureStackTrace(holder);
holder.name = 'After';
print(head(holder), Object.keys(holder).join());
print(attempt(() => Error.captureStackTrace(Object.freeze({}))));

function assign(error, value) {
  'use strict';
  error.stack = value;
  return error.stack;
}
let assigned = 0;
for (let i = 0; i < 300; i++) {
  const error = new Error('x');
  if (i % 3 === 0) delete error.message;
  if (assign(i % 5 === 0 ? Object.seal(error) : error, i) === i) assigned++;
}
const frozen = Object.freeze(new Error('frozen'));
print(assigned, attempt(() => assign(frozen, 1)), head(frozen), Object.isFrozen(frozen));
print(attributes(Object.getOwnPropertyDescriptor(frozen, 'stack')));
print(head(Object.freeze(Object.assign(new Error('indexed'), [1]))));

const parent = new Error('parent');
const child = Object.create(parent);
print(head(child), assign(child, 'own'), head(parent), head(new Proxy(new Error('proxied'), {})));

const original = Error.prepareStackTrace;
let calls = 0;
Error.prepareStackTrace = (error) => `${++calls} ${error.message} ${head(new Error('nested'))}`;
const hooked = new Error('hooked');
print(calls, 'stack' in hooked, calls, hooked.stack, hooked.stack);
Error.prepareStackTrace = () => {
  throw 'hook';
};
const failing = new Error('failing');
print(attempt(() => failing.stack));

Error.prepareStackTrace = (error, sites) => sites;
const here = () => new Error().stack[1];
class Shape {
  constructor() {
    this.site = here();
  }
  area() {
    return here();
  }
}
function Point() {
  this.site = here();
}
Point.prototype.move = function () {
  return here();
};
const literal = { run: () => here() };
const plain = () => here();
for (const site of [new Shape().site, new Shape().area(), new Point().site, new Point().move(), literal.run(), plain()]) {
  print(String(site).split(' (')[0], site.getFunctionName(), site.getTypeName(), site.getMethodName());
  print(site.getLineNumber(), site.getColumnNumber(), site.isConstructor(), site.isToplevel(), site.isEval());
}
Error.prepareStackTrace = (error, sites) => original(error, sites.slice(0, 1)).split('\n').length;
print(new Error().stack);
Error.prepareStackTrace = original;
print(head(failing));
