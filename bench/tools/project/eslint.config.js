'use strict';
const js = require('@eslint/js');

module.exports = [
  js.configs.recommended,
  {
    languageOptions: { sourceType: 'commonjs', globals: { describe: 'readonly', it: 'readonly', print: 'readonly' } },
    rules: { eqeqeq: 'error', 'prefer-const': 'warn', complexity: ['warn', 8], curly: ['warn', 'multi-line'] },
  },
];
