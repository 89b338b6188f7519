'use strict';
const js = require('@eslint/js');
const typescript = require('typescript-eslint');

/** The folders of src/ that each may import. A folder may also name the types that those below it hand up. */
const MAY_IMPORT = {
  asm: [],
  ir: [],
  runtime: [],
  library: [],
  bbv: ['asm', 'ir', 'runtime'],
  engine: ['asm', 'ir', 'runtime', 'bbv'],
  shell: ['engine'],
  report: ['engine', 'shell'],
  cli: ['engine', 'shell', 'report'],
};

const layers = {
  meta: { messages: { forbidden: 'src/{{from}} may not import src/{{to}}.' } },
  create(context) {
    const { dirname, join, relative, sep } = require('node:path');
    const folderOf = (file) => relative(join(__dirname, 'src'), file).split(sep)[0];
    const from = folderOf(context.filename);
    const below = (folder) => MAY_IMPORT[folder].flatMap((next) => [next, ...below(next)]);
    const check = (node) => {
      if (!node.source?.value?.startsWith('.')) return;
      const to = folderOf(join(dirname(context.filename), node.source.value));
      const allowed = (node.importKind ?? node.exportKind) === 'type' ? below(from) : MAY_IMPORT[from];
      if (to !== from && to in MAY_IMPORT && !allowed.includes(to)) {
        context.report({ node, messageId: 'forbidden', data: { from, to } });
      }
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};

const globalsNamed = (names) => ({ globals: Object.fromEntries(names.split(' ').map((name) => [name, 'writable'])) });
const unused = ['error', { argsIgnorePattern: '^_', varsIgnorePattern: '^_' }];

module.exports = typescript.config(
  { ignores: ['build', 'dist', '**/*.generated.*', 'tests/programs', 'tests/**/fixtures'] },
  js.configs.recommended,
  { rules: { 'no-unused-vars': unused, 'max-lines': ['error', 500] } },
  {
    files: ['**/*.{ts,tsx}'],
    extends: [typescript.configs.recommended],
    rules: {
      '@typescript-eslint/no-unused-vars': unused,
      // A const enum is also how tables of sizes and limits are written, and two of those may be equal.
      '@typescript-eslint/no-duplicate-enum-values': 'off',
      '@typescript-eslint/no-this-alias': 'off',
      '@typescript-eslint/no-require-imports': [
        'error',
        { allow: ['^(@babel/parser|iced-x86|import-meta-resolve|cjs-module-lexer)$', '^node:', '/dist/reports\\.js$'] },
      ],
    },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    plugins: { lazuli: { rules: { layers } } },
    // The host never evaluates guest code.
    rules: { 'lazuli/layers': 'error', 'no-eval': 'error', 'no-new-func': 'error' },
  },
  // There, `require` is how a file puts off loading another.
  { files: ['src/shell/node/guest/*.ts'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['**/*.js', '**/*.cjs'],
    languageOptions: {
      sourceType: 'commonjs',
      ...globalsNamed('__dirname AbortSignal Buffer clearTimeout console performance process setTimeout'),
    },
  },
  { files: ['bench/packages/*.mjs'], languageOptions: globalsNamed('console') },
  { files: ['tests/**/*.js'], languageOptions: globalsNamed('after afterEach before beforeEach describe it') },
  {
    files: ['bench/*.js', 'examples/*.js', 'tools/bench/guest/*.js', 'bin/warm-up.js'],
    languageOptions: globalsNamed('BenchmarkSuite load print require'),
  },
  // These scripts share one global scope.
  {
    files: ['tools/build/exercise/*.js'],
    ignores: ['tools/build/exercise/setup.js'],
    languageOptions: globalsNamed(
      'exerciseVar exerciseLet exerciseConst exerciseFunction exerciseBase exerciseDerived exerciseRun exercisePairs',
    ),
  },
  {
    files: ['tools/build/exercise/setup.js'],
    languageOptions: globalsNamed('exerciseTier'),
    rules: { 'no-unused-vars': ['error', { varsIgnorePattern: '^exercise' }] },
  },
  { files: ['tools/bench/guest/*.js'], languageOptions: globalsNamed('benchmarkFun') },
);
