function outcome(action) {
  try {
    return action();
  } catch (error) {
    return error.name;
  }
}
const target = Object.freeze({ fixed: 1 });
print(outcome(() => new Proxy(target, { get: () => 2 }).fixed));
print(outcome(() => 'fixed' in new Proxy(target, { has: () => false })));
print(outcome(() => Object.keys(new Proxy(target, { ownKeys: () => [] }))));
print(outcome(() => Object.keys(new Proxy({}, { ownKeys: () => ['1', '1'] }))));
print(outcome(() => Object.getPrototypeOf(new Proxy(target, { getPrototypeOf: () => null }))));

const { proxy, revoke } = Proxy.revocable([], {});
print(Array.isArray(proxy));
revoke();
print(
  outcome(() => proxy.length),
  outcome(() => Array.isArray(proxy)),
);

let nested = {};
for (let i = 0; i < 300000; i++) nested = new Proxy(nested, {});
print(outcome(() => nested.x));
