'use strict';
const assert = require('node:assert/strict');
const paths = require('node:path');
const { decodeLibrary, printFunction, verifyFunction } = require('../../src/ir');
const { FunctionFlag } = require('../../src/ir/ir');
const { linkLibrary } = require('../../src/ir/library/link');
const { library: built } = require('./support');

/** `files` maps paths under /library to their text. */
function link(files, warn) {
  const readFile = (path) => files[path.slice('/library/'.length)] ?? assert.fail(`no ${path}`);
  const options = {
    readFile,
    paths,
    fieldNames: ['scope', 'kind'],
    nativeNames: ['sin'],
    lenient: warn !== undefined,
    warn,
  };
  return decodeLibrary(linkLibrary('/library/index.ts', options));
}

const templateOf = (library, name) => library.template(library.functionIndex(name));
const listingOf = (library, name) => printFunction(templateOf(library, name).lower(), library);

describe('the linker', () => {
  it('binds intrinsics, helpers, services, fields and constants across files', () => {
    const library = link({
      'index.ts': `
        import { Bit, HALF, tryAddI32, sin, log } from './parts';
        export function f(x) { log(sin(HALF), 'é€'); return tryAddI32(x.$kind, Bit.Both << 1) ?? -0 }`,
      'parts/index.ts': `export * from './all';`,
      'parts/all.ts': `
        export const enum Bit { Low = 1, High, Both = Low | High }
        export const HALF = 1 / 2;
        export declare function tryAddI32(x, y); export declare function sin(x); export declare function log(x, y);`,
    });
    const expected = [
      'b0(v0, v1, v2, v3):',
      '  v4 = callNative sin 0.5',
      '  v5 = callHost "log" v4, "é€"',
      '  v6 = loadField $kind v3',
      '  v7 = tryAddI32 v6, 6 -> b1, b2',
      'b1:',
      '  return v7',
      'b2:',
      '  return -0.0',
    ];
    assert.equal(listingOf(library, 'f'), expected.join('\n'));
  });

  it('gives functions their names, lengths and flags', () => {
    const library = link({
      'index.ts': '/** Small. @inline */\nexport function MapConstructor(a, b?) {}\nexport function g() {}',
    });
    const { name, length, flags } = templateOf(library, 'MapConstructor');
    assert.deepEqual([name, length], ['Map', 1]);
    assert.equal(
      flags,
      FunctionFlag.Library | FunctionFlag.Strict | FunctionFlag.SelfConstructor | FunctionFlag.Inline,
    );
    assert.equal(templateOf(library, 'g').flags & FunctionFlag.Inline, 0);
  });

  it('runs top levels in the order of bare imports', () => {
    const library = link({
      'index.ts': `import './b'; import './a'; let i = 0;`,
      'a.ts': 'let a = 0;',
      'b.ts': `import './c'; let b = 0;`,
      'c.ts': 'let c = 0;',
    });
    const names = library.initialisers.map((index) => library.template(index).name);
    assert.deepEqual(names, ['c.ts', '<function objects>', 'b.ts', 'a.ts', 'index.ts']);
  });

  it('reports faults with their place', () => {
    assert.throws(() => link({ 'index.ts': '\nexport function f() { return Math }' }), /index.ts:2: unresolved Math/);
    assert.throws(() => link({ 'index.ts': 'export function f(x) { return x.$nope }' }), /no field \$nope/);
    assert.throws(
      () => link({ 'index.ts': `import { a } from './a'; a;`, 'a.ts': 'export let a = 1' }),
      /no bare import/,
    );
  });

  it('turns a fault into a throw when lenient', () => {
    const warnings = [];
    const library = link({ 'index.ts': 'export function f() { return Math }' }, (message) => warnings.push(message));
    assert.equal(warnings.length, 1);
    assert.match(listingOf(library, 'f'), /throw "unresolved Math"/);
  });

  it('decodes every function of the built library', () => {
    for (let index = 0; index < built.functionCount; index++) verifyFunction(built.template(index).lower());
  });
});
