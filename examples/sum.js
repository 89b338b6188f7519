// One loop, and a version of it for each type that reaches it.
//   lazuli --dump-asm=sum examples/sum.js
function sum(n, step) {
  let total = 0;
  for (let i = 0; i < n; i++) total += step;
  return total;
}

print(sum(1000, 2), sum(1000, 0.5), sum(3, '!'));
