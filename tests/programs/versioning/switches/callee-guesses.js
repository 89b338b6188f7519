// A call that has met one function meets its sibling closures, other kinds of function, and what is no function.
function adder(n) { return function (x) { return x + n; }; }
function apply(list, index, x) { return list[index](x); }
var callees = [adder(1)], total = 0;
for (var i = 0; i < 8000; i++) total = apply(callees, 0, total);
print(total);
callees.push(adder(0.5), adder('s'), Math.sqrt, String, (x) => -x, adder(9).bind(null), new Proxy(adder(2), {}), class {}, {}, 3);
for (i = 0; i <= callees.length; i++) {
  try { print(apply(callees, i, 16)); } catch (error) { print(error.name); }
}
