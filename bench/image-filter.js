// A blur and a histogram over typed arrays, with `let` and `const` in tight loops.

const WIDTH = 200;
const HEIGHT = 150;
const KERNEL = Float32Array.from([1, 2, 1, 2, 4, 2, 1, 2, 1], (weight) => weight / 16);

class Bitmap {
  pixels = new Uint8ClampedArray(WIDTH * HEIGHT);
  at(x, y) {
    return this.pixels[Math.min(Math.max(y, 0), HEIGHT - 1) * WIDTH + Math.min(Math.max(x, 0), WIDTH - 1)];
  }
  static paint(shade) {
    const bitmap = new Bitmap();
    for (let y = 0; y < HEIGHT; y++) for (let x = 0; x < WIDTH; x++) bitmap.pixels[y * WIDTH + x] = shade(x, y);
    return bitmap;
  }
  blurred() {
    return Bitmap.paint((x, y) => {
      let sum = 0;
      for (let dy = -1; dy <= 1; dy++)
        for (let dx = -1; dx <= 1; dx++) sum += this.at(x + dx, y + dy) * KERNEL[3 * dy + dx + 4];
      return sum;
    });
  }
}

function compute() {
  const { pixels } = Bitmap.paint((x, y) => ((x * y) ^ (x << 2)) & 255)
    .blurred()
    .blurred();
  const histogram = new Uint32Array(256);
  for (const pixel of pixels) histogram[pixel]++;
  return histogram.reduce((hash, count) => (Math.imul(hash, 31) + count) >>> 0, 0);
}

function benchmarkFun() {
  const result = compute();
  if (result !== 3553387158) throw new Error(`image-filter gave ${result}`);
}

benchmarkFun();
