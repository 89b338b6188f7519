print(Array(3).length, 0 in Array(3), Array(1, 2), Array('3'), new Array().length, new Array(6 / 2).length);
print(new Array(2 ** 32 - 1).length, new Array(-0).length);
for (const length of [-1, 1.5, NaN, 2 ** 32]) {
  try {
    new Array(length);
  } catch (error) {
    print(error);
  }
}

class Stack extends Array {}
const stack = Stack.of(1, 2, 3);
stack.push(4);
print(stack instanceof Stack, stack.map((x) => x * 2) instanceof Stack, stack.slice(1), stack.pop(), stack.length);
print(
  Array.from('héllo'),
  Array.from({ length: 3 }, (_, i) => i * i),
  Array.from(new Set([1, 1, 2])),
);
print(1 in Array.from([1, , 3]), Array.isArray(stack), Array.isArray(new Proxy([], {})), Array.isArray({ length: 0 }));

function* counting() {
  try {
    yield 1;
  } finally {
    print('closed');
  }
}
try {
  Array.from(counting(), () => {
    throw new Error('from the mapper');
  });
} catch (error) {
  print(error.message);
}
