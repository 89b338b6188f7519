const attempt = (work) => {
  try {
    return work();
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
};
for (const x of [0, -0, 1, -255, 2 ** 31, 2 ** 53 - 1, 2 ** 64, 0.5, -1234.5678, 1e21, NaN]) {
  print(x.toString(2), x.toString(16), x.toString(36), x.toFixed(2), x.toPrecision(4), x.toExponential());
}
const texts = ['', ' 12px', '-0', '+0x1F', '0x', '1e3', '.5', '-.5e-2x', '1.e', 'Infinityx', '-Infinity', '\u00a07', 'z'];
texts.push('9007199254740993', '123456789012345678901234567890', 'ffffffffffffffff1');
for (const text of texts) print(parseInt(text), 1 / parseInt(text, 16), parseInt(text, 36), parseFloat(text));
print(parseInt(15.9), parseInt(-0.5), parseInt(1e21), parseInt(1e-7), parseInt('11', 1), parseInt('11', '2'));
print(Number(), Number('0b11'), Number(12n), Number([5]), typeof new Number(1), new Number(2) + 1);
print([1, 1.5, 2 ** 53, NaN, '1'].map((x) => [Number.isInteger(x), Number.isSafeInteger(x), isFinite(x), isNaN(x)]));
print((1234567.891).toLocaleString('en-US'), (0.256).toLocaleString('de-DE', { style: 'percent' }));
print(attempt(() => (1).toFixed(101)));
print(attempt(() => (1).toString(37)));
print(attempt(() => (1).toPrecision(0)));
print(attempt(() => Number.prototype.valueOf.call('1')));
