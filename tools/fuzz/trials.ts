/**
 * The trials that strikes interrupt. Each makes a subject `s` of size N, and changes it in steps numbered `i`. A step
 * is one operation, so after a strike the subject must be as it was before that step or as it would be after.
 */
import fc from 'fast-check';

interface Subject {
  readonly make: string;
  /** Changes nothing that a later step or showing could see. */
  readonly show: string;
  readonly steps: readonly string[];
}

const ENTRIES =
  'for (const [k, v] of s.entries()) { mix(k); mix(v); } mix(s.size); for (let j = 0; j < N + 60; j++) mix(s.has(j))';
const PROPERTIES = `for (const k of Reflect.ownKeys(s)) {
  const d = Object.getOwnPropertyDescriptor(s, k);
  mix(k); mix(d.value); mix(d.get); mix(d.writable); mix(d.enumerable); mix(d.configurable);
}
mix(Object.isExtensible(s)); mix(s.inherited)`;
const OBJECT_STEPS = [
  's["new" + i] = i',
  's[N + i] = i',
  's[1e6 + i] = i',
  'delete s["k" + i]',
  'delete s[i]',
  's["k" + i] = i + 0.5',
  'Object.defineProperty(s, i, { value: "fixed", writable: false, configurable: true })',
  'Object.defineProperty(s, "k" + i, { get: mix, configurable: true })',
  'Object.setPrototypeOf(s, { inherited: i })',
  'if (i === 2) Object.preventExtensions(s)',
];
/** What a step leaves in `s.last` must be idle afterwards, however that step ended. */
const IDLE = 'if (s.last) s.last.return(); mix(s.nested.join()); mix(JSON.stringify(s.nested)); mix(s.count)';

export const SUBJECTS: Readonly<Record<string, Subject>> = {
  map: {
    make: 'new Map(range((j) => [j, j]))',
    show: ENTRIES,
    steps: ['s.set(N + i, i)', 's.set("key" + i, i)', 's.delete(i)', 's.set(BigInt(i), 0)', 'if (i === 2) s.clear()'],
  },
  set: { make: 'new Set(range((j) => j))', show: ENTRIES, steps: ['s.add(N + i)', 's.add(i + 0.5)', 's.delete(i)'] },
  weakMap: {
    make: 'new WeakMap(range((j) => [KEYS[j], j]))',
    show: 'for (const k of KEYS) mix(s.get(k))',
    steps: ['s.set(KEYS[N + i], i)', 's.delete(KEYS[i])'],
  },
  object: {
    make: 'Object.fromEntries(range((j) => [j % 2 ? j >> 1 : "k" + (j >> 1), j]))',
    show: PROPERTIES,
    steps: [...OBJECT_STEPS, 'if (i === 1) Object.freeze(s)', 'if (i === 1) Object.seal(s)'],
  },
  function: {
    make: 'function named(a) { "use strict"; }',
    show: PROPERTIES,
    steps: [...OBJECT_STEPS, 's.prototype.x = new s()'],
  },
  array: {
    make: 'range((j) => j)',
    show: PROPERTIES,
    steps: [
      's.push(i)',
      's.push(i, "a", 0.5)',
      's.pop()',
      's.shift()',
      's.unshift(i, 0.5)',
      's.splice(1, 1, i, "a", null)',
      's.reverse()',
      's.sort((a, b) => (i % 2 ? a - b : b - a))',
      's.fill(i + 0.5, 1)',
      's.length = N + 50 * (i % 3) - 2',
      's[s.length + 100] = i',
      's[1e6 + i] = i',
      's[2 ** 31 + i] = i',
      'delete s[i]',
      's.name = i',
      'Object.defineProperty(s, i, { value: "fixed", writable: false })',
      'if (i === 1) Object.freeze(s)',
    ],
  },
  bytes: {
    make: 'new Uint8Array(new ArrayBuffer(N, { maxByteLength: 9999 })).fill(7)',
    show: 'for (const byte of s) mix(byte); mix(s.buffer.byteLength)',
    steps: [
      's.buffer.resize(N + 90 * i)',
      's.set([i, i, i])',
      's.subarray(1).fill(i)',
      '(i % 2 ? s.sort() : s.reverse())',
    ],
  },
  text: {
    make: '{ text: "ab".repeat(N), pattern: /b/g }',
    show: 'mix(s.text); mix(s.text.replace(s.pattern, "$&$&"))',
    steps: [
      's.text = (s.text + i).toUpperCase()',
      's.text = s.text.split("b").join("cb")',
      's.text = s.text.replace(s.pattern, (b) => i + b)',
    ],
  },
  busy: {
    make: '{ last: undefined, count: 0, nested: [1, [2, [3, range((j) => j)]]] }',
    show: IDLE,
    steps: [
      's.count += s.nested.join().length',
      's.count += JSON.stringify(s.nested).length',
      's.count += s.nested.flat(9).length',
      's.count += [...(s.last = counting(3))].length',
      's.count += Array.from((s.last = (function* () { yield* counting(2); yield* [1]; })())).length',
      '{ let sum = 0; for (const j of (s.last = counting(3))) try { sum += j; } finally { sum++; } s.count += sum; }',
      '{ let sum = 0; new Map([[1, 2], [3, 4]]).forEach((v) => (sum += v)); s.count += sum; }',
    ],
  },
};

export const MAX_STEPS = 40;

/** Defines the global `trial`. It is sloppy, so that a step on a frozen subject mostly does nothing. */
export function trialSource({ make, show }: Subject, step: string, size: number, stepCount: number): string {
  return `var trial = (() => {
  const N = ${size}, KEYS = Array.from({ length: N + ${MAX_STEPS} }, () => ({}));
  let s, i, digest;
  const range = (item) => Array.from({ length: N }, (_, j) => item(j));
  function* counting(n) { while (n > 0) yield n--; }
  function mix(value) {
    const text = typeof value === 'function' || typeof value === 'object' ? typeof value : String(value);
    for (let j = 0; j < text.length; j++) digest = (Math.imul(digest, 31) + text.charCodeAt(j)) | 0;
    digest = (digest + 1) | 0;
  }
  function step() { try { ${step}; } catch (error) { if (!(error instanceof TypeError)) throw error; } }
  function advance(end = ${stepCount}) { for (; i < end; i++) step(); }
  function overflow(framesAbove) {
    dive();
    function dive() { try { dive(); } catch (error) { if (framesAbove-- > 0) throw error; try { advance(); } catch {} } }
  }
  return {
    advance, overflow,
    reset() { s = ${make}; i = 0; },
    position: () => i,
    skip() { i++; },
    show() { digest = 0; ${show}; return digest; },
    states() { const all = []; for (this.reset(); all.push(this.show()) <= ${stepCount}; ) advance(i + 1); return all.join(); },
  };
})();
`;
}

export const trials: fc.Arbitrary<string> = fc
  .tuple(
    fc.constantFrom(...Object.values(SUBJECTS).flatMap((subject) => subject.steps.map((step) => ({ subject, step })))),
    fc.constantFrom(3, 6, 14, 30, 62, 126, 260),
    fc.constantFrom(3, 3, 8, 8, MAX_STEPS),
  )
  .map(([{ subject, step }, size, stepCount]) => trialSource(subject, step, size, stepCount));
