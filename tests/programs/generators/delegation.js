function* walk(tree) {
  if (!Array.isArray(tree)) return (yield tree, 1);
  let leaves = 0;
  for (const branch of tree) leaves += yield* walk(branch);
  return leaves;
}
function* counted(tree) {
  yield `${yield* walk(tree)} leaves`;
}
print([...counted([1, [2, [], [3, 4]], 5])]);

function* inner() {
  try {
    yield 'inner';
  } catch (error) {
    return `recovered from ${error}`;
  } finally {
    print('inner closed');
  }
}
function* outer(source) {
  try {
    yield yield* source;
  } finally {
    print('outer closed');
  }
}
for (const method of ['throw', 'return']) {
  const generator = outer(inner());
  generator.next();
  print(JSON.stringify(generator[method]('it')));
}

const withoutThrow = outer([1, 2]);
withoutThrow.next();
try {
  withoutThrow.throw(0);
} catch (error) {
  print(error.name);
}
