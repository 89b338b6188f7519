const log = [];
const key = (name) => (log.push(`key ${name}`), name);

class Base {
  static count = 0;
  static #instances = [];
  static {
    log.push(`block ${this.name}`);
  }
  #secret = ++Base.count;
  [key('first')] = this.#secret;
  callback = () => this.first;

  constructor(label = 'none') {
    this.label = label;
    this.kind = new.target.name;
    Base.#remember(this);
  }
  static #remember(instance) {
    this.#instances.push(instance);
  }
  static owns(value) {
    return #secret in value && #double in value;
  }
  get #double() {
    return this.#secret * 2;
  }
  set #double(value) {
    this.#secret = value / 2;
  }
  [key('describe')]() {
    return `${this.label} ${(this.#double += 2)}`;
  }
  get title() {
    return this.label.toUpperCase();
  }
}

class Derived extends Base {
  extra = super.describe();
  constructor(...labels) {
    const start = () => super(...labels);
    start();
  }
  describe() {
    return `derived ${super.describe()} ${super.title}`;
  }
  static owns(value) {
    return !super.owns(value);
  }
}
class Implicit extends Derived {}

for (const Class of [Base, Derived, Implicit, Implicit]) {
  const instance = new Class('label');
  print(JSON.stringify(instance), instance.describe(), instance.callback(), instance.callback.name);
  print(Class.owns(instance), Class.owns({}));
}
print(log, Object.getOwnPropertyNames(Base), Object.keys(Base.prototype).length);

const literal = {
  __proto__: { greet: () => 'parent' },
  greet() {
    return `${super.greet()} and child`;
  },
};
print(literal.greet());
