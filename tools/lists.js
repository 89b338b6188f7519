'use strict';
// Files of one entry a line, in which `#` begins a comment line.
const fs = require('node:fs');
const path = require('node:path');

function readList(file) {
  if (!fs.existsSync(file)) return new Set();
  const lines = fs.readFileSync(file, 'utf8').split(/\r?\n/);
  return new Set(lines.filter((line) => line !== '' && !line.startsWith('#')));
}

function writeList(file, entries) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(
    file,
    [...entries]
      .sort()
      .map((entry) => `${entry}\n`)
      .join(''),
  );
}

module.exports = { readList, writeList };
