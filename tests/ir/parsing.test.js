'use strict';
const assert = require('node:assert/strict');
const { ParseError } = require('../../src/ir');
const { run, useScratchFolder } = require('../support/lazuli');
const { compile } = require('./support');

describe('early errors', () => {
  const CASES = [
    ['let a; let a', 11, /already been declared/],
    ['function never() { return /(/ }', 26, /Invalid regular expression/],
    ['function never() { break }', 19, /break/],
    ['class A { m() { this.#x } }', 21, /#x/],
    ['if (a) {', 8, /Unexpected end of input/],
    ['{ using a = b }', 2, /using/],
  ];
  for (const [text, position, message] of CASES) {
    it(`refuses ${text}`, () => {
      assert.throws(() => compile(text), ParseError);
      assert.throws(() => compile(text), { position, message });
    });
  }
});

describe('TypeScript', () => {
  const file = useScratchFolder();

  it('is only parsed in a file named for it', () => {
    compile('let a: number = 1', 'a.ts');
    assert.throws(() => compile('let a: number = 1', 'a.js'), ParseError);
  });

  it('refuses a namespace by name', () => {
    assert.throws(() => compile('namespace A { const a = 1 }', 'a.ts'), /ModuleDeclaration is not supported/);
  });

  it('runs with its types erased', () => {
    const program = `
      interface Shape { area(): number }
      declare const elsewhere: string;
      enum Colour { Red, Green = Red + 5, Blue, Name = 'name' }
      abstract class Base<T> {
        declare absent: T;
        doubled = this.size * 2;
        constructor(protected size: number) {}
        abstract area(): number;
      }
      class Square extends Base<string> implements Shape {
        constructor(size: number, readonly colour = Colour.Blue) { super(size) }
        area(this: Square): number { return (this.size as number) ** 2 }
      }
      function pick(a: string): string;
      function pick(a?: string) { return a! satisfies string }
      print(JSON.stringify(new Square(3)), new Square(3).area(), Colour[5], Colour.Name, pick('x'), pick.length);`;
    const { stdout, stderr } = run(file('shapes.ts', program));
    assert.equal(stdout + stderr, '{"size":3,"doubled":6,"colour":6} 9 Green name x 1\n');
  });
});
