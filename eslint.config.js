'use strict';
const js = require('@eslint/js');
const typescript = require('typescript-eslint');
require('./tools/typescript-hook');
const { importRules } = require('./tools/lint/config');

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
        {
          allow: [
            '^(@babel/parser|iced-x86|import-meta-resolve|cjs-module-lexer)$',
            '^node:',
            '/dist/reports\\.js$',
            '^\\.\\./compiler$',
          ],
        },
      ],
    },
  },
  importRules(__dirname),
  // The host never evaluates guest code.
  { files: ['src/**/*.{ts,tsx}'], rules: { 'no-eval': 'error', 'no-new-func': 'error' } },
  // There, `require` is how a file puts off loading another.
  { files: ['src/shell/node/guest/**/*.ts'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['**/*.js', '**/*.cjs'],
    languageOptions: {
      sourceType: 'commonjs',
      ...globalsNamed('__dirname AbortSignal Buffer clearTimeout console performance process setTimeout'),
    },
  },
  { files: ['bin/*.mjs'], languageOptions: globalsNamed('console process setTimeout URL') },
  {
    files: ['bench/packages/*.mjs', 'bench/tools/scripts/*.mjs', 'tools/build/training/*.mjs'],
    languageOptions: globalsNamed('console'),
  },
  {
    files: ['tests/**/*.js', 'bench/tools/project/{test,specs}/*.js'],
    languageOptions: globalsNamed('after afterEach before beforeEach describe it'),
  },
  {
    files: ['tests/services/*.js'],
    languageOptions: globalsNamed('atob btoa crypto TextDecoder TextEncoder URL URLSearchParams'),
  },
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
