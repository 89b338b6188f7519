'use strict';
const assert = require('node:assert/strict');
const { allImports, lint } = require('./support');

const RUNTIME = {
  'runtime/view.ts': `export * from './heap';`,
  'runtime/heap.ts': `import type { A } from './pins';`,
  'runtime/pins.ts': '',
  'runtime/layout.ts': '',
  'runtime/index.ts': `export * from './view'; import 'node:fs'; Buffer.from(process.title);`,
};

describe('the rules for portable code', () => {
  it('accept ECMAScript, Babel and other portable files', async () => {
    const text = `
      import type * as t from '@babel/types';
      import '../runtime/view'; import '../runtime/layout'; import '../runtime/pins';
      const { parse } = require('@babel/parser') as typeof import('@babel/parser');
      const sizes: Readonly<Record<string, Uint8Array>> = JSON.parse(String(new WeakRef(new Map()).deref()));
      function f(process: number, require: (n: number) => void) { require(process); }`;
    assert.deepEqual(await lint({ ...RUNTIME, 'bbv/a.ts': text }), []);
  });

  it("refuse Node's modules and other packages, however they are imported", async () => {
    for (const specifier of ['node:fs', 'path', 'iced-x86']) {
      for (const text of allImports(specifier)) {
        assert.deepEqual(
          await lint({ 'ir/a.ts': text }),
          [`ir/a.ts: Portable code may not import '${specifier}'.`],
          text,
        );
      }
    }
  });

  it('refuse the rest of src/runtime', async () => {
    const files = { ...RUNTIME, 'bbv/a.ts': `import type { A } from '../runtime';`, 'runtime/tags.ts': `import '.';` };
    assert.deepEqual(
      await lint(files),
      ['bbv/a.ts', 'runtime/tags.ts'].map(
        (file) => `${file}: Portable code may not import src/runtime/index.ts, which is not portable.`,
      ),
    );
  });

  it("refuse Node's globals, as values or types, and the ways round", async () => {
    const globals = 'Buffer process __dirname console performance TextEncoder structuredClone setTimeout URL module';
    for (const text of [
      ...globals.split(' '),
      'let a: Buffer',
      'let a: NodeJS.Timeout',
      'typeof process',
      'globalThis.process',
      'import.meta.url',
      'require.resolve("a")',
      'require("f" + "s")',
      'import(String(1))',
    ]) {
      assert.equal((await lint({ 'asm/a.ts': text })).length, 1, text);
    }
  });

  it('hold for the listed files and for all that the view reaches, and for no others', async () => {
    const listed = ['layout', 'tags', 'natives', 'op-constants', 'frame-format'].map((name) => `runtime/${name}.ts`);
    const portable = ['asm/a.ts', 'bbv/ops/a.ts', 'compiler/index.ts', 'ir/library/a.ts', 'runtime/pins.ts', ...listed];
    const files = Object.fromEntries([...portable, 'engine/a.ts', 'runtime/addon.ts'].map((file) => [file, 'Buffer']));
    assert.deepEqual(
      (await lint({ ...RUNTIME, ...files })).sort(),
      portable.map((file) => `${file}: 'Buffer' is not defined.`).sort(),
    );
  });
});
