const log = [];
const handler = {};
for (const name of Object.getOwnPropertyNames(Reflect)) {
  handler[name] = (...values) => {
    log.push(name);
    return Reflect[name](...values);
  };
}
const proxy = new Proxy(function () {}.bind(), handler);
const actions = [
  () => (proxy[0] = 1),
  () => Object.create(proxy)[0],
  () => 0 in proxy,
  () => Object.keys(proxy).join(),
  () => delete proxy[0],
  () => proxy(),
  () => typeof new proxy(),
  () => proxy instanceof Function,
  () => Object.isFrozen(Object.freeze(proxy)),
];
for (const action of actions) print(action(), log.splice(0).join());
