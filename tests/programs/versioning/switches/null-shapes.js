// Leaves and branches have shapes apart, and then a leaf gets a branch and a branch loses one.
function Node(left, right) { this.left = left; this.right = right; }
function grow(depth) { return depth === 0 ? new Node(null, null) : new Node(grow(depth - 1), grow(depth - 1)); }
function size(node) { return node.left === null ? 1 : 1 + size(node.left) + (node.right ? size(node.right) : 0); }
var tree = grow(6);
print(size(tree));
var leaf = tree;
while (leaf.left !== null) leaf = leaf.left;
leaf.left = grow(2);
tree.right.left = null;
tree.left.right = 0;
print(size(tree), size(new Node(new Node(null, tree), null)), Object.keys(leaf).join(), JSON.stringify({ ...grow(1) }));
