const { AsyncLocalStorage, AsyncResource } = require('node:async_hooks');
const channels = require('node:diagnostics_channel');
const { EventEmitter, EventEmitterAsyncResource } = require('node:events');
const fs = require('node:fs');

const storage = new AsyncLocalStorage();
const other = new AsyncLocalStorage();

async function follow() {
  const seen = [];
  const via = (start) => new Promise((resolve) => start(() => resolve(seen.push(storage.getStore()))));
  for (const start of [setTimeout, setImmediate, process.nextTick, queueMicrotask, (done) => fs.stat('/', done)]) await via(start);
  await { then: (resolve) => resolve(seen.push(storage.getStore())) };
  for await (const _ of (async function* () { yield await 1; })()) seen.push(storage.getStore());
  storage.exit(() => seen.push(storage.getStore()));
  return [...seen, other.getStore()];
}

async function ofStores() {
  console.log(await Promise.all([storage.run('a', follow), other.run('o', () => storage.run('b', follow)), follow()]));
  const emitter = new EventEmitter();
  const [snapshot, own] = storage.run('bound', () => {
    emitter.on('event', AsyncResource.bind(() => console.log(storage.getStore())));
    return [AsyncLocalStorage.snapshot(), new EventEmitterAsyncResource({ name: 'Own' })];
  });
  emitter.emit('event');
  own.on('event', () => console.log(storage.getStore(), snapshot(() => storage.getStore()))).emit('event');
  await null;
  storage.enterWith('entered');
  await null;
  console.log(storage.getStore(), (storage.disable(), storage.getStore()));
}

async function ofChannels() {
  const listener = (message, name) => console.log(name, message);
  channels.subscribe('news', listener);
  channels.channel('news').publish({ n: 1 });
  console.log(channels.unsubscribe('news', listener), channels.hasSubscribers('news'));
  const tracing = channels.tracingChannel('work');
  tracing.start.bindStore(other, ({ id }) => id);
  tracing.subscribe({ asyncEnd: listener });
  await tracing.tracePromise(async () => other.getStore(), { id: 9 });
}

async function ofStacks() {
  const names = (error) => error.stack.match(/at async [\w.]+( \(index \d+\))?/g).slice(0, 4);
  const fail = async () => { await new Promise(setImmediate); throw new Error(); };
  const passOn = async () => fail();
  async function waits() { await passOn(); }
  async function* generates() { yield await waits(); }
  async function loops() { for await (const _ of generates()); }
  async function gathers() { await Promise.all([0, waits()]); }
  for (const start of [loops, gathers]) console.log(await (async function outer() { await start(); })().then(undefined, names).then((all) => all.slice(0, 3)));
  Error.prepareStackTrace = (_, sites) => sites.filter((site) => site.isAsync()).map((site) => [site.getFunctionName(), site.getLineNumber(), site.getPromiseIndex(), site.isPromiseAll()]);
  console.log((await gathers().catch((error) => error.stack)).slice(0, 3));
}

(async () => {
  for (const part of [ofStores, ofChannels, ofStacks]) await part();
})();
