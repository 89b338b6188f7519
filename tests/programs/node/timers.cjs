const promises = require('node:timers/promises');
const { promisify } = require('node:util');

const outcome = (promise) => promise.catch((error) => `${error.name} ${error.code} ${error.cause}`);

function newSignal() {
  const listeners = new Set();
  return {
    aborted: false,
    listeners,
    addEventListener: (type, listener) => listeners.add(listener),
    removeEventListener: (type, listener) => listeners.delete(listener),
    abort(reason) {
      Object.assign(this, { aborted: true, reason });
      for (const listener of listeners) listener();
    },
  };
}

async function main() {
  const immediate = setImmediate(() => console.log('unreferenced, but the loop is alive', immediate.hasRef()));
  console.log(immediate.hasRef(), immediate.unref().hasRef());
  clearTimeout(+setTimeout(() => console.log('never'), 1));
  setImmediate(() => console.log('never'))[Symbol.dispose]();
  await promises.setImmediate();

  let count = 0;
  await new Promise((resolve) => {
    const timeout = setTimeout(() => (++count < 3 ? timeout.refresh() : resolve()), 1);
  });
  await new Promise((resolve) => {
    const interval = setInterval(() => {
      console.log('interval', ++count);
      if (count === 4) return setTimeout(() => console.log('set within the interval'), 2);
      clearInterval(interval);
      resolve();
    }, 2);
  });

  console.log(await promisify(setTimeout)(1, 'value'), await promises.scheduler.wait(1), await promises.scheduler.yield());
  for (const options of [null, { ref: 1 }, { signal: 1 }, { signal: { aborted: true, reason: 'early' } }]) {
    console.log(await outcome(promises.setTimeout(1, 0, options)));
  }
  let signal = newSignal();
  await promises.setImmediate(0, { signal });
  console.log(signal.listeners.size);
  const waiting = promises.setTimeout(60000, 0, { signal });
  signal.abort('later');
  console.log(await outcome(waiting));

  for await (const value of promises.setInterval(1, 'tick')) if (console.log(value) || ++count === 7) break;
  signal = newSignal();
  const next = promises.setInterval(60000, 0, { signal }).next();
  signal.abort('stop');
  console.log(await outcome(next));

  promises.setTimeout(60000, 0, { ref: false }).then(() => console.log('never'));
  const again = () => setImmediate(again).unref();
  again();
}
main();
