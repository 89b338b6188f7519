process.on('exit', (code) => print('exit', code));
process.once('beforeExit', () => setTimeout(print, 1, 'set before exit'));
process.on('uncaughtException', (error) => print('uncaught', error.message));
process.on('unhandledRejection', (reason, promise) => print('unhandled', reason, promise instanceof Promise));

setTimeout(() => {
  setImmediate(() => {
    print('first immediate');
    process.nextTick(print, 'tick between immediates');
  });
  setImmediate(print, 'second immediate');
  clearImmediate(setImmediate(print, 'cleared'));
  setImmediate(tickThrice);
}, 1);

function tickThrice() {
  let count = 0;
  const interval = setInterval(() => {
    print('interval', ++count);
    if (count === 3) clearInterval(Number(interval));
    if (count === 2) throw new Error('in a timer');
  }, 1);
}

setTimeout(print, 1e6, 'never').unref();
clearTimeout(setTimeout(print, 1, 'cleared'));
Promise.resolve().then(() => {
  print('job');
  process.nextTick(print, 'tick from a job');
});
queueMicrotask(() => print('microtask'));
process.nextTick(print, 'tick', 'with arguments');
Promise.reject('reason');
print('main');
