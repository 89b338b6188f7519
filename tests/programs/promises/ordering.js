const log = (text) => () => print(text);
let clock = Promise.resolve();
for (let i = 1; i <= 6; i++) clock = clock.then(log(`tick ${i}`));

new Promise((resolve) => resolve(Promise.resolve())).then(log('adopted a promise'));
Promise.resolve({ then: (resolve) => resolve() }).then(log('adopted a thenable'));
Promise.reject(1).then(log('skipped')).catch(log('caught'));
Promise.resolve(7).finally(log('finally')).then(print);

const pending = new Promise((resolve, reject) => {
  Promise.resolve().then(() => {
    resolve('first');
    reject('second');
  });
});
for (const name of ['a', 'b', 'c']) pending.then((value) => print(name, value));

const cycle = Promise.resolve().then(() => cycle);
cycle.catch((error) => print(error.name, error.message));
print('synchronous');
