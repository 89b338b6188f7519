// Everyday syntax, so that the code cache holds the parts of the parser and compiler that most programs need.
var total = 0.5;
const names = ['a', 'b'];

function Point(x, y) {
  this.x = x;
  this.y = y;
}
Point.prototype.length = function () {
  return Math.sqrt(this.x * this.x + this.y * this.y);
};

class Counter {
  count = 0;
  add(step = 1) {
    this.count += step;
    return this;
  }
}

function fib(n) {
  return n < 2 ? n : fib(n - 1) + fib(n - 2);
}

function work(limit) {
  const counter = new Counter();
  let list = [];
  for (let i = 0; i < limit; i++) {
    if (i % 3 === 0 && !(i & 1)) continue;
    else list[list.length] = new Point(i >> 1, -i / 2);
    switch (i) {
      case 1:
        counter.add();
        break;
      default:
        total += i;
    }
  }
  for (const { x, y } of list) total -= x || y;
  while (list.length > 2) list.pop().length();
  try {
    for (var key in { first: null, second: true }) throw new Error(typeof key);
  } catch (error) {
    return list.map((point) => `${point.x}` + error.message);
  }
}

print(fib(10), total, work(20), names.join(), /a+/.test('banana'));

// Enough runs of everyday operators to reach the inlining tier.
(function () {
  var scale = 3;
  var table = new Array(8);
  var mix = function (a, b) {
    return ((a << 3) ^ (b >>> 1) ^ ~a) & 0xff;
  };
  for (var i = 0; i < 7000; i++) {
    var point = new Point(i % 7, (i * scale) / 2);
    table[i & 7] = mix(i, names[i & 1].charCodeAt(0)) - Math.floor(point.length()) + Math.abs(-point.y);
    point.x = point instanceof Point && point.y != null ? [i, total][1] * i * -i : 0;
    if (table[0] >= 1e9 || arguments.length > 0) scale--;
  }
})();

// A hot loop with loads to hoist, objects that escape late, and a call of C.
(function (shape, samples) {
  var farthest = null;
  for (var i = 0; i < 7000; i++) {
    var point = new Point(samples[i & 3], shape.sides / (i + 1));
    shape.area += point.x * point.y - (((point.y * 1e10) | 0) % shape.sides);
    if (i % 1000 === 999) farthest = point;
  }
  for (i = 0; i < 7000; i++) shape.area += Math.sin(farthest.y) * samples.length;
})({ sides: 5, area: 0.5 }, [1.5, 2, 3, 4]);
