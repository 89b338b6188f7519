// What packages do while they load: classes, exports, tables and feature tests.
const exerciseLoading = [
  (a, b) => {
    const exports = { exerciseKey: a };
    const getter = () => a;
    const descriptors = [
      { value: true },
      { enumerable: true, get: getter },
      { value: b, writable: true, enumerable: false, configurable: true },
      { get: getter, set: getter, configurable: true },
    ].map((fields) => ({ exerciseKey: 0, ...fields }));
    for (const target of [exports, function () {}, class {}, Object.create(exports), [a]]) {
      descriptors.forEach((descriptor, index) => Object.defineProperty(target, 'exercise' + index, descriptor));
      Object.defineProperty(target, 'exercise3', descriptors[2]);
      Object.defineProperty(target, 'name', descriptors[2]);
      Object.defineProperty(target, Symbol.toStringTag, descriptors[0]);
      for (const key of Object.getOwnPropertyNames(target)) Object.getOwnPropertyDescriptor(target, key);
      Object.getOwnPropertyDescriptor(target, 'exerciseMissing');
      Object.defineProperties({ exerciseKey: 0 }, Object.getOwnPropertyDescriptors(exports));
      for (const key of Object.keys(target)) exports[key + 'Copy'] = target[key];
      for (const key in target) if (Object.hasOwn(target, key) && key in exports) exports.exerciseKey = key;
      Object.assign(target, { exerciseKey: a, exerciseOther: b }, undefined);
      Object.prototype.propertyIsEnumerable.call(target, 'exerciseKey');
      Object.prototype.hasOwnProperty.call(target, 'exerciseMissing');
      Object.prototype.toString.call(target);
      if (target !== exports) Object.isFrozen(Object.freeze(target));
    }
  },
  (a, b) => {
    function Parent(value) {
      this.exerciseValue = value;
    }
    function Child() {
      Parent.apply(this, arguments);
      Parent.call(this, Array.prototype.slice.call(arguments, 1), Array.from(arguments));
    }
    Object.setPrototypeOf(Child, Parent);
    Child.prototype = Object.create(Parent.prototype);
    Child.prototype.constructor = Child;
    class Failure extends Error {
      static exerciseCode = 1;
      static exerciseMake() {
        return new this(`${a}`);
      }
      [Symbol.iterator]() {}
    }
    const child = new Child(a, b, a);
    const table = Object.create(null);
    for (let index = 0; index < 12; index++)
      table['exercise' + index] = child['exercise' + (index % 7)] = index & 1 ? a : b;
    for (const key in table) delete table[key];
    return [
      child instanceof Parent,
      child instanceof Failure,
      Failure.exerciseMake() instanceof Error,
      Object.prototype.isPrototypeOf.call(Parent.prototype, child),
      Parent.bind(child, a)(b),
      Parent.call(child),
      Parent.call(child, a, b, a, b),
      Function.prototype.toString.call(Object),
      Reflect.apply(Parent, child, [a, b, a, b]),
      Reflect.get(child, 'exerciseValue'),
      Object.is(a, b),
      Symbol.for('nodejs.util.inspect.custom'),
      Object(a),
      ArrayBuffer.isView(a),
      isFinite(a),
      [child, Parent, table, Symbol.iterator, '', 0, null, undefined].map((x) => [
        !x,
        x === a,
        a === x,
        x == null,
        typeof x,
      ]),
    ];
  },
  (a, b) => {
    const results = [];
    for (const list of [[], [1, 2, 3], ['a', 'b', 'c'], [{}, [], {}], [a, b, null, 1.5, 'text']]) {
      const copy = [...list, ...list, a];
      results.push(
        copy.slice(),
        copy.slice(0, -1),
        copy.slice(-2),
        list.concat(copy, [b]),
        list.join(', '),
        String(list),
      );
      results.push(copy.indexOf(b), copy.indexOf('c'), copy.lastIndexOf('a'), copy.includes('b'), copy.at(-1));
      results.push(
        copy.map(String),
        list.map((item) => [item]),
        copy.filter((item, index) => index & 1),
      );
      results.push(
        copy.reduce((sum, item) => sum + item, ''),
        copy.some((item) => !item),
        copy.findIndex(Boolean),
      );
      copy.splice(1, 0, a, b);
      copy.splice(0, 2);
      copy.splice(1);
      copy.unshift(...list);
      copy.push.apply(copy, list);
      while (copy.length > 0) copy.pop();
      copy.pop();
      copy.exerciseKey = list;
      results.push(new Set(list).size, new Map(list.entries()).has(1), Math.max(...list.keys()));
    }
    return JSON.parse(JSON.stringify({ exerciseKey: results.slice(0, 9), exerciseText: 'a\n"b"' }, null, 2));
  },
  (a) =>
    ['', ' ./some/path.js\n', 'Ünïcode — text', `${a}`].map((text) => [
      text.trimEnd().trimStart(),
      text.slice(0, -1),
      text.slice(text.lastIndexOf('/') + 1),
      text.lastIndexOf('.', 3),
      text.indexOf('/', 2),
      text.substring(3),
      text.startsWith('./'),
      text.endsWith('.js'),
      text.includes('missing'),
      text.split('/').join('-'),
      text.toLowerCase(),
      text.charAt(40),
      text.charCodeAt(40),
      text[40],
      text.padEnd(20, '-'),
      text.concat(text),
      Number(text),
      parseInt(text, 16),
      Number('12.5e1'),
      encodeURIComponent(text),
    ]),
  // What CommonJS's own loader does before the first line of a program.
  (a, b) => {
    const loaders = Object.assign(Object.create(null), { exerciseKey() {}, exerciseOther() {} });
    const exports = Object.create(null);
    const directories = [];
    for (const key of ['exerciseKey', 'exerciseOther']) {
      Object.defineProperty(exports, key, { get: () => a, enumerable: true });
      exports[`${key}/${b}`] = loaders[key];
      directories.push(`${key.slice(0, key.lastIndexOf('e'))}/`);
    }
    return ((first, ...rest) => rest)(a, directories);
  },
  // Long enough to be decoded from data.
  `() => ({ exerciseKey: 0, ${Array.from({ length: 50 }, (_, index) => `exercise${index}: ['text ${index}', ${index}]`)} })`,
  `() => [${Array.from({ length: 70 }, (_, index) => (index % 9 === 0 ? `'—${index}'` : index * index * index))}]`,
];

exerciseRun(exerciseLoading, exercisePairs);
