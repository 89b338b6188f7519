// Typed shapes tell the compiler the types of `width` and `radius`, and which `area` each object has.
//   lazuli --stats --preset intra examples/shapes.js
//   lazuli --stats --preset shapes examples/shapes.js
class Square {
  constructor(width) {
    this.width = width;
  }
  area() {
    return this.width * this.width;
  }
}

class Circle {
  constructor(radius) {
    this.radius = radius;
  }
  area() {
    return Math.PI * this.radius * this.radius;
  }
}

function totalArea(count) {
  let total = 0;
  for (let i = 0; i < count; i++) total += (i % 2 === 0 ? new Square(i % 10) : new Circle(0.5)).area();
  return total;
}

print(totalArea(1e6).toFixed(2));
