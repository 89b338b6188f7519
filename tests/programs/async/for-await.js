function source(name) {
  let count = 0;
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    next: async () => ({ value: [count, name], done: count++ === 3 }),
    async return() {
      print('closing', await name);
      return {};
    },
  };
}
async function leaveByReturn() {
  for await (const [count] of source('return')) return count;
}

(async () => {
  for await (const [count, name] of source('exhausted')) print(count, name);
  for await (const value of [Promise.resolve('a'), 'b']) print(value);
  rows: for await (const [row] of source('rows')) {
    for await (const [column] of source('columns')) {
      if (row === 1) break rows;
      if (column === 1) continue rows;
    }
  }
  try {
    for await (const _ of source('throw')) throw 'thrown';
  } catch (error) {
    print(error);
  }
  print(await leaveByReturn());
})();
