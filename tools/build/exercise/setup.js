// These scripts run at build time, as cold code and then as warm, so that the library's everyday paths are compiled
// before any program needs them. They must leave nothing behind that a program could see: their globals, which the build
// removes, all start with `exercise`. So does the first key of each object, or what the shapes learn here would blunt
// those of programs.
var exerciseVar,
  exerciseCount = 0;
let exerciseLet = 1;
const exerciseConst = { exerciseKey: 1 };
exerciseImplicit = 1.5; // eslint-disable-line no-undef

function exerciseFunction(first, second) {
  this.exerciseFirst = first;
  this.exerciseSecond = second;
}
exerciseFunction.prototype.exerciseMethod = function () {
  return this.exerciseFirst;
};
exerciseFunction.exerciseStatic = 1;

class exerciseBase {
  #hidden = 1;
  exerciseField = 2;
  static exerciseShared = 3;
  constructor(value) {
    this.exerciseValue = value;
  }
  get exerciseGetter() {
    return this.#hidden;
  }
  set exerciseGetter(value) {
    this.#hidden = value;
  }
  exerciseMethod() {}
}

class exerciseDerived extends exerciseBase {
  constructor(...values) {
    super(...values);
    super.exerciseMethod();
  }
}

/** A part is compiled for each pair of values, and then once for them all. */
function exerciseRun(parts, pairs) {
  const compile = (part) => (0, eval)(`(${part}) // ${exerciseTier} ${exerciseCount++}`);
  for (const part of parts) {
    for (const [a, b] of pairs) compile(part)(a, b);
    const run = compile(part);
    for (let round = 0; round < 28; round++) run(...pairs[round % pairs.length]);
  }
}

const exercisePairs = [
  [3, 2],
  [1.5, 2.5],
  ['a', 'b'],
  [{}, []],
];
