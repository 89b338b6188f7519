// An array of int32s gets a double, a string and a hole through another name, under the loop that reads it.
function run(list, change) {
  var total = 0;
  for (var i = 0; i < 9000; i++) { total += list[i & 3]; if (i === 8994) change(list); }
  return total;
}
function make() { return [1, 2, 3, 4]; }
print(run(make(), () => {}));
print(run(make(), (list) => { list[1] = 0.5; }));
print(run(make(), (list) => { list[2] = 's'; }));
print(run(make(), (list) => { delete list[3]; }));
print(run(make(), (list) => { list.length = 2; }));
print(run(make(), (list) => { list.fill(null); }));
print(run(make(), () => {}), make());
