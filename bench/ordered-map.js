// A persistent balanced tree: recursion, `null` checks, destructuring and allocation.

const heightOf = (tree) => tree?.height ?? 0;
const node = (left, key, right) => ({ left, key, right, height: 1 + Math.max(heightOf(left), heightOf(right)) });
const rotateLeft = ({ left, key, right }) => node(node(left, key, right.left), right.key, right.right);
const rotateRight = ({ left, key, right }) => node(left.left, left.key, node(left.right, key, right));
const lean = ({ left, right }) => heightOf(right) - heightOf(left);

function balanced(left, key, right) {
  const difference = heightOf(right) - heightOf(left);
  if (difference > 1) return rotateLeft(node(left, key, lean(right) < 0 ? rotateRight(right) : right));
  if (difference < -1) return rotateRight(node(lean(left) > 0 ? rotateLeft(left) : left, key, right));
  return node(left, key, right);
}

function insert(tree, added, compare) {
  if (tree === null) return node(null, added, null);
  const { left, key, right } = tree;
  const order = compare(added, key);
  if (order === 0) return tree;
  return order < 0
    ? balanced(insert(left, added, compare), key, right)
    : balanced(left, key, insert(right, added, compare));
}

const fold = (tree, join, start) =>
  tree === null ? start : fold(tree.right, join, join(fold(tree.left, join, start), tree.key));

function compute() {
  let tree = null;
  for (let i = 0; i < 10000; i++) tree = insert(tree, (i * 7919) % 10007, (a, b) => a - b);
  return fold(tree, (hash, key) => (hash * 31 + key) % 1000003, tree.height);
}

function benchmarkFun() {
  const result = compute();
  if (result !== 463899) throw new Error(`ordered-map gave ${result}`);
}

benchmarkFun();
