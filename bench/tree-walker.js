// An interpreter of expression trees: inheritance, `super`, and polymorphic calls.

class Expression {
  get size() {
    return 1;
  }
}
class Literal extends Expression {
  constructor(value) {
    super();
    this.value = value;
  }
  evaluate() {
    return this.value;
  }
}
class Variable extends Expression {
  constructor(index) {
    super();
    this.index = index;
  }
  evaluate(scope) {
    return scope[this.index];
  }
}
class Binary extends Expression {
  constructor(left, right) {
    super();
    this.left = left;
    this.right = right;
  }
  get size() {
    return super.size + this.left.size + this.right.size;
  }
  evaluate(scope) {
    return this.combine(this.left.evaluate(scope), this.right.evaluate(scope));
  }
}
class Sum extends Binary {
  combine(a, b) {
    return (a + b) % 10007;
  }
}
class Product extends Binary {
  combine(a, b) {
    return (a * b) % 10007;
  }
}
class Larger extends Binary {
  combine(a, b) {
    return a > b ? a : b;
  }
}

function grow(depth, seed) {
  if (depth === 0) return seed % 3 === 0 ? new Literal(seed % 97) : new Variable(seed % 4);
  const Node = [Sum, Product, Larger][seed % 3];
  return new Node(grow(depth - 1, (seed * 31 + 7) % 1009), grow(depth - 1, (seed * 17 + 3) % 1009));
}

function compute() {
  const tree = grow(10, 1);
  let total = tree.size;
  for (let i = 0; i < 200; i++) total += tree.evaluate([i, i + 1, 2 * i, 7]);
  return total;
}

function benchmarkFun() {
  const result = compute();
  if (result !== 954917) throw new Error(`tree-walker gave ${result}`);
}

benchmarkFun();
