// What Node's modules and a tool's start-up ask of the library. Only the image `node` has this code.
const exerciseTools = [
  (a, b) => {
    const resolved = Promise.resolve(a);
    const pending = new Promise((resolve, reject) => resolved.then(() => resolve(b), reject));
    const failing = new Promise((resolve, reject) => reject(new Error(`${a}`)));
    const work = async (value) => {
      await undefined;
      await resolved;
      await { exerciseKey: await pending };
      try {
        await failing;
      } catch {
        await (async () => value)();
      }
      return value;
    };
    return [
      failing.catch(() => resolved).finally(() => {}),
      pending.then((value) => [value]).then(),
      Promise.resolve(pending),
      Promise.all([work(a), work(pending), work(), b]).then(() => Promise.all([])),
      (async () => pending)(),
    ];
  },
  (a, b) => {
    function* pairs(list) {
      for (const item of list) yield [item, yield* list];
    }
    for (const pair of pairs([a, b])) if (pair) break;
    const [first, second] = new Set([a, b]);
    return [...pairs([a, b]), Array.from(pairs([first, second]), String)];
  },
  (a, b) => {
    const { call, apply, bind } = Function.prototype;
    const uncurry = bind.bind(call);
    const count = function () {
      return arguments.length;
    };
    const lists = [[], [a], [a, b], [a, b, 1], [a, b, 'c', {}], [a, b, 1, 2, 3, 4, 5]];
    return lists.map((list) => [
      uncurry(Array.prototype.slice)(list, 1),
      uncurry(Object.prototype.hasOwnProperty)(list, 'length'),
      call.bind(count)(...list),
      apply.bind(count)(a, list),
      count.bind(...list)(...list),
      count.bind(null, a).bind(b)(),
      (async () => {}).bind(a),
      Reflect.apply(count, a, list),
      Reflect.construct(exerciseFunction, list, exerciseBase),
      Reflect.construct(exerciseDerived, list),
      count(a, ...list, ...list, b),
      [...list, ...new Set(list), ...Object.keys(list)],
      count.apply(undefined, undefined),
    ]);
  },
  (a, b) => {
    const buffer = new ArrayBuffer(64);
    const bytes = new Uint8Array(buffer, 8, 16);
    const view = new DataView(buffer);
    bytes.set([1, 2]);
    bytes.set(new Uint8Array(4), 2);
    view.setUint32(0, view.getUint8(1));
    return [
      bytes.subarray(1, 3).byteOffset,
      bytes.buffer.byteLength,
      bytes.slice().byteLength,
      new Uint8Array(5000).buffer,
      new DataView(new Float64Array(1).buffer),
      new Uint8Array([1, 2, 3]).length,
      new Int32Array(4).fill(1),
      [a, b, bytes, buffer].map((value) => [value instanceof Uint8Array, ArrayBuffer.isView(value)]),
      [2 ** 31, 2 ** 53, 10 ** -2, 2 ** (8 * bytes.length), -(2n ** 63n), BigInt(1)],
    ];
  },
  (a, b) => {
    const target = { exerciseKey: a, exerciseMethod() {}, [Symbol('exercise')]: b };
    const proxy = new Proxy(target, {
      exerciseKey: 0,
      get: (object, key) => Reflect.get(object, key),
      has: (object, key) => key in object,
    });
    const seen = new WeakSet([target]).add(proxy);
    const owners = new WeakMap().set(target, a);
    const names = Array.from({ length: 40 }, (_, index) => `exercise${(index * 7) % 40}`);
    const table = Object.fromEntries(names.map((name) => [name, () => name]));
    const sources = [target, table, exerciseBase.prototype, exerciseBase, Object.create(null), [a]];
    const map = new Map(Object.entries(table));
    return [
      proxy.exerciseKey,
      'exerciseMissing' in proxy,
      [target, table, a].map((key) => [seen.has(key), owners.has(key), owners.get(key), map.has(key), map.get(key)]),
      names.map((name) => [map.get(name), map.delete(name), new Set(names).has(name), name in table]),
      names.slice().sort(),
      names.slice().sort((x, y) => (x < y ? -1 : 1)),
      sources.map((source) => [
        Object.defineProperties({ exerciseKey: 0 }, Object.getOwnPropertyDescriptors(source)),
        Object.assign(function () {}, Object.values(source).length > 1 ? source : undefined),
        Object.setPrototypeOf({ exerciseKey: 0, ...source, ...target, ...undefined }, exerciseBase.prototype),
        Reflect.ownKeys(source).map((key) => [Reflect.getOwnPropertyDescriptor(source, key), Reflect.has(source, key)]),
        Object.entries(source),
        Object.getOwnPropertySymbols(source),
      ]),
    ];
  },
  (a, b) => {
    class Failure extends TypeError {
      exerciseCode = a;
      constructor(message) {
        super(message, { exerciseKey: 0 });
        Error.captureStackTrace(this, Failure);
      }
    }
    const attempt = (work) => {
      try {
        return work();
      } catch (error) {
        return [error.code, error.name, Object.assign(error, { exerciseKey: b }), error instanceof Failure];
      }
    };
    const raise = () => {
      throw new Failure(`${a}`);
    };
    const text = ['/some/path', `${a}`, 'index.js'].join('/');
    return [
      attempt(raise),
      attempt(() => [1].forEach(raise)),
      attempt(() => new RangeError()),
      text.replaceAll('/', '-'),
      text.replace('path', () => 'way'),
      text.toLowerCase().toUpperCase(),
      text
        .split('\n')
        .concat(text.split('/', 2))
        .flatMap((part) => [part, part.at(-1)]),
      JSON.stringify(text),
      JSON.stringify({ exerciseKey: undefined, exerciseList: [], exerciseInner: { exerciseKey: text } }),
      JSON.parse(`{ "exerciseKey": "a\\n", "exerciseList": [\n  true, null, {}\n], "exerciseCount": -1.5 }`),
      [Date.now(), Number.parseInt('10', 10), Number.isFinite(a), Number.isNaN(b), Math.trunc(1.5), Math.random()],
    ];
  },
];

exerciseRun(exerciseTools, exercisePairs);
