const { marked } = require('marked');
const { digest, installedText } = require('./support/texts.cjs');

for (const name of ['marked', 'ajv', 'semver', 'js-yaml'])
  console.log(digest(marked.parse(installedText(`${name}/README.md`))));
