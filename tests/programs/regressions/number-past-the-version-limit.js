// With one version to a block, the shared `add` forgets which operand is the int32 between its tests and the sum.
var sum = 0;
for (let i = 0; i < 4; i++) {
  sum += -((2147483647 + 0.5) | 0);
  print(sum);
}
