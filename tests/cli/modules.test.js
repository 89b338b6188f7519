'use strict';
// Modules in ways that a comparison with Node cannot show: TypeScript, and reports of errors.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { run, spawn, useScratchFolder } = require('../support/lazuli');

describe('modules in files', () => {
  const scratch = useScratchFolder();
  let count = 0;

  /** Writes the files in a new folder, and gives the path of the first. */
  function project(files) {
    const folder = scratch(`project${count++}`);
    for (const [name, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.writeFileSync(path.join(folder, name), text);
    }
    return path.join(folder, Object.keys(files)[0]);
  }

  /** The second run is from the cache. */
  function check(files, stdout) {
    const main = project(files);
    for (let i = 0; i < 2; i++)
      assert.deepEqual(run('--cache', scratch('cache'), main), { status: 0, stdout, stderr: '' });
  }

  function reportOf(files) {
    const { status, stdout, stderr } = run(project(files));
    assert.deepEqual({ status, stdout }, { status: 1, stdout: '' });
    return stderr;
  }

  describe('CommonJS', () => {
    it('reports the first line as it is', () => {
      assert.match(reportOf({ 'a.cjs': 'let a = ;' }), /a\.cjs:1:9\nlet a = ;\n/);
      assert.match(
        reportOf({ 'a.cjs': '\ufeff throw new Error("x");' }),
        /\n throw new Error\("x"\);\n[^]*a\.cjs:1:8\b/,
      );
    });

    it('is the body of a function, and no more', () => {
      assert.match(reportOf({ 'a.cjs': 'print(1) }); (function () {' }), /SyntaxError/);
      assert.match(reportOf({ 'a.cjs': 'const { module } = {}' }), /Identifier 'module' has already been declared/);
      check(
        { 'a.cjs': '#!/bin/x\nvar module; print(arguments.length, new.target, this === module.exports); return; //' },
        '5 undefined true\n',
      );
    });

    it('takes a script that returns', () => {
      check({ 'a.js': 'print(module.id); return; print("unreached")' }, '.\n');
    });

    it('yields to an ES module wherever only that parses', () => {
      const files = {
        'main.cjs': 'print(require("./minified").a); require("./declares")',
        'minified.js': 'const a=1;export{a}',
        'declares.js': 'const require = 2; print(require, this)',
      };
      check(files, '1\n2 undefined\n');
    });

    it('makes a classic script the main module, wherever it goes and however it is reached', () => {
      const main = project({
        'lib/main.js': 'process.chdir("/"); require("./child"); import("./late.mjs")',
        'lib/child.js':
          'print(module.parent === require.main, require.main.id, require("./main") === require.main.exports)',
        'lib/late.mjs': 'print("late")',
      });
      fs.symlinkSync(main, scratch('link.js'));
      assert.equal(spawn(['link.js'], { cwd: scratch('.') }).stdout, 'true . true\nlate\n');
      check(
        { 'main.js': 'import "./child.cjs"', 'child.cjs': 'print(require.main, module.parent)' },
        'undefined undefined\n',
      );
    });
  });

  it('shows an ES module the global require only if it calls it', () => {
    const files = {
      'main.mjs': 'import "./a.mjs"; print(typeof require); globalThis.require = () => {}; print(typeof require)',
      'a.mjs': 'print(typeof require, require("path").sep, process.mainModule)',
    };
    check(files, 'function / undefined\nundefined\nfunction\n');
  });

  it('names the main module in process', () => {
    check({ 'main.cjs': 'print(process.mainModule === module)' }, 'true\n');
  });

  describe('TypeScript', () => {
    const shapes = 'print("shapes"); export interface Point { x: number } export type Unit = "cm"; export class Box {}';

    it('refuses by name what it cannot erase, even at the first sign of a module', () => {
      for (const text of ['namespace A { export const x = 1 }', 'import A = B.C', 'export import A = B.C']) {
        assert.match(run(project({ 'main.ts': text })).stderr, /SyntaxError: TypeScript's \w+ is not supported/, text);
      }
    });

    it('finds files as the compiler does', () => {
      const files = {
        'main.ts': `import { a } from './a'; import { b } from './b.js'; import { c } from './c.mjs'; import { d } from './d';
          import { e } from './e.part'; import f from './f.json'; import g from 'g/sub'; import { h } from './h.cjs';
          print(a, b, c, d, e, f, g, h, (await import('./a.js')).a)`,
        'a.ts': 'export const a: number = 1',
        'b.ts': 'export const b: number = 2',
        'c.mts': 'export const c: number = 3',
        'd/index.ts': 'export const d: number = 4',
        'e.part.js': 'export const e = 5',
        'f.json': '6',
        'node_modules/g/sub.js': 'module.exports = 7',
        'h.cts':
          'import type { T } from "./gone"; export type U = T; exports.h = require("./d").d + require("./a.js").a + 3',
      };
      check(files, '1 2 3 4 5 6 7 8 1\n');
      assert.match(reportOf({ 'main.mjs': 'import "./a"', 'a.ts': '' }), /Cannot find module/);
      assert.match(reportOf({ 'main.ts': 'import "./a"' }), /Cannot find module/);
    });

    it('drops the imports that no code uses, and keeps a bare one', () => {
      const main = `import { Point, Box } from './shapes'; import Gone, * as gone from './gone'; import { type T } from './gone';
        import {} from './gone'; import /* { */ './effect'; let p: Point | typeof Box | Gone | gone.T; { const Box = 1; print(Box) }`;
      check({ 'main.ts': main, 'shapes.ts': shapes, 'effect.ts': 'print("effect")' }, 'effect\n1\n');
      assert.match(
        reportOf({ 'main.ts': 'import { Point } from "./shapes"; Point', 'shapes.ts': shapes }),
        /named 'Point'/,
      );
    });

    it('erases the exports of types', () => {
      const modules = {
        'local.ts': 'interface A {} class B {} const c = 1; export { A, type B, c }; export default A',
        'merged.ts': 'interface A {} const A = 1; export default A',
        'imported.ts': 'import { Point, Unit } from "./shapes"; export { Unit }; export default Point',
        'passed.ts': 'export { Point, Unit as default } from "./shapes"; export { D } from "./declared"',
        'keyword.ts': 'import type { Box } from "./shapes"; export { Box }; export default Box',
        'mixed.ts': 'import { Box } from "./shapes"; export { Point } from "./passed"; export default Box',
      };
      const main = `for (const name of ${JSON.stringify(Object.keys(modules))}) print(Object.keys(await import('./' + name)))`;
      const files = {
        'main.ts': main,
        ...modules,
        'shapes.ts': shapes,
        'declared.d.ts': 'export class D { f(): void }',
      };
      check(files, 'c\ndefault\n\n\n\nshapes\ndefault\n');
    });

    it('has the names of CommonJS, unless it is declared an ES module', () => {
      const files = {
        'main.ts': `import './lib/a'; import './b.mts'; declare const require: any;
          print(require.main === module, require('./lib/a').n, typeof exports)`,
        'lib/a.ts': `import { basename } from 'path'; print(require.main === module, basename(__dirname), basename(__filename));
          module.exports = { n: require('./n') }`,
        'lib/n.js': 'module.exports = 5',
        'b.mts': 'print(typeof module, typeof __dirname)',
      };
      check(files, 'false lib a.ts\nundefined undefined\ntrue 5 object\n');
    });

    it('imports CommonJS and JSON as it would once compiled', () => {
      const files = {
        'main.ts': `import { hidden, inherited } from './dynamic'; import * as all from './dynamic'; import { passed } from './barrel';
          import compiled, * as names from './compiled'; import data, { version } from './data.json'; import * as json from './data.json';
          print(hidden, inherited, passed, Object.keys(all).join(), all.late);
          print(compiled, Object.keys(names).join(), version, data.version, json.name, json.default === data);
          import('./later').then(({ late }) => print(late))`,
        'dynamic.js':
          'print("once"); module.exports = Object.assign(Object.create({ inherited: 2 }), { hidden: 1, passed: 3, late: 4 })',
        'barrel.ts': 'export { passed } from "./dynamic"',
        'later.ts': 'export { late } from "./dynamic"',
        'compiled.js':
          'Object.defineProperty(exports, "__esModule", { value: true }); exports.other = 1; exports.default = "main"',
        'data.json': '{ "name": "shelf", "version": 7 }',
      };
      check(files, 'once\n1 2 3 hidden,passed,late,default 4\nmain other,default 7 7 shelf true\n4\n');
    });

    it('has its own syntax for CommonJS', () => {
      const files = {
        'main.ts': `import path = require('path'); import Shelf = require('./shelf'); import Same from './shelf';
          import type Absent = require('./absent'); print(path.sep, new Shelf().size, Same === Shelf)`,
        'shelf.ts': 'import size = require("./size.cts"); export = Shelf; class Shelf { size: number = size }',
        'size.cts': 'export = 3',
      };
      check(files, '/ 3 true\n');
    });

    it('imports as Node does, if it is declared an ES module', () => {
      const compiled = 'exports.__esModule = true; exports.default = 1';
      check({ 'main.mts': 'import all from "./a.cjs"; print(all.default)', 'a.cjs': compiled }, '1\n');
    });

    it('takes module syntax in a CommonJS package', () => {
      const files = {
        'main.cjs': 'print(require("./a.ts").a, require("./b.cts").default)',
        'package.json': '{ "type": "commonjs" }',
        'a.ts': 'export const a: number = 1',
        'b.cts': 'import { a } from "./a"; export default a + 1',
      };
      check(files, '1 2\n');
    });
  });
});
