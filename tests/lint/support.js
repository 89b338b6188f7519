'use strict';
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { ESLint } = require('eslint');
const typescript = require('typescript-eslint');
const { importRules } = require('../../tools/lint/config');

/** Makes a tree under src/ from paths and texts, and gives what is said of it under the project's tables, by file. */
async function lint(files) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'lazuli-')));
  const source = path.join(root, 'src');
  try {
    for (const [name, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(source, name)), { recursive: true });
      fs.writeFileSync(path.join(source, name), text);
    }
    const overrideConfig = [typescript.configs.base, ...importRules(root)];
    const results = await new ESLint({ cwd: root, overrideConfigFile: true, overrideConfig }).lintFiles('src');
    return results.flatMap(({ filePath, messages }) =>
      messages.map(({ message }) => `${path.relative(source, filePath)}: ${message}`),
    );
  } finally {
    fs.rmSync(root, { recursive: true });
  }
}

/** Every way to name another file, split by whether it is only for types. */
const valueImports = (specifier) => [
  `import { a } from '${specifier}';`,
  `import '${specifier}';`,
  `export { a } from '${specifier}';`,
  `export * from '${specifier}';`,
  `import('${specifier}');`,
  `require('${specifier}');`,
  `import b = require('${specifier}');`,
];
const typeImports = (specifier) => [
  `import type { A } from '${specifier}';`,
  `export type { A } from '${specifier}';`,
  `type B = import('${specifier}').A;`,
];
const allImports = (specifier) => [...valueImports(specifier), ...typeImports(specifier)];

module.exports = { allImports, lint, typeImports, valueImports };
