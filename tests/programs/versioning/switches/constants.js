// A global and a prototype's property that never changed do change, and a function gets its second closure.
var SIZE = 4;
let factor = 3;
function Config() {}
Config.prototype.offset = 10;
var config = new Config();
function run(change) {
  var total = 0;
  for (var i = 0; i < 9000; i++) { total += SIZE * factor + config.offset; if (i === 8000) change(); }
  return total;
}
print(run(() => {}), run(() => { SIZE = 5; }), run(() => { factor = 0.5; }));
print(run(() => { Config.prototype.offset = -1; }), run(() => { config = { offset: 2 }; }));
function multiplier(by) { return function (count) { var total = 0; for (var i = 0; i < count; i++) total += by; return total; }; }
var double = multiplier(2);
print(double(9000), double(9000));
print(multiplier(0.25)(9000), double(9000));
