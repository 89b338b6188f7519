// Traps that hot code has inlined are replaced, revoked, and made to break the invariants.
const OPERATIONS = ['p.a', 'p.length', 'p[key]', '(p.a = i)', '"a" in p', 'p(i, 1)', 'Object.create(p).a'];
const CHANGES = {
  replaced: ({ handler }) => Object.assign(handler, { get: () => 'other', set: () => false, has: () => true, apply: () => 0 }),
  removed: ({ handler }) => Object.assign(handler, { get: null, set: undefined, has: null, apply: undefined }),
  uncallable: ({ handler }) => Object.assign(handler, { get: 1, set: {}, has: 'x', apply: true }),
  frozen: ({ target }) => Object.freeze(target),
  accessor: ({ target }) => Object.defineProperty(target, 'a', { get: undefined, configurable: false }),
  revoked: ({ revoke }) => revoke(),
  revokedByLookup: ({ handler, revoke }) => Object.defineProperty(handler, 'get', { get: () => void revoke() }),
};
for (const operation of OPERATIONS) {
  const outcomes = Object.values(CHANGES).map((change) => {
    const target = Object.assign((x, y) => x + y, { a: 1 });
    const handler = { get: (t, key) => t[key] + 1, set: () => true, has: () => false, apply: (t, self, list) => Reflect.apply(t, self, list) };
    const { proxy, revoke } = Proxy.revocable(target, handler);
    const f = new Function('p', 'i', 'key', `'use strict'; return ${operation}`);
    for (let i = 0; i < 9000; i++) f(proxy, i, 'a');
    change({ target, handler, revoke });
    try { return f(proxy, 5, 'a'); } catch (error) { return error.name; }
  });
  print(operation, outcomes.join());
}

// A target that is a proxy is asked for its descriptor once for each check.
let asked = 0;
const inner = new Proxy({ a: 1 }, { getOwnPropertyDescriptor: (t, key) => (asked++, Reflect.getOwnPropertyDescriptor(t, key)) });
const outer = new Proxy(inner, { get: () => 2, set: () => true, has: () => false });
for (let i = 0; i < 9000; i++) outer.a = outer.a + ('a' in outer);
print(asked);
