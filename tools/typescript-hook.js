'use strict';
// Lets `require` load the TypeScript in src/, for unit tests.
const { readFileSync } = require('node:fs');
const { transformSync } = require('esbuild');

require.extensions['.ts'] = (module, sourcefile) => {
  const { code } = transformSync(readFileSync(sourcefile, 'utf8'), {
    sourcefile,
    loader: 'ts',
    format: 'cjs',
    target: 'node20',
    sourcemap: 'inline',
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false, alwaysStrict: true } },
  });
  module._compile(code, sourcefile);
};
process.setSourceMapsEnabled(true);
