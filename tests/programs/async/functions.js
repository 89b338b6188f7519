async function worker(name, steps) {
  for (let i = 0; i < steps; i++) print(name, await (i % 2 ? i : Promise.resolve(i)));
  return name;
}
async function recover() {
  try {
    await Promise.reject(new Error('rejected'));
  } catch (error) {
    return error.message;
  } finally {
    print('finally', await 0);
  }
}
async function badDefault(value = missing) {}
const holder = {
  name: 'holder',
  run() {
    return (async () => `${await this.name} ${arguments[0]}`)();
  },
};

worker('a', 3).then(print);
worker('b', 2).then(print);
recover().then(print);
badDefault().catch((error) => print(error.name));
holder.run('argument').then(print);
(async () => Promise.resolve('returned promise'))().then(print);
print('synchronous');
