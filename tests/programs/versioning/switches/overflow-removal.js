// Counters and masked values whose checks were removed come to the ends of the int32 range.
function countUp(from, to) { var i = from; while (i < to) i++; return i + 1; }
function countThrough(from, to) { for (var i = from; i <= to; i++); return i; }
function countDown(from, to) { for (var i = from; i >= to; i--); return i; }
function masked(x) { return (x & 0xffff) * (x & 0xffff) + (x >>> 1) + (x >> 1); }
function product(x, y) { return 1 / ((x & 7) * (y >> 28)); }
for (var i = 0; i < 8000; i++) { countUp(0, 3); countThrough(0, 3); countDown(3, 0); masked(i); product(i | 1, 1 << 28); }
print(countUp(2147483640, 2147483647), countUp(2147483640, 2147483650));
print(countThrough(2147483640, 2147483647), countDown(-2147483640, -2147483648));
print(masked(-1), masked(2147483647), masked(-2147483648));
print(product(8, -1), product(8, 1 << 28));
