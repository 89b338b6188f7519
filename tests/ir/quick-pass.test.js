'use strict';
// The quick pass lets through only what Babel does, and what it reads lowers to the same IR.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const fc = require('fast-check');
const { compileScript, QuickParser } = require('../../src/ir');
const { isPlainlyValidPattern } = require('../../src/ir/quick/plain-patterns');
const { compareParsers, GOALS } = require('../../tools/parsers/compare');
const { mutate, mutations } = require('../../tools/parsers/mutate');
const { run } = require('../support/lazuli');
const { library } = require('./support');

const PROGRAMS = path.join(__dirname, '../programs');
const textsIn = (folder) =>
  fs
    .readdirSync(path.join(PROGRAMS, folder))
    .filter((name) => /\.m?js$/.test(name))
    .map((name) => fs.readFileSync(path.join(PROGRAMS, folder, name), 'utf8'));
const TEXTS = ['syntax', 'scopes', 'classes', 'eval', 'modules'].flatMap(textsIn);

const VALID = [
  'var x; function f(a = x) { var x; return () => x; }',
  'let a; function f() { { let a; } return function () { a = 1; }; }',
  'let g; (function g() { return () => g; });',
  'function f(e) { try {} catch (e) { var e; return () => e; } }',
  'function f() { return () => () => [this, arguments, new.target]; }',
  'let y; function f() { { function y() {} } return y; }',
  'class A extends B { #a; x = () => this.#a; constructor() { (() => super())(); } m() { return () => super.m; } }',
  'a: for (const [b = 1, { c, ...d }] of e) ({ b = 2, c: f.g } = h); async (a, ...b) => await a / 2 / 3;',
  'x = a ? (b) => c : d; y = `${() => `${1}`}`; z = a?.[0]?.(1).b; é = 1_0n + 0x1f + .5e-3; (a)\n++b',
  '({ a: { set v(x) { y = () => x; } }.v, b: [{ c = 1 }, [d].length] = e } = f);',
  `x = [${Array(60).fill("{ a: -0, 'b': 1.0, 3: [null, true, '\\u{1f600}'] }")}].map(f);`,
];

const INVALID = [
  'let a; var a;',
  '{ var a; } let a;',
  'try {} catch (e) { let e; }',
  'break;',
  'a: { continue a; }',
  '({ a = 1 });',
  '[{ a = 1 }.b] = c;',
  '(a, b) = 1;',
  '-a ** 2;',
  'a ?? b || c;',
  'function g(static) { "use strict"; }',
  'function* g(a = yield) {}',
  'class A { m() { this.#b; } }',
  'class A { constructor() { super(); } }',
  'class A { x = () => arguments; }',
  '({ get a(b) {} });',
  '/(/;',
  '/[b-a]/;',
  '`\\1`;',
];

describe('the quick pass', () => {
  for (const text of VALID)
    it(`reads ${text.slice(0, 60)}`, () => assert.equal(compareParsers(text, 'script'), 'same'));

  for (const text of INVALID) {
    it(`raises Babel's error for ${text} in a function that never runs`, () => {
      const program = `print('ran'); function never() { ${text} }`;
      const outcome = run('-e', program);
      assert.deepEqual([outcome.stdout, /SyntaxError/.test(outcome.stderr)], ['', true]);
      assert.deepEqual(outcome, run('--whole-trees', '-e', program));
    });
  }

  it('reads the export that is named for require', () => {
    const text = 'let a; export { a as "module.exports" };';
    assert.equal(compareParsers(text, 'module'), 'same');
    assert.equal(
      new QuickParser(library.checkPattern).check(`${text} export { a as 'module.exports' }`, 'module'),
      undefined,
    );
  });

  it('leaves to Babel what is valid but rare', () => {
    const text = 'var let = 010; function f() { return let; } f()';
    assert.deepEqual([compareParsers(text, 'script'), run('-p', text).stdout], ['unsure', '8\n']);
  });

  it('agrees with Babel on test programs, and on changed copies of them', () => {
    const verdicts = TEXTS.flatMap((text, seed) =>
      [text, ...fc.sample(mutations, { seed, numRuns: 12 }).map((changes) => mutate(text, changes))].map(
        (copy, count) => compareParsers(copy, /^(import|export)/m.test(text) ? 'module' : GOALS[count % 2]),
      ),
    );
    assert.deepEqual(
      verdicts.filter((verdict) => typeof verdict !== 'string'),
      [],
    );
    for (const verdict of ['same', 'invalid'])
      assert.ok(verdicts.filter((each) => each === verdict).length > TEXTS.length);
  });

  it('takes only valid patterns for plainly valid', () => {
    const piece = fc.constantFrom(
      ...'a z 9 ( ) (?: (?= (?< | * + ? {2} {2,1} { } ^ $ \\b \\d \\x41 \\c - [a-z] [z-a] [\\d-a] [^-] [\\x7f-a] [a-\\n] [--0] [+-\\-]'.split(
        ' ',
      ),
    );
    let passed = 0;
    for (const pieces of fc.sample(fc.array(piece, { minLength: 1, maxLength: 5 }), { seed: 1, numRuns: 20000 })) {
      const source = pieces.join('');
      if (isPlainlyValidPattern(source, 0, source.length, '')) passed += new RegExp(source).source.length > 0;
    }
    assert.ok(passed > 1000);
  });

  it('reads a function only when it is lowered, and data never as a tree', () => {
    const quick = new QuickParser(library.checkPattern);
    const text = `function a() { function b() {} } function c() { function d() {} } [${Array(99).fill(1)}];`;
    const { constants } = compileScript({ name: 'test.js', text }, library, undefined, quick).lower();
    const counts = { passedSources: 1, unsureSources: 0, skippedFunctions: 2, readFunctions: 0, dataLiterals: 1 };
    assert.deepEqual(quick.counts, counts);
    constants.find(({ template }) => template?.name === 'a').template.lower();
    assert.deepEqual(quick.counts, { ...counts, skippedFunctions: 3, readFunctions: 1 });
  });
});

describe('many live values', () => {
  const list = (count, item, separator = ',') => Array.from({ length: count }, (_, i) => item(i)).join(separator);
  const SHAPES = {
    'a tagged template': (count) => `((s, ...v) => v.length)\`${list(count, (i) => `\${g(${i})}`, '')}\``,
    'a parallel assignment': (count) =>
      `var ${list(count, (i) => `v${i}`)}; [${list(count, (i) => `v${i}`)}] = [${list(count, (i) => `g(${i})`)}]; v${count - 1} + 1`,
    parameters: (count) => `(function (${list(count, (i) => `v${i} = g(${i + 1})`)}) { return v${count - 1}; })(1)`,
  };
  for (const [name, text] of Object.entries(SHAPES)) {
    it(`are not made by ${name}`, () => {
      const source = { name: 'test.js', text: `const g = (x) => x; ${text(8000)}` };
      const top = compileScript(source, library).lower();
      const inner = top.constants.filter(({ template }) => template).map(({ template }) => template.lower());
      for (const { slotCount } of [top, ...inner]) assert.ok(slotCount < 1500, `${slotCount} slots`);
      assert.equal(run('-p', `const g = (x) => x; ${text(300)}`).stdout, '300\n');
    });
  }
});
