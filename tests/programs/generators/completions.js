const show = (result) => print(JSON.stringify(result));
function* guarded() {
  try {
    print('got', yield 1);
    yield 2;
  } catch (error) {
    yield `caught ${error}`;
  } finally {
    yield 'cleanup';
  }
  return 'end';
}
for (const method of ['next', 'throw', 'return']) {
  const generator = guarded();
  show(generator.next('lost'));
  show(generator[method]('sent'));
  for (let i = 0; i < 3; i++) show(generator.next());
}
show(guarded().return('unstarted'));

const reentrant = (function* () {
  reentrant.next();
})();
try {
  reentrant.next();
} catch (error) {
  print(error.message);
}
show(reentrant.next());

function* eagerParameters(value = print('default evaluated')) {}
eagerParameters();
