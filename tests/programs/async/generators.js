const report = (promise) =>
  promise.then(
    (result) => print(JSON.stringify(result)),
    (error) => print('rejected', error),
  );
async function* inner() {
  try {
    print('inner got', yield Promise.resolve(1));
    yield 2;
  } finally {
    print('inner closing', await 'slowly');
  }
  return 'inner result';
}
async function* outer() {
  print(yield* inner());
  yield* [Promise.resolve('from'), 'array'];
  return Promise.resolve('outer result');
}

(async () => {
  for (const method of ['next', 'return', 'throw']) {
    const generator = outer();
    report(generator.next());
    report(generator[method]('sent'));
    for (let i = 0; i < 3; i++) report(generator.next());
    await report(generator.next());
  }
  await report(outer().return(Promise.resolve('unstarted')));
  await report(outer().throw('unstarted'));
})();
