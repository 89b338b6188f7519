// Instances with as many fields as a shared shape holds and more, changed in the ways that end the sharing.
for (const count of [127, 129, 300, 512, 514]) {
  const names = Array.from({ length: count }, (_, i) => `f${i}`);
  const Assigned = new Function('seed', names.map((name, i) => `this.${name} = seed + ${i};`).join(''));
  const Declared = eval(`(class { ${names.map((name, i) => `${name} = ${i};`).join('')} })`);
  const sum = new Function('o', `return ${names.map((name) => `o.${name}`).join(' + ')};`);
  const last = names[count - 1];
  for (const Class of [Assigned, Declared]) {
    const instances = Array.from({ length: 30 }, (_, i) => new Class(i % 10 === 9 ? 0.5 : i));
    instances[3][last] = 'text';
    delete instances[4].f100;
    instances[5].computed = instances[5]['and' + 'more'] = 1;
    Object.defineProperty(instances[6], last, { get: () => -1 });
    Object.freeze(instances[7])[last] = 0;
    Object.preventExtensions(instances[8]).refused = 1;
    print(count, instances.map(sum).join(), instances.map((each) => Object.keys(each).length).join());
    print(Object.keys(instances[5]).slice(-4).join());
  }
}
