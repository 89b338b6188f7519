const assert = require('node:assert');

function messageOf(check, a, b) {
  try {
    check(a, b);
    return undefined;
  } catch (error) {
    return error.message;
  }
}
const range = (length, make = (index) => index) => Array.from({ length }, (_, index) => make(index));
const withKey = (object, key = 'extra') => Object.assign(object, { [key]: 1 });
const ring = (length) => range(length, () => ({})).map((node, index, all) => Object.assign(node, { next: all[(index + 1) % length] }))[0];
const shared = {};

const pairs = {
  cause: [new Error('m', { cause: [1] }), new Error('m', { cause: ['1'] })],
  'one cause': [new Error('m', { cause: 1 }), new Error('m')],
  errors: [new AggregateError([1], 'm'), new AggregateError([2], 'm')],
  bytes: [Buffer.alloc(99, 1).subarray(1), Buffer.alloc(98, 1)],
  'last byte': [Buffer.alloc(99), Buffer.alloc(99).fill(1, 98)],
  'middle byte': [Buffer.alloc(99), Buffer.alloc(99).fill(1, 50, 51)],
  blocks: [Buffer.alloc(5001, 1).subarray(1), Buffer.alloc(5000, 1)],
  'end of a block': [Buffer.alloc(5000), Buffer.alloc(5000).fill(1, 4999)],
  'named key of a view': [withKey(new Uint8Array(1)), new Uint8Array(1)],
  'symbol of an array': [withKey([1], Symbol.iterator), [1]],
  zeros: [Float64Array.of(0), Float64Array.of(-0)],
  'not numbers': [Float32Array.of(NaN), Float32Array.of(NaN)],
  buffers: [Uint8Array.of(1).buffer, Uint8Array.of(2).buffer],
  wrappers: [Object(1), Object(2)],
  'wrapper and primitive': [Object(1), 1],
  'false date': [Object.create(Date.prototype), new Date(0)],
  patterns: [/a/g, Object.assign(/a/g, { lastIndex: 1 })],
  sparse: [Object.assign([], { 1e9: 1 }), Object.assign([], { 1e9: '1' })],
  'loose set': [new Set([1, null]), new Set(['1', undefined])],
  'loose map': [new Map([[1, 'a'], ['1', 'b']]), new Map([[1, 'b'], ['1', 'a']])],
  'shared key': [new Map([[shared, 1], [{}, 2]]), new Map([[shared, 2], [{}, 1]])],
  repeats: [new Set(range(20, (n) => [n % 2])), new Set(range(20, (n) => [Number(n < 9)]))],
  rings: [ring(2), ring(2)],
  urls: [new URL('a:b'), new URL('a:c')],
};
for (const [name, [a, b]] of Object.entries(pairs)) {
  console.log(name, ...[assert.deepEqual, assert.deepStrictEqual].map((check) => messageOf(check, a, b) === undefined));
}

const seven = { a: 1, b: 2, c: 3, d: 4, e: 5, f: 6, g: 7 };
for (const [name, a, b] of [
  ['strictEqual', 'a long text here', 'a long test here'],
  ['strictEqual', 0, -0],
  ['strictEqual', {}, {}],
  ['strictEqual', [1], [2]],
  ['deepStrictEqual', { ...seven, h: 8 }, { ...seven, h: 9 }],
  ['deepStrictEqual', seven, { ...seven, a: 0 }],
  ['deepStrictEqual', [1, 2], [1, 2, 3]],
  ['deepStrictEqual', new Error('a'), new TypeError('a')],
  ['notStrictEqual', shared, shared],
  ['notStrictEqual', 'long text', 'long text'],
  ['notDeepStrictEqual', [1], [1]],
  ['notDeepEqual', [1], ['1']],
  ['deepEqual', [1], [2]],
]) {
  console.log(messageOf(assert[name], a, b));
}
console.log(messageOf(assert.deepStrictEqual, range(99), range(99, String)).split('\n').length);
