for (const sample of [function* () {}, async function () {}, async function* () {}]) {
  const constructor = sample.constructor;
  const made = constructor('a', 'b', 'return a + b');
  print(constructor.name, constructor.length, Object.getPrototypeOf(constructor) === Function, made.length);
  print(String(made));
  print(Object.prototype.toString.call(made), Object.prototype.toString.call(made(1, 2)));
}
