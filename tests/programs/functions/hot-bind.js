// Bound functions that hot code never allocated are kept, constructed and inspected after all.
function Point(x, y, z, w) { if (new.target) this.made = `${new.target.name} ${x} ${y}`; return [this?.tag, x, y, z, w].join(); }
const targets = [Point, (a, b) => a + b, Math.max, Object.defineProperty(function () {}, 'name', { value: 5 }), Point.bind(1, 2), new Proxy(Point, {})];
function run(target, i, inspects) {
  const self = { tag: i }, all = [target.bind(self), target.bind(self, i), target.bind(self, i, 0.5), target.bind(self, 1, 2, 3)];
  const result = `${all[0](1)} ${all[1](1)} ${all[2]()} ${all[3](4)}`;
  if (!inspects) return result;
  const made = target === Point ? [new all[0](1).made, new all[2]().made, Reflect.construct(all[1], [], Object).made] : [];
  return [result, all.map((each) => each.name + each.length), made].join(' ');
}
for (const target of targets) {
  for (let i = 0; i < 25000; i++) run(target, i, false);
  print(run(target, 7, true));
}
