// Compare the type tests under `--preset intra`, `entry` and `thesis`: two a call, one, and none.
//   lazuli --stats --preset thesis examples/fib.js
function fib(n) {
  return n < 2 ? n : fib(n - 1) + fib(n - 2);
}

print(fib(30));
