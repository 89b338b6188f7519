const { parse } = require('acorn');
const { digest, installedText } = require('./support/texts.cjs');

console.log(digest(JSON.stringify(parse(installedText('lodash/lodash.js'), { ecmaVersion: 2022, locations: true }))));
