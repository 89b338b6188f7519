// An entry point made for one shape is called with others, and its argument changes shape inside it.
function area(shape, change) { var width = shape.width; if (change) delete shape.width; return width * shape.height + (shape.width || 0); }
function measure(shape, change) { return shape.height + area(shape, change); }
var total = 0;
for (var i = 0; i < 8000; i++) total += measure({ width: 2, height: i & 3 }, false);
print(total);
print(measure({ height: 3, width: 5 }, false), measure({ width: 2, height: 3 }, true));
print(measure(Object.create({ width: 7, height: 2 }), true), measure({ get width() { return 0.5; }, height: 4 }, false));
for (i = 0; i < 12; i++) print(measure({ ['key' + i]: 0, width: i, height: 2 }, i % 2));
