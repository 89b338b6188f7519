const assert = require('node:assert/strict');
const fc = require('fast-check');
const { NATIVES } = require('../../src/runtime');
const { useMachines } = require('./guest-code');

const EDGES = [
  0,
  0.5,
  1,
  2,
  3,
  27,
  1000,
  2 ** 31,
  2 ** 53,
  2 ** 63,
  2 ** 70 + 2 ** 20,
  1e21,
  1e-7,
  5e-324,
  Infinity,
  NaN,
].flatMap((x) => [x, -x]);
const fromBits = (bits) => new Float64Array(BigUint64Array.of(bits).buffer)[0];
const anyDouble = fc.noBias(fc.bigInt(0n, 2n ** 64n - 1n)).map(fromBits);
const samples = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 1, numRuns });

describe('the number helpers', () => {
  const start = useMachines();

  it('format and parse doubles as the host does', () => {
    const { heap } = start();
    const powers = Array.from({ length: 2047 }, (_, i) => [-1n, 0n, 1n].map((d) => fromBits((BigInt(i) << 52n) + d)));
    const round = Array.from({ length: 640 }, (_, i) => [1, 5, 123].map((digits) => Number(`${digits}e${i - 325}`)));
    const denormals = Array.from({ length: 100 }, (_, i) => i * 5e-324);
    for (const number of [...EDGES, ...powers.flat(), ...round.flat(), ...denormals, ...samples(anyDouble, 30_000)]) {
      const string = heap.callNative('formatFloat64', number);
      const text = heap.readString(string);
      assert.equal(text, String(number));
      if (Number.isFinite(number)) assert.equal(heap.callNative('parseDecimal', string, 0, text.length), Number(text));
    }
  });

  it('format int32s', () => {
    const { heap } = start();
    for (const number of [0, 9, 10, -1, 1024, 2048, 1024, -(2 ** 31), 2 ** 31 - 1]) {
      assert.equal(heap.readString(heap.callNative('formatInt32', number)), String(number));
    }
  });

  it('parse long and unusual decimals', () => {
    const { heap } = start();
    const zeros = '0'.repeat(2000);
    const halfway = '9007199254740993';
    const long = [`${halfway}.${zeros}`, `${halfway}.${zeros}1`, `0.${zeros}1e2001`, `1${zeros}e-2000`];
    for (const text of ['.5', '5.', '-0', '+1E+2', '-Infinity', '1e99999999999999999999', '1e-999', '0e999', ...long]) {
      assert.equal(heap.callNative('parseDecimal', heap.newString(`\u0100${text}9`), 1, text.length + 1), Number(text));
    }
  });

  it('wrap and divide as the operators do', () => {
    const { heap } = start();
    for (const x of [...EDGES, ...samples(anyDouble, 2000)]) {
      assert.equal(heap.callNative('wrapToInt32', x), x | 0);
      for (const y of EDGES) assert.equal(heap.callNative('remainder', x, y), x % y);
    }
  });

  it('match Math in the special cases, and within rounding elsewhere', () => {
    const { heap } = start();
    const names = Object.keys(NATIVES).filter((name) => name === 'power' || (name in Math && name !== 'random'));
    for (const name of names) {
      const oracle = Math[name] ?? Math.pow;
      const inputs = EDGES.flatMap((x) => (oracle.length === 1 ? [[x]] : EDGES.map((y) => [x, y])));
      for (const input of inputs) {
        const [actual, expected] = [heap.callNative(name, ...input), oracle(...input)];
        assert.ok(Object.is(actual, expected) || Math.abs(actual / expected - 1) < 1e-15, `${name}(${input})`);
      }
    }
    for (let root = 1; root < 1000; root++) assert.equal(heap.callNative('cbrt', root ** 3), root);
  });

  it('repeat random numbers for a seed', () => {
    const draw = ({ heap }) => Array.from({ length: 100 }, () => heap.callNative('random'));
    const numbers = draw(start({ seed: 0 }));
    assert.ok(numbers.every((number) => number >= 0 && number < 1));
    assert.deepEqual(draw(start({ seed: 0 })), numbers);
    assert.notDeepEqual(draw(start({ seed: undefined })), numbers);
  });
});
