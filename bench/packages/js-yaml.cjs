const yaml = require('js-yaml');
const { digest, installedText } = require('./support/texts.cjs');

const text = yaml.dump(JSON.parse(installedText('ajv/package.json')));
console.log(digest(text), yaml.load(text).scripts);
