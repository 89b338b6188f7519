const firstLine = (error) => error.stack.split('\n')[0];
for (const Type of [Error, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError]) {
  const error = Type('text', { cause: 0 });
  print(firstLine(error), error instanceof Error, Object.getOwnPropertyNames(error).join());
}
print(new AggregateError(new Set([1, 2]), 'many').errors.join());

function inner() {
  const holder = { name: 'Custom', message: 'held' };
  Error.captureStackTrace(holder, inner);
  return holder;
}
function outer() {
  const { stack } = inner();
  return stack;
}
print(outer().split('\n')[0], outer().includes('inner'), outer().includes('outer'));

Error.stackTraceLimit = 0;
print(new Error('bare').stack);
Error.stackTraceLimit = undefined;
print(new Error('none').stack);
