let made = 0;
class Counted extends Promise {
  constructor(executor) {
    super(executor);
    made++;
  }
}
const promise = Counted.resolve(1).then((value) => value + 1);
print(promise instanceof Counted, made, Counted.resolve(promise) === promise, Promise.resolve(promise) === promise);
promise.finally(() => {}).then((value) => print(value, made));

for (const misuse of [() => Promise(), () => new Promise(1), () => Promise.prototype.then.call({})]) {
  try {
    misuse();
  } catch (error) {
    print(error.name);
  }
}
