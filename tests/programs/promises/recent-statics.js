const { promise, resolve } = Promise.withResolvers();
promise.then(print);
resolve('resolved');
Promise.try((a, b) => a + b, 1, 2).then(print);
Promise.try(() => {
  throw 'thrown';
}).catch(print);

async function* count() {
  yield 1;
  yield 2;
}
(async () => {
  print(await Array.fromAsync(count(), async (value, index) => value * 10 + index));
  print(await Array.fromAsync([Promise.resolve('a'), 'b']));
  print(await Array.fromAsync({ length: 2, 0: Promise.resolve('x'), 1: 'y' }));
})();
