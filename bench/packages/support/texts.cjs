// The workloads take their input from the installed packages, and print a digest of any long result.
const { readFileSync } = require('node:fs');

exports.installedText = (file) => readFileSync(`${__dirname}/../node_modules/${file}`, 'utf8');

exports.digest = (text) => {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (hash * 31 + text.charCodeAt(i)) | 0;
  return `${text.length} characters, hash ${hash}`;
};
