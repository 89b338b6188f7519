// Spread, rest, `assign` and `entries` trust a shape's keys only while the source keeps that shape.
const show = (object) => print(JSON.stringify(Object.getOwnPropertyDescriptors(object)));
const sources = [
  () => ({ a: 1, b: 2.5, toString: 'own' }),
  () => ({ get a() { return delete this.b; }, b: 2, c: 3 }),
  () => ({ get a() { return Object.defineProperty(this, 'b', { enumerable: false }).b; }, b: 2, c: 3 }),
  () => ({ get a() { return (this.b = this.d = 'later'); }, b: 2 }),
  () => ({ 1: 'one', ['__proto__']: 'own', inherited: 4 }),
];
function copyAll(isShown) {
  for (const make of sources) {
    const { c, ...rest } = make();
    const copies = [{ ...make(), b: 'new' }, { b: 0, get c() { return 0; }, ...make() }, rest];
    copies.push(Object.assign({}, make()), Object.entries(make()), Object.values(make()));
    if (isShown) copies.forEach(show);
  }
}
for (let i = 0; i < 100; i++) copyAll(i === 99);
Object.defineProperty(Object.prototype, 'inherited', { set: (value) => print('setter', value) });
copyAll(true);
