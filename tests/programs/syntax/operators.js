const log = [];
const key = { toString: () => (log.push('key'), 'count') };
const object = {
  count: 1,
  nothing: null,
  self() {
    return this === object;
  },
};
print(object[key]++, --object[key], (object[key] **= 3), object.count);

print(object.nothing?.a.b.c(), object.missing?.(), object.self?.(), (object?.self)(), object?.['count']);
print(delete object.nothing?.a, delete object?.nothing, 'nothing' in object);

let a = null;
let b = 0;
let c = 1;
a ??= function () {};
b ||= 'or';
c &&= 'and';
print(a.name, b, c, 0 ?? 1, '' || null || 'last', 1 && 0 && 2, 1 < 2 && 'yes', !(1 < 2) || 'no');

const { p, q: { r = 'default' } = {}, ['s' + 1]: s, ...others } = { p: 1, s1: 2, t: 3, u: 4 };
print(p, r, s, JSON.stringify(others), JSON.stringify({ ...others, t: 5, ...null, ...'ab' }));
print([0, ...[1, , 2], , ...'ab', ...new Set([3])], Math.max(...[1, 5], 3), new Array(...[1, 2]));

const tag = (strings, ...values) => [strings, values];
const site = () => tag`a${1}\unicode${2}\n`;
print(site()[0] === site()[0], Object.isFrozen(site()[0]), JSON.stringify([site(), site()[0].raw]));
print(`${1}${2}|${{ toString: () => 'string', valueOf: () => 'value' }}`, 0x10n ** 20n, -1_000n);

const symbol = Symbol('described');
const named = { [symbol]() {}, ['computed' + 1]: () => {}, 2: class {}, get accessor() {} };
print(named[symbol].name, named.computed1.name, named[2].name, Object.getOwnPropertyDescriptor(named, 'accessor').get.name);
