// Objects, arrays, strings, numbers and collections.
const exerciseBuiltins = [
  (a, b) => {
    exerciseVar = a;
    exerciseLet = [exerciseVar, typeof exerciseLet, typeof exerciseMissing, exerciseConst.exerciseKey];
    const made = new exerciseFunction(a, b);
    made.exerciseFirst = made.exerciseMethod() ?? made.exerciseMissing;
    made.exerciseThird =
      made instanceof exerciseFunction && !(a instanceof exerciseFunction) && 'exerciseFirst' in made;
    made.exerciseFourth = made.exerciseFifth = made.exerciseSixth = b;
    const derived = new exerciseDerived(a, b);
    derived.exerciseGetter = derived.exerciseGetter + exerciseBase.exerciseShared;
    function Local() {}
    Local.prototype = { exerciseInherited: a, exerciseMethod() {} };
    Local.prototype.exerciseLater = Local;
    return [
      new Local().exerciseInherited,
      Object.create(made),
      { ...made },
      Local.name,
      Local.length,
      Local.call(made),
      Local.apply(made, [a]),
      Local.bind(made)(),
    ];
  },
  (a, b) => {
    const table = {};
    table['exercise' + a] = b;
    table[1] = table.exerciseKey = a;
    for (const key in table) table[key] = table[key] ?? Object.prototype.hasOwnProperty.call(table, key);
    for (const key in exerciseConst) table[key] = exerciseConst[key];
    delete table.exerciseKey;
    Object.defineProperty(table, 'exerciseFixed', { exerciseKey: 0, value: a, writable: true, configurable: true });
    Object.defineProperty(table, 'exerciseComputed', { exerciseKey: 0, get: () => a, enumerable: true });
    return [
      Object.keys(table),
      Object.entries(table),
      Object.assign({}, table),
      Object.getOwnPropertyDescriptor(table, 'exerciseFixed'),
      Object.getPrototypeOf(table),
      Object.prototype.toString.call(a),
      Object.freeze(table),
      Object.freeze({ exerciseFirst: a }),
      Object.freeze([a, b]),
    ];
  },
  (a, b) => {
    const list = [];
    for (let i = 0; i < 3; i++) list[i] = a;
    list.push(b);
    list[6] = list[0] ?? list[9];
    const sized = new Array(4);
    sized[1] = a;
    sized[0] = b;
    const [first, ...rest] = [a, b, 0];
    for (const item of rest) list.push(item, first);
    list.length = list.length - 1;
    const pair = new Array(a, b).concat(Array(), [...rest]);
    pair.forEach((item) => item);
    return [
      list.pop(),
      list.slice(1),
      list.indexOf(a),
      list.shift(),
      list.splice(1, 1),
      pair.join(),
      pair
        .map((item) => item)
        .filter(Boolean)
        .sort(),
      Array.isArray(a),
      [
        [1, 2],
        [0.5, 1],
        ['a', 'b'],
      ],
    ];
  },
  (a) => {
    const text = 'Some text, ' + a;
    return [
      text.length,
      text[1],
      text.charAt(0),
      text.charCodeAt(1),
      text.substring(1, 5),
      text.slice(2),
      text.indexOf('t'),
      text.split(' '),
      text.toLowerCase(),
      text.toUpperCase(),
      text.trim(),
      text.startsWith('S'),
      text.replace('t', 'u'),
      String.fromCharCode(65),
      parseInt('12'),
      (255).toString(16),
    ];
  },
  (a, b) => [
    Math.floor(a),
    Math.ceil(a),
    Math.round(a),
    Math.abs(a),
    Math.min(a, b),
    Math.max(a, b),
    Math.sqrt(a),
    Math.pow(a, b),
    Math.sin(a),
    Math.cos(a),
    Math.PI,
    isNaN(a),
    new Date().getTime(),
  ],
  function (a, b) {
    const all = arguments;
    try {
      throw new TypeError('' + a);
    } catch (error) {
      return [all.length, all[0], this, error.message, error instanceof Error, error.constructor, () => b];
    }
  },
  (a, b) => [
    new Map([[a, b]]).set(b, a).get(a),
    new Set([a]).add(b).has(a),
    new Uint8Array(2).fill(1)[0],
    JSON.stringify([a, { exerciseKey: b }]),
  ],
  (a, b) => {
    const target = {
      exerciseKey: a,
      exerciseOther: b,
      ['exercise' + typeof a]: b,
      get exerciseGetter() {
        return a;
      },
    };
    const descriptor = {
      exerciseKey: 0,
      [`exercise${a}`]: 0,
      enumerable: true,
      configurable: true,
      writable: true,
      value: b,
    };
    Object.defineProperty(target, 'exerciseKey', descriptor);
    Object.defineProperty(target, Symbol('exercise'), { exerciseKey: 0, get: () => a, set() {}, configurable: true });
    const heir = Object.defineProperties(Object.create(target), { exerciseKey: descriptor });
    const { exerciseKey, ...others } = { exerciseKey: 0, ...target, ...heir, exerciseLast: a };
    for (const key in heir) others[key] = heir[key];
    for (const [key, value] of Object.entries(others)) heir[key] = value;
    return [
      exerciseKey,
      Object.values(others),
      Object.getOwnPropertyNames(heir),
      Object.getOwnPropertySymbols(target),
      Object.assign(Object.create(null), others, target),
      Object.fromEntries([['exerciseKey', a]]),
      Object.setPrototypeOf(others, null),
      Reflect.ownKeys(target),
      JSON.parse(JSON.stringify({ exerciseKey: [a, 1.5, 'text', null], exerciseOther: true })),
    ];
  },
  (a, b) => {
    const list = [a, b, a];
    const set = new Set([...list, ...new Set(list)]);
    const map = new Map([...set].map((item) => [item, item]));
    for (const [key, value] of map) list.push(...[key, value]);
    map.forEach((value) => set.delete(value));
    list.unshift(b);
    return [
      [...list, b],
      [...map.keys(), ...'text'],
      Array.from(map.values()),
      list.concat(list, a),
      list.reduce((last, item) => item),
      list.some(Boolean),
      list.every(Boolean),
      list.find(Boolean),
      list.includes(b),
      list.lastIndexOf(a),
      list.reverse(),
      list.sort(() => 0),
      [list].flat(),
      new WeakMap().set(list, a).get(list),
    ];
  },
  (a) => {
    const text = `A longer text, with ${a} and ${typeof a} in it`;
    return [
      text.lastIndexOf('t'),
      text.includes('with'),
      text.endsWith('it'),
      text.substr(2, 3),
      text.padStart(60),
      text.repeat(2),
      text.codePointAt(0),
      text.split(''),
      text < 'B',
      parseFloat('1.5'),
      Number.isInteger(a),
      (1.5).toFixed(2),
    ];
  },
  // Long enough to be decoded from data.
  `() => [${'[1, -2.5, "text", true, null, { exerciseKey: 300000 }], '.repeat(12)}]`,
];

exerciseRun(exerciseBuiltins, exercisePairs);
